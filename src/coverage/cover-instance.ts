import { CheckFailure, messageOf } from '../cosim/errors';
import type { CoverValue } from './bins';
import { CELL_ILLEGAL } from './cover-cross';
import type { Covergroup } from './covergroup';
import {
  cellCoordinates,
  cellName,
  countsLength,
  type ItemLayout,
  layoutOf,
  weightedMean,
} from './group-shape';
import type { IntegerSource } from './value-set';

/** A bin that has fewer hits than it needs. */
export interface Hole {
  /** The point or cross. */
  readonly item: string;
  /** The bin's name; for a cross, the points' bin names joined by commas. */
  readonly name: string;
  /** The bin of each point involved. */
  readonly bins: Readonly<Record<string, string>>;
  /** Hits still needed. */
  readonly missing: number;
  /** For each point involved, a random value that hits its bin. Transition bins give none. */
  pick(random: IntegerSource): Record<string, CoverValue>;
}

/** The counts of one covergroup at one place in the bench. */
export class CoverInstance<Sample> {
  /** @internal */
  readonly counts: Float64Array;
  private readonly layout: ItemLayout[];
  private readonly offsets: Int32Array;
  /** For each point, the bins that the current sample hit and how many they are. */
  private readonly hits: Int32Array[];
  private readonly hitCounts: Int32Array;
  private readonly history: Int32Array[];

  /** @internal */
  constructor(
    private readonly group: Covergroup<Sample>,
    readonly path: string,
  ) {
    this.layout = layoutOf(group.shape);
    this.offsets = Int32Array.from(this.layout, (item) => item.offset);
    this.counts = new Float64Array(countsLength(this.layout));
    this.hits = group.points.map((point) => new Int32Array(point.bins.length));
    this.hitCounts = new Int32Array(group.points.length);
    this.history = group.points.map((point) => new Int32Array(point.transitions.length));
  }

  /** Counts one sample, allocating nothing. Throws if it hits an illegal bin. */
  sample(sample: Sample): void {
    const { when, points, crosses } = this.group;
    const { counts, hitCounts, offsets } = this;
    try {
      if (when !== undefined && !when(sample)) return;
      for (let p = 0; p < points.length; p++) {
        const point = points[p];
        const value = point.when === undefined || point.when(sample) ? point.value(sample) : undefined;
        if (value === undefined) {
          hitCounts[p] = 0;
          continue;
        }
        const hits = this.hits[p];
        const count = point.match(
          typeof value === 'boolean' ? (value ? 1 : 0) : value,
          hits,
          this.history[p],
        );
        hitCounts[p] = count;
        for (let i = 0; i < count; i++) counts[offsets[p] + hits[i]]++;
      }
      for (let c = 0; c < crosses.length; c++) {
        const cross = crosses[c];
        if (cross.when === undefined || cross.when(sample)) this.countCells(c, 0, 0);
      }
    } catch (error) {
      const message = `covergroup ${this.group.name} at ${this.path}: ${messageOf(error)}`;
      throw error instanceof CheckFailure ? new CheckFailure(message) : new Error(message, { cause: error });
    }
  }

  /** This instance's coverage so far, 0 to 100: of one point or cross, or their weighted mean. */
  percent(item?: string): number {
    const parts = this.items(item).map((layout) => ({
      weight: item === undefined ? layout.weight : 1,
      percent: 100 - (100 * this.emptyCells(layout).length) / (layout.size - layout.excluded.size),
    }));
    return weightedMean(parts) ?? 0;
  }

  /** The bins still empty in this run: of one point or cross, or of all that have weight. */
  holes(item?: string): Hole[] {
    return this.items(item).flatMap((layout) => {
      const points = layout.axes.map((axis) => this.group.points.find(({ name }) => name === axis.name)!);
      const sizes = points.map((point) => point.bins.length);
      return this.emptyCells(layout).map((cell): Hole => {
        const bins = cellCoordinates(sizes, cell).map((bin, axis) => points[axis].bins[bin]);
        return {
          item: layout.name,
          name: bins.map((bin) => bin.name).join(','),
          bins: Object.fromEntries(bins.map((bin, axis) => [points[axis].name, bin.name])),
          missing: layout.atLeast - this.counts[layout.offset + cell],
          pick: (random) =>
            Object.fromEntries(
              bins.flatMap(({ values }, axis) =>
                values ? [[points[axis].name, values.pick(points[axis].excluded, random)!]] : [],
              ),
            ),
        };
      });
    });
  }

  /** Bins may overlap, so a sample counts in every combination of the bins that it hit. */
  private countCells(c: number, axis: number, cell: number): void {
    const { points, sizes, cells, name } = this.group.crosses[c];
    for (; axis < points.length; axis++) {
      const hits = this.hits[points[axis]];
      const count = this.hitCounts[points[axis]];
      if (count === 0) return;
      for (let i = 1; i < count; i++) this.countCells(c, axis + 1, cell * sizes[axis] + hits[i]);
      cell = cell * sizes[axis] + hits[0];
    }
    const item = this.hits.length + c;
    if (!cells[cell]) this.counts[this.offsets[item] + cell]++;
    else if (cells[cell] === CELL_ILLEGAL) {
      throw new CheckFailure(`illegal bin ${name}.${cellName(this.layout[item].axes, cell)} was hit`);
    }
  }

  private items(name: string | undefined): ItemLayout[] {
    if (name === undefined) return this.layout.filter((item) => item.weight > 0);
    const found = this.layout.filter((item) => item.name === name);
    if (found.length > 0) return found;
    const known = this.layout.map((item) => item.name).join(', ');
    throw new Error(`covergroup ${this.group.name} has no point or cross ${name}; it has ${known}`);
  }

  private emptyCells({ offset, size, atLeast, excluded }: ItemLayout): number[] {
    const cells: number[] = [];
    for (let cell = 0; cell < size; cell++) {
      if (this.counts[offset + cell] < atLeast && !excluded.has(cell)) cells.push(cell);
    }
    return cells;
  }
}
