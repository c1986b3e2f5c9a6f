import { hex } from '../../uvm/format';

export const BURSTS = ['constant', 'incrementing', 'wrap4', 'wrap8', 'wrap16'] as const;
export type WishboneBurstKind = (typeof BURSTS)[number];

export const CTI_CLASSIC = 0;
export const CTI_CONSTANT = 1;
export const CTI_INCREMENTING = 2;
export const CTI_END = 7;

interface ItemOptions {
  /** Cycles without a strobe before it. The default, 1, ends the previous bus cycle; 0 carries it on. */
  idle?: number;
  /** Holds CYC for the next item, as between the halves of a read-modify-write. */
  keepCycle?: boolean;
  /** Reports RTY instead of trying again. */
  noRetry?: boolean;
}

/** One classic transfer. */
export interface WishboneAccess extends ItemOptions {
  address: number;
  write: boolean;
  data?: number;
  /** All byte lanes by default. */
  select?: number;
}

/** A registered-feedback burst. */
export interface WishboneBurst extends ItemOptions {
  burst: WishboneBurstKind;
  address: number;
  write: boolean;
  /** A word for each beat. For a read only their number matters. */
  data: readonly number[];
  /** For all beats, or for each. */
  select?: number | readonly number[];
  /** Cycles without a strobe before each beat after the first. */
  waits?: readonly number[];
}

/** Classic transfers in one bus cycle. Their `idle` is 0 by default, and CYC stays high through it. */
export interface WishboneBlock extends ItemOptions {
  block: readonly WishboneAccess[];
}

export type WishboneItem = WishboneAccess | WishboneBurst | WishboneBlock;

export interface WishboneResponse {
  /** How the item ended. ERR, a reported RTY and a reset each drop the rest of it. */
  status: 'ack' | 'err' | 'rty' | 'reset';
  /** The words of the reads that were acknowledged. */
  data: number[];
  retries: number;
}

/** What the monitor saw of one strobe. */
export interface WishboneBeat {
  /** Of the edge that ended it, in picoseconds. */
  time: number;
  address: number;
  write: boolean;
  select: number;
  /** The selected bytes, the others as 0. A read that was not acknowledged has 0. */
  data: number;
  /** `none` if the master gave up. */
  termination: 'ack' | 'err' | 'rty' | 'none';
  /** A classic transfer after the first of its bus cycle is `block`, or `rmw` if it writes what that one read. */
  kind: 'single' | 'block' | 'rmw' | WishboneBurstKind;
  cti: number;
  bte: number;
  /** The first beat since CYC rose. */
  first: boolean;
  /** Cycles for which the slave kept it waiting. */
  waits: number;
}

export function ctiOf(burst: WishboneBurstKind): number {
  return burst === 'constant' ? CTI_CONSTANT : CTI_INCREMENTING;
}

export function bteOf(burst: WishboneBurstKind): number {
  return Math.max(0, BURSTS.indexOf(burst) - 1);
}

/** The byte address of the beat after the one at `address`. */
export function nextBurstAddress(burst: WishboneBurstKind, address: number, wordBytes = 4): number {
  if (burst === 'constant') return address;
  const moving = burst === 'incrementing' ? -1 : (wordBytes << (bteOf(burst) + 1)) - 1;
  return ((address & ~moving) | ((address + wordBytes) & moving)) >>> 0;
}

const LANE_MASKS = Int32Array.from({ length: 16 }, (_, select) =>
  [0, 1, 2, 3].reduce((mask, lane) => ((select >> lane) & 1 ? mask | (0xff << (8 * lane)) : mask), 0),
);

/** The data bits that a SEL value selects. */
export function laneMask(select: number): number {
  return LANE_MASKS[select];
}

export function describeBeat({
  write,
  address,
  select,
  data,
  termination,
  kind,
  waits,
}: WishboneBeat): string {
  const value = write || termination === 'ack' ? hex(data) : '-'.repeat(10);
  const lanes = select.toString(2).padStart(4, '0');
  return `${write ? 'write' : 'read '} ${hex(address)} ${value} sel=${lanes} ${termination} ${kind} waits=${waits}`;
}
