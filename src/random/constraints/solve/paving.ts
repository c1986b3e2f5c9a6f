import { type Box, Narrower, rangeIn } from './narrow';
import { indexPicker, proportions } from './pick';
import type { Attempt, Problem } from './problem';
import { slotsOf } from './term';
import type { Trial } from './trial';

const MAX_SPLITS = 300;
const MAX_WORK = 12_000;
const MAX_CANDIDATES = 6;
/** A variable this small probably selects between cases, and is worth splitting before anything shows. */
const SELECTOR_SIZE = 16n;

interface Tile {
  readonly box: Box;
  readonly volume: bigint;
  /** Variables of the conditions that the box leaves undecided. */
  readonly open: readonly number[];
}

/**
 * Covers the solutions with disjoint boxes that hold little else. A box picked by its volume and a point
 * picked in it is a uniform try that succeeds far more often. Gives nothing if there is no solution.
 */
export function pave(problem: Problem, trial: Trial): Attempt | undefined {
  const narrower = new Narrower(problem.conditions);
  const tileOf = (box: Box): Tile => {
    const undecided = new Set<number>();
    for (const condition of problem.conditions)
      if (rangeIn(condition, box)[0] === 0n) slotsOf(condition, undecided);
    narrower.work += problem.conditions.length;
    const open = trial.free.filter((slot) => undecided.has(slot) && box[slot].size > 1n);
    const urgency = (slot: number): number =>
      box[slot].size <= SELECTOR_SIZE ? Infinity : Number(box[slot].size);
    open.sort((a, b) => urgency(b) - urgency(a) || 0);
    return { box, open, volume: trial.free.reduce((volume, slot) => volume * box[slot].size, 1n) };
  };
  const total = (tiles: Tile[]): bigint => tiles.reduce((volume, tile) => volume + tile.volume, 0n);
  const split = ({ box, open }: Tile): Tile[] =>
    open
      .slice(0, MAX_CANDIDATES)
      .map((slot) => box[slot].halves().map((half) => narrower.assume(box, slot, half)))
      .map((boxes) => boxes.filter((half) => half !== undefined).map(tileOf))
      .reduce((best, tiles) => (total(tiles) < total(best) ? tiles : best));

  const tiles = [tileOf(problem.box)];
  for (let splits = 0; splits < MAX_SPLITS && narrower.work < MAX_WORK; splits++) {
    const loose = tiles.filter(({ open }) => open.length > 0);
    if (loose.length === 0) break;
    const largest = loose.reduce((best, tile) => (tile.volume > best.volume ? tile : best));
    tiles.splice(tiles.indexOf(largest), 1, ...split(largest));
  }
  if (tiles.length === 0) return undefined;
  const pickTile = indexPicker(proportions(tiles.map(({ volume }) => volume)));
  const pickers = tiles.map(({ box }) => trial.pickers(box));
  return (rng, values) => trial.once(rng, values, pickers[pickTile(rng)]);
}
