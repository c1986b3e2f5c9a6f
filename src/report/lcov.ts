import type { CoverageAnalysis } from '../coverage/analysis-types';
import { designFiles } from './design-files';

/** An lcov tracefile with line and branch records. Paths are relative to the project's root. */
export function lcov(analysis: CoverageAnalysis): string {
  const hit = (counts: number[]): number => counts.filter((count) => count > 0).length;
  return designFiles(analysis)
    .flatMap(({ path, lines }) => {
      const branches = lines.flatMap((line) => line.branches);
      return [
        'TN:',
        `SF:${path}`,
        ...lines.flatMap(({ line, branches }) => branches.map((count, i) => `BRDA:${line},0,${i},${count}`)),
        `BRF:${branches.length}`,
        `BRH:${hit(branches)}`,
        ...lines.map(({ line, count }) => `DA:${line},${count}`),
        `LF:${lines.length}`,
        `LH:${hit(lines.map((line) => line.count))}`,
        'end_of_record',
      ];
    })
    .map((record) => `${record}\n`)
    .join('');
}
