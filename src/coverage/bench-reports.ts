import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { BenchAnalysis, FileReport, GroupReport, ItemReport, LineReport } from './analysis-types';
import { type CodeFile, compareText, decodePoints, lineCount, pointsByLine } from './code-point';
import type { GroupCounts } from './functional-coverage';
import { layoutOf } from './group-shape';
import type { Slots } from './slots';
import { sourceDigest } from './verilator-data';

export function groupReport({ shape, instances }: GroupCounts, slots: Slots): GroupReport {
  const layout = layoutOf(shape);
  const items = (counts: number[], first: number): ItemReport[] =>
    layout.map(({ name, weight, atLeast, axes, offset, size, excluded }) => ({
      name,
      weight,
      atLeast,
      axes: axes.map(({ name, bins }) => ({ name, bins })),
      counts: counts.slice(offset, offset + size),
      coveredBy: Array.from(slots.coveredBy.subarray(first + offset, first + offset + size)),
      excluded: [...excluded],
      waived: [],
    }));
  const summed = (instances[0]?.counts ?? []).map((_, cell) =>
    instances.reduce((sum, { counts }) => sum + counts[cell], 0),
  );
  const { name, weight, mergeInstances } = shape;
  return {
    name,
    weight,
    mergeInstances,
    items: items(summed, slots.group(name)),
    instances: instances.map(({ path, counts }) => ({ path, items: items(counts, slots.group(name, path)) })),
  };
}

function readSource(root: string, file: CodeFile): string[] | undefined {
  try {
    const text = readFileSync(path.resolve(root, file.path), 'utf8');
    return sourceDigest(text) === file.digest ? text.replace(/\r?\n$/, '').split(/\r?\n/) : undefined;
  } catch {
    return undefined;
  }
}

/** Its lines and figures are filled in once the waivers have been applied to its points. */
export function fileReport(file: CodeFile, root: string, slots: Slots): FileReport {
  const first = slots.file(file.path);
  const points = decodePoints(file).map((point, i) => ({
    ...point,
    coveredBy: slots.coveredBy[first + i],
    waived: false,
  }));
  return { path: file.path, source: readSource(root, file), figures: {}, lines: [], points };
}

/** A line is covered once each of its columns that is not waived has been reached. */
export function lineReports({ points }: FileReport): LineReport[] {
  return pointsByLine(points).map(([line, all]) => {
    const columns = all.filter((column) => column.some((point) => !point.waived));
    if (columns.length === 0) return { line, count: 0, coveredBy: -1, waived: true };
    const firstRuns = columns.map((column) =>
      Math.min(...column.map(({ coveredBy }) => (coveredBy < 0 ? Infinity : coveredBy))),
    );
    const count = lineCount(columns);
    return { line, count, coveredBy: count > 0 ? Math.max(...firstRuns) : -1, waived: false };
  });
}

export function hierarchyOf(files: readonly CodeFile[]): BenchAnalysis['hierarchy'] {
  return files
    .flatMap(({ path: file, scopes }) =>
      scopes.map((scope) => {
        const space = scope.lastIndexOf(' ');
        return { path: scope.slice(0, space), module: scope.slice(space + 1), file };
      }),
    )
    .sort((a, b) => compareText(a.path, b.path));
}

/** The covered slots on which some figure depends. */
export function slotsThatCount(
  bench: Pick<BenchAnalysis, 'groups' | 'files'>,
  properties: readonly string[],
  slots: Slots,
): number[] {
  const wanted = properties.map((name) => slots.assertion(name));
  for (const group of bench.groups.filter(({ weight }) => weight > 0)) {
    for (const instance of group.mergeInstances ? [undefined] : group.instances) {
      let slot = slots.group(group.name, instance?.path);
      for (const { weight, counts } of group.items) {
        for (let cell = 0; cell < counts.length; cell++, slot++) if (weight > 0) wanted.push(slot);
      }
    }
  }
  for (const file of bench.files) file.points.forEach((_, i) => wanted.push(slots.file(file.path) + i));
  return wanted.filter((slot) => slots.coveredBy[slot] >= 0);
}
