import type { Random } from '../../random/random';
import { type Cycles, drawCycles } from './cycles';

/** When a sink holds ready low. */
export type BackPressure =
  /** Ready is always high. */
  | 'none'
  /** Ready is always low. */
  | 'full'
  /** Each cycle is a stall with this probability. */
  | { stallRate: number }
  /** Stretches of ready and of stalls take turns. */
  | { ready: Cycles; stalled: Cycles }
  /** The levels of ready, a cycle each, over and over. */
  | { repeat: readonly (0 | 1)[] }
  /** Ready is low until it has seen valid, and for this many cycles more. It falls again after each beat. */
  | { afterValid: Cycles };

/** A level of ready, and the cycles for which it lasts. */
export type Stretch = readonly [level: 0 | 1, cycles: number];

/** The next period of a pattern that does not look at valid. It lasts at least a cycle. */
export function nextStretches(
  pattern: Exclude<BackPressure, string | { afterValid: Cycles }>,
  random: Random,
): Stretch[] {
  if ('repeat' in pattern) {
    if (pattern.repeat.length === 0) throw new RangeError('back-pressure needs a level to repeat');
    return pattern.repeat.map((level) => [level, 1]);
  }
  if ('stallRate' in pattern) {
    const { stallRate } = pattern;
    if (!(stallRate >= 0 && stallRate <= 1)) throw new RangeError(`a stallRate is 0 to 1, got ${stallRate}`);
    return [[random.chance(stallRate) ? 0 : 1, 1]];
  }
  const ready = drawCycles(pattern.ready, random, "back-pressure's ready");
  if (ready === 0) throw new RangeError("back-pressure's ready must be at least 1 cycle");
  return [
    [1, ready],
    [0, drawCycles(pattern.stalled, random, "back-pressure's stalled")],
  ];
}
