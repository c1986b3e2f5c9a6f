import { join } from 'node:path';
import type { Random } from 'tsuvm';
import { Program, type Segment } from 'tsuvm/or1k';
import { compileWithRuntime } from '../or1200/c-runtime';
import { encodeJob, type Job } from './jobs';
import { AGREED, bufferBytes, MAP } from './layout';
import type { Settings } from './setup';

const SOURCES = ['main', 'pci', 'dma', 'jobs', 'interrupts'].map((name) =>
  join(__dirname, 'firmware', `${name}.c`),
);

export function randomBytes(random: Random, length: number): Uint8Array {
  return Uint8Array.from({ length }, () => random.word());
}

function wordsAt(address: number, words: readonly number[]): Segment {
  const bytes = Buffer.alloc(4 * words.length);
  words.forEach((word, index) => bytes.writeUInt32BE(word, 4 * index));
  return { address, bytes };
}

/** The firmware, which is the same for every seed, with this run's `struct script` and a buffer of random bytes. */
export function firmware(settings: Settings, jobs: readonly Job[], random: Random): Program {
  const macros = Object.entries({ ...MAP, ...AGREED }).map(([name, value]) => `-D${name}=${value}u`);
  const flags = ['-O2', '-Wall', '-Wextra', '-Werror', `-Wl,--defsym=__ram_top=${AGREED.RAM_BUFFER}`];
  const { segments, symbols } = compileWithRuntime(SOURCES, [...flags, ...macros]);
  const { pciMemory, ramOnPci, cacheLine, latencyTimer, hostInbound, cardInbound, cardOutbound } = settings;
  const script = wordsAt(AGREED.SCRIPT, [
    ...[pciMemory, ramOnPci, cacheLine, latencyTimer, hostInbound, cardInbound, cardOutbound],
    jobs.length,
    ...jobs.flatMap(encodeJob),
  ]);
  const buffer = { address: AGREED.RAM_BUFFER, bytes: randomBytes(random, bufferBytes('ram')) };
  return new Program([...segments, script, buffer], symbols);
}
