import { type Drawn, hex, rand } from 'tsuvm';
import { type Direction, PAGE_BYTES } from './parameters';
import { type Layout, steer, type Window } from './setup';

/**
 * What an access to an image has on either bus. It names no address, so it stays valid whatever the setup
 * shrinks to.
 */
export const transfer = rand.item({
  write: rand.bool(0.55),
  /** Counts through the build's images, and round again. */
  image: rand.int(0, 29),
  /** Most accesses meet in an image's first words. `outside` differs from the image in one decoded bit. */
  place: rand.enum({ start: 60, 'page-end': 12, 'image-end': 8, anywhere: 19, outside: 1 }),
  offset: rand.bits(29),
  length: rand.int(1, 80).dist([1, ':=', 25], [[2, 4], ':/', 40], [[5, 16], ':/', 32], [[17, 80], ':/', 3]),
  lanes: rand.enum({ all: 6, fixed: 2, changing: 2 }),
  /** The seed of the data, and of the byte enables and waits. */
  pattern: rand.bits(32),
  pace: rand.enum({ flat: 6, halting: 2, slow: 1 }),
  idle: rand.int(0, 60).dist([0, ':=', 50], [[1, 4], ':/', 45], [[5, 60], ':/', 5]),
  /** Walks away from a retry, which leaves a read's completion in the bridge until it is discarded. */
  impatient: rand.bool(0.002),
});
export type Transfer = Drawn<typeof transfer>;

export interface Placed {
  readonly window: Window;
  readonly address: number;
  /** Cut where the burst would run into something that it must leave alone. 0 if it cannot start. */
  readonly length: number;
}

export function place(item: Transfer, layout: Layout, direction: Direction): Placed {
  const windows = layout.windows[direction];
  const window = windows[item.image % windows.length];
  const { base, bytes } = window;
  const near = 4 * (item.offset % 24);
  const anywhere = (4 * item.offset) % bytes;
  const offset = {
    start: near,
    'page-end': Math.min(anywhere - (anywhere % PAGE_BYTES) + PAGE_BYTES, bytes) - 4 - near / 2,
    'image-end': bytes - 4 - near / 2,
    anywhere,
    outside: near,
  }[item.place];
  let address = base + offset - (offset % 4);
  if (direction === 'inbound') address = steer(address, false);
  if (item.place === 'outside')
    address = (address ^ ((2 ** 31) >>> (item.offset % Math.clz32(bytes - 1)))) >>> 0;
  const toPageEnd = (PAGE_BYTES - (address % PAGE_BYTES)) / 4;
  const end = address + 4 * item.length - 4;
  // Beyond its image a burst mostly finds nothing, which is slow, so only some go on.
  const goesOn = layout.isSafe(direction, end) && (end < base + bytes || item.pattern % 8 === 0);
  const length = goesOn ? item.length : Math.min(item.length, toPageEnd);
  return { window, address, length: layout.isSafe(direction, address) ? length : 0 };
}

/** `length` words that look random, and differ from those of every other `salt`. */
export function scramble(pattern: number, length: number, salt = 0): number[] {
  const words: number[] = [];
  for (let index = 0; index < length; index++) {
    const mixed = Math.imul(pattern + 0x9e37_79b9 * (1 + index + 4096 * salt), 0x85eb_ca6b);
    const twice = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2_ae35);
    words.push((twice ^ (twice >>> 16)) >>> 0);
  }
  return words;
}

/** Changing lanes come in runs, so that some of a burst stays a burst on Wishbone. */
export function enablesOf({ lanes, pattern }: Transfer, length: number): number[] {
  let enables = lanes === 'all' ? 0xf : (pattern >>> 4) & 0xf;
  if (lanes !== 'changing') return new Array<number>(length).fill(enables);
  return scramble(pattern, length, 1).map((word) => (enables = word & 16 ? enables : word & 0xf));
}

export function waitsOf({ pace, pattern }: Transfer, length: number): number[] {
  if (pace === 'flat') return new Array<number>(length).fill(0);
  return scramble(pattern, length, 2).map((word) => word & (pace === 'slow' ? 7 : 1));
}

export function describeTransfer(item: Transfer): string {
  const { write, length, image, place, offset, lanes, pattern, pace, idle, impatient } = item;
  return [
    `${write ? 'write' : 'read'} of ${length} at ${place} + ${offset} of image slot ${image}`,
    `${lanes} lanes`,
    `pattern ${hex(pattern, 1)}`,
    ...(pace === 'flat' ? [] : [pace]),
    ...(idle > 0 ? [`after ${idle} idle clocks`] : []),
    ...(impatient ? ['not repeated'] : []),
  ].join(', ');
}
