import type { CoverageAnalysis, PointReport } from '../coverage/analysis-types';
import { compareText, encodePoint, lineCount, pointsByLine } from '../coverage/code-point';

export interface ExportedFile {
  path: string;
  /** `branches` holds the count of each way out of the line's conditions. */
  lines: { line: number; count: number; branches: number[] }[];
}

/** Line and branch counts for other tools: a file that benches share appears once, and waived points do not. */
export function designFiles({ benches }: CoverageAnalysis): ExportedFile[] {
  const files = new Map<string, Map<string, PointReport>>();
  for (const { path, points } of benches.flatMap((bench) => bench.files)) {
    if (!files.has(path)) files.set(path, new Map());
    const sums = files.get(path)!;
    for (const point of points) {
      if (point.waived || point.kind === 'toggle' || point.kind === 'user') continue;
      const key = encodePoint(point);
      sums.set(key, { ...point, count: point.count + (sums.get(key)?.count ?? 0) });
    }
  }
  return Array.from(files, ([path, sums]) => ({
    path,
    lines: pointsByLine([...sums.values()]).map(([line, columns]) => ({
      line,
      count: lineCount(columns),
      branches: [...new Set(columns.flat())]
        .filter((point) => point.kind === 'branch' && point.line === line)
        .sort((a, b) => a.column - b.column)
        .map((point) => point.count),
    })),
  }))
    .filter((file) => file.lines.length > 0)
    .sort((a, b) => compareText(a.path, b.path));
}
