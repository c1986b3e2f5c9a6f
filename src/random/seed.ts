import { createHash } from 'node:crypto';

/** Seeds are unsigned 32-bit integers, as fast-check's are. */
export const MAX_SEED = 0xffff_ffff;

/** Four 32-bit words that depend on the seed and the name and on nothing else. */
export function seedWords(seed: number, name: string): number[] {
  const hash = createHash('sha256').update(`${seed}:${name}`).digest();
  return [0, 4, 8, 12].map((offset) => hash.readInt32LE(offset));
}

/** A seed for one named use of a base seed, such as the third run of a test. */
export function deriveSeed(base: number, name: string): number {
  return seedWords(base, name)[0] >>> 0;
}
