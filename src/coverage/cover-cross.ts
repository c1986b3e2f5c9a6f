import type { CoverValue } from './bins';
import type { CoverItemOptions, CoverPoint } from './cover-point';
import { cellCoordinates } from './group-shape';

export const MAX_CROSS_CELLS = 1 << 18;

/** Selects cells of a cross by each point's bin name, or by the first value of each point's bin. */
export type CellFilter = (
  bins: Readonly<Record<string, string>>,
  values: Readonly<Record<string, CoverValue | undefined>>,
) => boolean;

export interface CoverCrossOptions<Sample> extends CoverItemOptions<Sample> {
  /** Names of two or more points of the group. */
  readonly of: readonly string[];
  /** Cells that do not count. */
  readonly ignore?: CellFilter;
  /** Cells that fail the test. */
  readonly illegal?: CellFilter;
}

export const CELL_COUNTED = 0;
export const CELL_IGNORED = 1;
export const CELL_ILLEGAL = 2;

/** A misspelt point in a filter would otherwise read as undefined and select the wrong cells. */
function strict<T>(record: Record<string, T>): Record<string, T> {
  return new Proxy(record, {
    get(target, key: string) {
      if (!Object.hasOwn(target, key)) throw new Error(`a filter reads ${String(key)}, which is not crossed`);
      return target[key];
    },
  });
}

/** A compiled cross. Cells are in row-major order: the last point varies fastest. */
export class CoverCross<Sample> {
  readonly when: ((sample: Sample) => boolean) | undefined;
  /** Indices into the group's points. */
  readonly points: number[];
  readonly sizes: number[];
  readonly cells: Uint8Array;

  constructor(
    readonly name: string,
    { of, when, ignore, illegal }: CoverCrossOptions<Sample>,
    all: readonly CoverPoint<Sample>[],
  ) {
    this.when = when;
    if (of.length < 2 || new Set(of).size < of.length)
      throw new Error('it needs two or more different points');
    this.points = of.map((wanted) => {
      const index = all.findIndex((point) => point.name === wanted);
      if (index < 0)
        throw new Error(`there is no point ${wanted}; there are ${all.map((p) => p.name).join(', ')}`);
      return index;
    });
    this.sizes = this.points.map((point) => all[point].bins.length);
    const size = this.sizes.reduce((product, factor) => product * factor);
    if (size > MAX_CROSS_CELLS) throw new Error(`${size} cells are more than a cross's ${MAX_CROSS_CELLS}`);
    this.cells = new Uint8Array(size);
    if (!ignore && !illegal) return;

    const names: Record<string, string> = {};
    const values: Record<string, CoverValue | undefined> = {};
    const cellView = [strict(names), strict(values)] as const;
    for (let cell = 0; cell < size; cell++) {
      cellCoordinates(this.sizes, cell).forEach((index, axis) => {
        const bin = all[this.points[axis]].bins[index];
        names[of[axis]] = bin.name;
        values[of[axis]] = bin.first;
      });
      if (illegal?.(...cellView)) this.cells[cell] = CELL_ILLEGAL;
      else if (ignore?.(...cellView)) this.cells[cell] = CELL_IGNORED;
    }
    if (illegal && !this.cells.includes(CELL_ILLEGAL)) throw new Error('its illegal filter selects no cell');
    if (!this.cells.includes(CELL_COUNTED)) throw new Error('every cell is ignored or illegal');
  }
}
