export const CODE_KINDS = ['line', 'branch', 'toggle', 'user'] as const;
export type CodeKind = (typeof CODE_KINDS)[number];

/** One of Verilator's counters. Instances and build variants of a module share it. */
export interface CodePoint {
  kind: CodeKind;
  line: number;
  column: number;
  /** The lines that its count is added to. */
  lines: number[];
  module: string;
  /** `block`, `case`, `if`, `else` and so on; a toggle's signal; a cover point's label. */
  name: string;
}

/** The counters of one source file. */
export interface CodeFile {
  /** Relative to the project's root, with forward slashes. */
  path: string;
  /** Of the file's text, so that counts from different versions are never added up. */
  digest: string;
  /** Where its modules are instantiated, as `hierarchy module`. Verilator joins siblings with `*`. */
  scopes: string[];
  /** One encoded point a line. As one string it parses quickly and compares at once between runs. */
  points: string;
  counts: number[];
}

const ENCODED = new RegExp(`^(${CODE_KINDS.join('|')})\\t\\d+\\t\\d+\\t\\d+(,\\d+)*\\t[^\\t]*\\t[^\\t]*$`);

export function encodePoint({ kind, line, column, lines, module, name }: CodePoint): string {
  return [kind, line, column, lines.join(), module, name.replace(/\s/g, ' ')].join('\t');
}

export function pointKeys(file: Pick<CodeFile, 'points'>): string[] {
  return file.points === '' ? [] : file.points.split('\n');
}

export function isEncodedPoint(key: string): boolean {
  return ENCODED.test(key);
}

export function decodePoints(file: CodeFile): (CodePoint & { count: number })[] {
  return pointKeys(file).map((key, i) => {
    const [kind, line, column, lines, module, name] = key.split('\t');
    return {
      kind: kind as CodeKind,
      line: Number(line),
      column: Number(column),
      lines: lines.split(',').map(Number),
      module,
      name,
      count: file.counts[i],
    };
  });
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A file's counters in source order, which makes equal coverage equal data. */
export function packPoints(
  counts: Iterable<[key: string, count: number]>,
): Pick<CodeFile, 'points' | 'counts'> {
  const rows = Array.from(counts, ([key, count]) => {
    const [, line, column] = key.split('\t', 3);
    return { key, count, line: Number(line), column: Number(column) };
  }).sort((a, b) => a.line - b.line || a.column - b.column || compareText(a.key, b.key));
  return { points: rows.map((row) => row.key).join('\n'), counts: rows.map((row) => row.count) };
}

/** For each line in order, the line and branch points that count on it, grouped by column. */
export function pointsByLine<Point extends CodePoint>(
  points: readonly Point[],
): [line: number, columns: Point[][]][] {
  const lines = new Map<number, Map<number, Point[]>>();
  for (const point of points) {
    if (point.kind !== 'line' && point.kind !== 'branch') continue;
    for (const line of point.lines) {
      if (!lines.has(line)) lines.set(line, new Map());
      const columns = lines.get(line)!;
      columns.set(point.column, [...(columns.get(point.column) ?? []), point]);
    }
  }
  return [...lines].sort(([a], [b]) => a - b).map(([line, columns]) => [line, [...columns.values()]]);
}

/** A line's count as verilator_coverage has it: that of its least reached column. */
export function lineCount(columns: readonly (readonly { count: number }[])[]): number {
  return Math.min(...columns.map((points) => points.reduce((sum, point) => sum + point.count, 0)));
}
