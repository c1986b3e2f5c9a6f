import { create } from 'xmlbuilder2';
import type { PairResult } from './pairs';

const [WIDTH, LABEL_WIDTH, PLOT_WIDTH, TOP] = [760, 270, 430, 76];
const [BAR, VERSION_STEP, PAIR_STEP] = [11, 29, 70];
const SERIES = [
  { name: 'published', colour: '#9aa3ad', counts: (pair: PairResult) => pair.published },
  { name: 'measured', colour: '#1f66b5', counts: (pair: PairResult) => pair.hits },
];

/** An SVG bar chart of each version's hits, measured beside published. */
export function plotHits(pairs: readonly PairResult[]): string {
  const height = TOP + pairs.length * PAIR_STEP;
  const most = Math.max(...pairs.flatMap(({ hits, published }) => [...hits, ...published]));
  const svg = create().ele('http://www.w3.org/2000/svg', 'svg', {
    viewBox: `0 0 ${WIDTH} ${height}`,
    width: WIDTH,
    height,
    'font-family': 'sans-serif',
    'font-size': 12,
  });
  const box = (x: number, y: number, width: number, fill: string): unknown =>
    svg.ele('rect', { x, y, width, height: BAR, fill });
  const text = (x: number, y: number, content: string, style: object = {}): unknown =>
    svg.ele('text', { x, y, ...style }).txt(content);

  svg.ele('rect', { width: WIDTH, height, fill: 'white' });
  text(16, 28, 'Data cache hits in six pairs of equivalent programs', { 'font-size': 16 });
  SERIES.forEach(({ name, colour }, at) => {
    box(LABEL_WIDTH + 100 * at, 46, BAR, colour);
    text(LABEL_WIDTH + 100 * at + 16, 56, name);
  });
  pairs.forEach((pair, index) => {
    [`${pair.access}s, as first written`, pair.change].forEach((label, version) => {
      const top = TOP + index * PAIR_STEP + version * VERSION_STEP;
      text(16, top + 16, `${pair.pair}.${version + 1}`, { 'font-weight': 'bold' });
      text(46, top + 16, label);
      SERIES.forEach(({ colour, counts }, at) => {
        const count = counts(pair)[version];
        const [y, width] = [top + at * (BAR + 1), 1 + Math.round((PLOT_WIDTH * count) / most)];
        box(LABEL_WIDTH, y, width, colour);
        text(LABEL_WIDTH + width + 5, y + BAR - 1, count.toLocaleString('en-US'), { 'font-size': 11 });
      });
    });
  });
  return `${svg.end({ prettyPrint: true })}\n`;
}
