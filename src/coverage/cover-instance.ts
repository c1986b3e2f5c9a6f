import { CheckFailure, messageOf } from '../cosim/errors';
import type { CoverValue } from './bins';
import { CELL_COUNTED, CELL_ILLEGAL } from './cover-cross';
import { NO_BIN, SEVERAL_BINS } from './cover-point';
import type { Covergroup } from './covergroup';
import {
  cellCoordinates,
  cellName,
  countsLength,
  type ItemLayout,
  layoutOf,
  weightedMean,
} from './group-shape';
import { compileSampler } from './sampler';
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
  private readonly count: (sample: Sample) => void;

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
    this.count = compileSampler(group, this.counts, this.offsets, {
      countPoint: (point, value) => this.countPoint(point, value as string | number | bigint),
      countCross: (cross, bins) => this.countCross(cross, bins),
    });
  }

  /** Counts one sample, allocating nothing. Throws if it hits an illegal bin. */
  sample(sample: Sample): void {
    try {
      this.count(sample);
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

  private countPoint(p: number, value: string | number | bigint): number {
    const hits = this.hits[p];
    const count = (this.hitCounts[p] = this.group.points[p].match(value, hits, this.history[p]));
    if (count < 2) return count === 0 ? NO_BIN : hits[0];
    for (let i = 0; i < count; i++) this.counts[this.offsets[p] + hits[i]]++;
    return SEVERAL_BINS;
  }

  private countCross(c: number, bins: Int32Array): void {
    const { points } = this.group.crosses[c];
    for (let axis = 0; axis < points.length; axis++) {
      if (bins[axis] === SEVERAL_BINS) continue;
      this.hits[points[axis]][0] = bins[axis];
      this.hitCounts[points[axis]] = 1;
    }
    this.countCells(c, 0, 0);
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
    if (cells[cell] === CELL_COUNTED) this.counts[this.offsets[item] + cell]++;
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
