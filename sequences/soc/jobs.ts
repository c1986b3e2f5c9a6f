import { type Drawn, rand } from 'tsuvm';
import { Control } from '../dma/register-map';
import { BAD_WORDS, BUFFERS, type BufferName, type Owner, sliceOf, type Tally } from './layout';

/** In the order of the firmware's `enum job_kind`. */
const JOB_WEIGHTS = {
  exchange: 20,
  copy: 12,
  dma: 30,
  failingDma: 3,
  failingLoad: 3,
  failingStore: 3,
  prioritise: 4,
};
const KINDS = Object.keys(JOB_WEIGHTS);

const buffer = rand.enum({ ram: 4, card: 4, device0: 2, device1: 2, io0: 2, io1: 2 });
const width = rand.int(1, 4).inside(1, 2, 4);

/** One step of the firmware. It names no address, so any subset of a run's jobs is valid. */
export const anyJob = rand.item({
  kind: rand.enum(JOB_WEIGHTS),
  from: buffer,
  to: buffer,
  fromOffset: rand.bits(10),
  toOffset: rand.bits(10),
  words: rand.int(1, 80).dist([1, ':=', 15], [[2, 8], ':/', 55], [[9, 80], ':/', 30]),
  /** Bytes in each of the core's loads and stores. */
  loadWidth: width,
  storeWidth: width,
  channel: rand.int(0, 3),
  chunk: rand.int(0, 16).dist([0, ':=', 1], [[1, 16], ':/', 3]),
  interfaces: rand.bits(2),
  handshake: rand.bool(0.2),
  failure: rand.enum(['masterAbort', 'targetAbort', 'noSlave']),
  pattern: rand.int(1, 2 ** 32 - 1),
});
export type Job = Drawn<typeof anyJob>;

/** A buffer's number in the firmware's table, and an offset. The table goes on with two places that fail. */
type Place = readonly [buffer: number, offset: number];
const [UNCLAIMED, NO_SLAVE] = [BUFFERS.length, BUFFERS.length + 1];
const FAILING_PLACES: Record<Job['failure'], Place> = {
  masterAbort: [UNCLAIMED, 0],
  targetAbort: [BUFFERS.indexOf('device1'), BAD_WORDS.offset],
  noSlave: [NO_SLAVE, 0],
};

/** The core's own loads and stores on PCI are slow. */
const MOST_WORDS_BY_CORE = 4;
const INCREMENT_BOTH = Control.incrementSource | Control.incrementDestination;

/** A job as the words of the firmware's `struct job`. */
export function encodeJob(job: Job): number[] {
  const { kind, channel, interfaces, handshake, failure } = job;
  const byDma = kind === 'dma' || kind === 'failingDma';
  const owner = byDma ? (`channel${channel}` as Owner) : 'core';
  const halfBytes = (name: BufferName): number => sliceOf(name, owner).bytes / 2;
  const words = byDma ? job.words : 1 + ((job.words - 1) % MOST_WORDS_BY_CORE);
  const bytes = Math.min(4 * words, halfBytes(job.from), halfBytes(job.to));
  const alignment = byDma || kind === 'failingStore' ? 4 : Math.max(job.loadWidth, job.storeWidth);
  // Source and destination lie in different halves of their slices, so they never overlap.
  const place = (name: BufferName, half: number, offset: number): Place => {
    const within = offset % (halfBytes(name) - bytes + 1);
    const start = sliceOf(name, owner).offset + half * halfBytes(name);
    return [BUFFERS.indexOf(name), start + within - (within % alignment)];
  };
  let from = place(job.from, job.pattern & 1, job.fromOffset);
  let to = place(job.to, ~job.pattern & 1, job.toOffset);
  if (kind === 'failingDma' || kind === 'failingLoad') from = FAILING_PLACES[failure];
  // Only a write that the bridge has posted fails by interrupt.
  if (kind === 'failingStore') to = FAILING_PLACES[failure === 'noSlave' ? 'masterAbort' : failure];
  const control = interfaces | INCREMENT_BOTH | (handshake ? Control.handshake : 0);
  const { loadWidth, storeWidth, chunk, pattern } = job;
  return [
    KINDS.indexOf(kind),
    ...from,
    ...to,
    bytes,
    loadWidth,
    storeWidth,
    channel,
    chunk,
    control,
    pattern,
  ];
}

/** What the firmware must count for a job of each kind. */
export const JOB_TALLIES: Partial<Record<Job['kind'], Tally>> = {
  dma: 'dmaDone',
  failingDma: 'dmaError',
  failingLoad: 'busError',
  failingStore: 'outboundError',
};
