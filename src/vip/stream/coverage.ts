import { bins } from '../../coverage/bins';
import { type Covergroup, covergroup } from '../../coverage/covergroup';

/** A beat with its timing. */
export interface StreamHandshake<Beat = unknown> {
  beat: Beat;
  /** The edges at which it was on offer and not taken. */
  waits: number;
  /** The edges with valid low since the beat before. The first beat after a reset has none. */
  gap?: number;
}

/** What a stream can do. Leave out only what the design's specification rules out. */
export interface StreamFeatures {
  /** The longest wait for ready, if there is one. */
  maxWait?: number;
  /** The longest gap between beats, if there is one. */
  maxGap?: number;
}

const LONG = 8;

function durationBins(longest = Infinity) {
  return {
    none: 0,
    ...(longest >= 1 && { one: 1 }),
    ...(longest >= 2 && { few: bins.range(2, LONG - 1) }),
    ...(longest >= LONG && { many: LONG }),
  };
}

/** How long beats waited, the gaps before them, and their cross: 0, 1, 2 to 7, and 8 or more cycles. */
export function streamCovergroup(name: string, features: StreamFeatures = {}): Covergroup<StreamHandshake> {
  return covergroup<StreamHandshake>(name, {
    points: {
      waits: { value: ({ waits }) => Math.min(waits, LONG), bins: durationBins(features.maxWait) },
      gap: { value: ({ gap }) => gap && Math.min(gap, LONG), bins: durationBins(features.maxGap) },
    },
    crosses: { waitsByGap: ['waits', 'gap'] },
  });
}
