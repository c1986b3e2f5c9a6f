import { inRange, oneOf, word32 } from './limits';
import type { PciRequest } from './types';

const BEAT = 0xffff_ffff_ffff_ffffn;

const eachByte = (change: (byte: number) => number) => (beat: bigint) =>
  new BigUint64Array(new Uint8Array(BigUint64Array.of(beat).buffer).map(change).buffer)[0];
const rotate = (bits: bigint) => (beat: bigint) => (beat << bits) | (beat >> (64n - bits));

const PATTERNS = {
  constant: (beat) => beat,
  ones: () => BEAT,
  invert: (beat) => ~beat,
  increment: (beat) => beat + 1n,
  decrement: (beat) => beat - 1n,
  'increment-bytes': eachByte((byte) => byte + 1),
  'decrement-bytes': eachByte((byte) => byte - 1),
  'increment-bytes-by-8': eachByte((byte) => byte + 8),
  'decrement-bytes-by-8': eachByte((byte) => byte - 8),
  'rotate-bytes-left': rotate(8n),
  'rotate-bytes-right': rotate(56n),
  'rotate-left': rotate(1n),
  'rotate-right': rotate(63n),
  'invert-even-bytes': (beat) => beat ^ 0x00ff_00ff_00ff_00ffn,
  'swap-nibbles': eachByte((byte) => (byte << 4) | (byte >> 4)),
  'xor-halves': (beat) => beat ^ (beat >> 32n),
  // One shift of the CRC-64 register of ECMA-182.
  crc: (beat) => (beat << 1n) ^ (beat >> 63n ? 0x42f0_e1eb_a9ea_3693n : 0n),
} satisfies Record<string, (beat: bigint) => bigint>;

export type PciPattern = keyof typeof PATTERNS;

/** `length` bytes: `first` as eight little-endian bytes, then each further eight made from the eight before. */
export function pciPattern(pattern: PciPattern, first: bigint, length: number): Uint8Array {
  oneOf('pattern', pattern, Object.keys(PATTERNS));
  const bytes = new Uint8Array(inRange('length', length, 0, 1 << 22));
  let beat = first & BEAT;
  for (let index = 0; index < length; index++) {
    if (index > 0 && index % 8 === 0) beat = PATTERNS[pattern](beat) & BEAT;
    bytes[index] = Number((beat >> BigInt(8 * (index % 8))) & 255n);
  }
  return bytes;
}

/** The address and the byte enables that cover `length` bytes. Only an I/O address keeps bits 1:0. */
export function byteSpan(
  address: number,
  length: number,
  io: boolean,
): Pick<PciRequest, 'address'> & { byteEnables: number[] } {
  const skipped = word32('address', address) & 3;
  const end = skipped + inRange('the number of bytes', length, 1, 1 << 21);
  const byteEnables = new Array<number>(Math.ceil(end / 4)).fill(0);
  for (let byte = skipped; byte < end; byte++) byteEnables[byte >> 2] |= 1 << (byte & 3);
  return { address: io ? address : address - skipped, byteEnables };
}

export function bytesToWords(address: number, bytes: Uint8Array): number[] {
  const skipped = address & 3;
  const words = new Uint32Array(Math.ceil((skipped + bytes.length) / 4));
  bytes.forEach((byte, index) => (words[(skipped + index) >> 2] |= byte << (8 * ((skipped + index) & 3))));
  return [...words];
}

export function wordsToBytes(address: number, length: number, words: readonly number[]): Uint8Array {
  const skipped = address & 3;
  return Uint8Array.from(
    { length },
    (_, index) => words[(skipped + index) >> 2] >>> (8 * ((skipped + index) & 3)),
  );
}
