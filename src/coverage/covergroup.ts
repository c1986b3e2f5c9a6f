import { createHash } from 'node:crypto';
import { CELL_COUNTED, CoverCross, type CoverCrossOptions } from './cover-cross';
import { type CoverItemOptions, CoverPoint, type CoverPointOptions, within } from './cover-point';
import type { GroupShape } from './group-shape';

export interface CovergroupOptions<Sample> extends CoverItemOptions<Sample> {
  readonly points: Readonly<Record<string, CoverPointOptions<Sample>>>;
  /** A list of point names is short for `{ of: names }`. */
  readonly crosses?: Readonly<Record<string, CoverCrossOptions<Sample> | readonly string[]>>;
  /** Whether the type's figure is of its instances' summed counts (the default) or their mean figure. */
  readonly mergeInstances?: boolean;
}

/** An immutable covergroup type. A component makes an instance of it with `this.cover(group)`. */
export interface Covergroup<Sample> {
  readonly name: string;
  /** @internal */
  readonly shape: GroupShape;
  /** @internal */
  readonly when: ((sample: Sample) => boolean) | undefined;
  /** @internal */
  readonly points: readonly CoverPoint<Sample>[];
  /** @internal */
  readonly crosses: readonly CoverCross<Sample>[];
}

/** Waivers and test plans write `group.item.bin` with `*` for any text, so names keep clear of both. */
function checkName(name: string): void {
  if (!/^[^.*\p{Cc}]+$/u.test(name)) throw new Error('a name must not be empty or hold "." or "*"');
}

function scoring<Sample>(
  { weight = 1, atLeast }: CoverItemOptions<Sample>,
  inherited = 1,
): { weight: number; atLeast: number } {
  atLeast ??= inherited;
  if (!Number.isFinite(weight) || weight < 0) throw new Error(`weight ${weight} is not 0 or more`);
  if (!Number.isInteger(atLeast) || atLeast < 1)
    throw new Error(`atLeast ${atLeast} is not a whole number from 1`);
  return { weight, atLeast };
}

/** Defines a covergroup. A mistake in the definition throws here, naming the point and bin. */
export function covergroup<Sample>(name: string, options: CovergroupOptions<Sample>): Covergroup<Sample> {
  return within(`covergroup ${name}`, () => {
    checkName(name);
    const { weight, atLeast } = scoring(options);
    const mergeInstances = options.mergeInstances ?? true;
    const shape: GroupShape = { name, signature: '', weight, mergeInstances, points: [], crosses: [] };

    const points = Object.entries(options.points).map(([name, given]) =>
      within(`point ${name}`, () => {
        checkName(name);
        const point = new CoverPoint(name, given);
        shape.points.push({ name, ...scoring(given, atLeast), bins: point.bins.map((bin) => bin.name) });
        return point;
      }),
    );
    if (points.length === 0) throw new Error('it has no points');

    const crosses = Object.entries(options.crosses ?? {}).map(([name, given]) =>
      within(`cross ${name}`, () => {
        checkName(name);
        if (Object.hasOwn(options.points, name)) throw new Error('a point has the same name');
        const full = 'of' in given ? given : { of: given };
        const cross = new CoverCross(name, full, points);
        const excluded = [...cross.cells.keys()].filter((cell) => cross.cells[cell] !== CELL_COUNTED);
        shape.crosses.push({ name, ...scoring(full, atLeast), points: cross.points, excluded });
        return cross;
      }),
    );

    const definition = JSON.stringify([shape, points.map((point) => point.describe())]);
    shape.signature = createHash('sha256').update(definition).digest('hex').slice(0, 16);
    return Object.freeze({ name, shape, when: options.when, points, crosses });
  });
}
