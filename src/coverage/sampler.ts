import { numbered, specialise } from '../cosim/specialise';
import { CELL_COUNTED, CELL_ILLEGAL, type CoverCross } from './cover-cross';
import { type CoverPoint, NO_BIN, SEVERAL_BINS } from './cover-point';
import type { Covergroup } from './covergroup';

/** Up to this many strings, comparing with each in turn beats a map. */
const STRINGS_COMPARED = 12;

/** The general ways of counting, for all that is not one plain bin. */
export interface GeneralCounting {
  /** Gives the one bin that the value hit, or NO_BIN or SEVERAL_BINS. It counts them unless it is one. */
  countPoint(point: number, value: unknown): number;
  /** `bins` is what each of the cross's points hit. */
  countCross(cross: number, bins: Int32Array): void;
}

function pointSource<Sample>(point: CoverPoint<Sample>, p: number, offset: number): string {
  const strings = [...point.quickStrings];
  const ofString =
    strings.length > STRINGS_COMPARED
      ? `points[${p}].quickStrings.get(value) ?? `
      : strings.map(([text, bin]) => `value === ${JSON.stringify(text)} ? ${bin} : `).join('');
  return `
    let bin${p} = ${NO_BIN};
    value = ${point.when ? `!when${p}(sample) ? undefined : ` : ''}value${p}(sample);
    if (value !== undefined) {
      if (typeof value === 'boolean') value = +value;
      if (typeof value !== 'number') bin${p} = ${ofString}${SEVERAL_BINS};
      else bin${p} = (value & ${point.quickTable.length - 1}) === value ? table${p}[value] : ${SEVERAL_BINS};
      if (bin${p} === ${SEVERAL_BINS}) bin${p} = general.countPoint(${p}, value);
      if (bin${p} >= 0) counts[${offset} + bin${p}]++;
    }`;
}

function crossSource<Sample>({ points, sizes, when }: CoverCross<Sample>, c: number, offset: number): string {
  const bins = points.map((p) => `bin${p}`);
  const cell = bins.reduce((sum, bin, axis) => `(${sum}) * ${sizes[axis]} + ${bin}`);
  return `
    if (${when ? `crossWhen${c}(sample) && ` : ''}${bins.map((bin) => `${bin} !== ${NO_BIN}`).join(' && ')}) {
      const cell = ${cell};
      const kind = (${bins.join(' | ')}) < 0 ? ${CELL_ILLEGAL} : cells${c}[cell];
      if (kind === ${CELL_COUNTED}) counts[${offset} + cell]++;
      else if (kind === ${CELL_ILLEGAL}) {
        ${bins.map((bin, axis) => `hit[${axis}] = ${bin};`).join(' ')}
        general.countCross(${c}, hit);
      }
    }`;
}

/** Makes the function that counts one sample: straight-line code for values that hit one bin each. */
export function compileSampler<Sample>(
  { when, points, crosses }: Covergroup<Sample>,
  counts: Float64Array,
  offsets: Int32Array,
  general: GeneralCounting,
): (sample: Sample) => void {
  const context = {
    ...{ when, points, counts, general, hit: new Int32Array(points.length) },
    ...numbered(
      'value',
      points.map((point) => point.value),
    ),
    ...numbered(
      'when',
      points.map((point) => point.when),
    ),
    ...numbered(
      'table',
      points.map((point) => point.quickTable),
    ),
    ...numbered(
      'crossWhen',
      crosses.map((cross) => cross.when),
    ),
    ...numbered(
      'cells',
      crosses.map((cross) => cross.cells),
    ),
  };
  return specialise(
    context,
    `return (sample) => {
      ${when ? 'if (!when(sample)) return;' : ''}
      let value;
      ${points.map((point, p) => pointSource(point, p, offsets[p])).join('')}
      ${crosses.map((cross, c) => crossSource(cross, c, offsets[points.length + c])).join('')}
    };`,
  );
}
