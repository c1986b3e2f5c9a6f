/** A covergroup as stored: all that is needed to read its counts, and no functions. */
export interface GroupShape {
  name: string;
  /** Differs when a point, bin, value set, exclusion or option does. */
  signature: string;
  weight: number;
  mergeInstances: boolean;
  points: PointShape[];
  crosses: CrossShape[];
}

export interface PointShape {
  name: string;
  weight: number;
  atLeast: number;
  bins: string[];
}

export interface CrossShape {
  name: string;
  weight: number;
  atLeast: number;
  /** Indices into the group's points. */
  points: number[];
  /** Ignored and illegal cells, in row-major order. */
  excluded: number[];
}

/** Where a point or cross lies in an instance's counts: the points' bins, then the crosses' cells. */
export interface ItemLayout {
  name: string;
  weight: number;
  atLeast: number;
  /** One axis for a point, several for a cross. */
  axes: PointShape[];
  offset: number;
  size: number;
  excluded: ReadonlySet<number>;
}

export function layoutOf({ points, crosses }: GroupShape): ItemLayout[] {
  let end = 0;
  const place = (item: PointShape | CrossShape, axes: PointShape[], excluded: number[]): ItemLayout => {
    const { name, weight, atLeast } = item;
    const size = axes.reduce((product, axis) => product * axis.bins.length, 1);
    end += size;
    return { name, weight, atLeast, axes, offset: end - size, size, excluded: new Set(excluded) };
  };
  return [
    ...points.map((point) => place(point, [point], [])),
    ...crosses.map((cross) =>
      place(
        cross,
        cross.points.map((index) => points[index]),
        cross.excluded,
      ),
    ),
  ];
}

export function countsLength(layout: readonly ItemLayout[]): number {
  return layout.reduce((sum, item) => sum + item.size, 0);
}

/** The bin on each axis of a cell. */
export function cellCoordinates(sizes: readonly number[], cell: number): number[] {
  const coordinates = new Array<number>(sizes.length);
  for (let axis = sizes.length - 1; axis >= 0; axis--) {
    coordinates[axis] = cell % sizes[axis];
    cell = Math.floor(cell / sizes[axis]);
  }
  return coordinates;
}

/** A point's bin name, or a cross's bin names joined by commas. */
export function cellName(axes: readonly { bins: readonly string[] }[], cell: number): string {
  return cellCoordinates(
    axes.map((axis) => axis.bins.length),
    cell,
  )
    .map((bin, axis) => axes[axis].bins[bin])
    .join(',');
}

/** IEEE 1800's weighted mean. Parts without a figure are left out; undefined when nothing is left. */
export function weightedMean(
  parts: readonly { weight: number; percent: number | undefined }[],
): number | undefined {
  const counted = parts.filter((part) => part.percent !== undefined && part.weight > 0);
  if (counted.length === 0) return undefined;
  // Summing the shortfall keeps full coverage at exactly 100 whatever the weights.
  const missing = counted.reduce((sum, part) => sum + part.weight * (100 - part.percent!), 0);
  return Math.max(0, 100 - missing / counted.reduce((sum, part) => sum + part.weight, 0));
}
