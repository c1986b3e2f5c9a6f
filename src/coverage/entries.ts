import type {
  BenchAnalysis,
  BinMetric,
  Covered,
  FileReport,
  GroupReport,
  ItemReport,
} from './analysis-types';
import { cellName } from './group-shape';

/** One thing that counts towards a figure. */
export interface Entry extends Covered {
  metric: BinMetric;
  /** For people: `group.item.bin`, a property's name, or a source position with its text. */
  label: string;
  /** The same after lines have moved. */
  identity: string;
}

export interface BinEntry extends Covered {
  /** `group.item.bin`, followed by `@instance` in a group whose instances are not merged. */
  name: string;
  item: ItemReport;
  cell: number;
}

function* binsOf(group: string, items: readonly ItemReport[], suffix: string = ''): Generator<BinEntry> {
  for (const item of items) {
    const [excluded, waived] = [new Set(item.excluded), new Set(item.waived)];
    for (let cell = 0; cell < item.counts.length; cell++) {
      if (excluded.has(cell)) continue;
      const name = `${group}.${item.name}.${cellName(item.axes, cell)}${suffix}`;
      yield { name, item, cell, coveredBy: item.coveredBy[cell], waived: waived.has(cell) };
    }
  }
}

/** The bins from which a group's figure is made, and those of its points without weight. */
export function* groupBins(group: GroupReport): Generator<BinEntry> {
  if (group.mergeInstances) yield* binsOf(group.name, group.items);
  else for (const { path, items } of group.instances) yield* binsOf(group.name, items, `@${path}`);
}

function* codeEntries({ path, source, lines, points }: FileReport): Generator<Entry> {
  const seen = new Map<string, number>();
  const entry = (metric: BinMetric, line: number, name: string, { coveredBy, waived }: Covered): Entry => {
    const text = source?.[line - 1]?.trim().replace(/\s+/g, ' ') ?? '';
    const [label, key] = {
      toggle: [name, name],
      branch: [`(${name}) ${text}`, `${name} ${text}`],
    }[metric as string] ?? [text, text];
    // Equal lines are told apart by their order in the file.
    const identity = `${metric} ${path} ${key}`;
    seen.set(identity, (seen.get(identity) ?? 0) + 1);
    return {
      metric,
      label: `${path}:${line} ${label}`,
      identity: `${identity} ${seen.get(identity)}`,
      coveredBy,
      waived,
    };
  };
  for (const line of lines) yield entry('line', line.line, '', line);
  for (const point of points) {
    if (point.kind === 'branch' || point.kind === 'toggle')
      yield entry(point.kind, point.line, point.name, point);
  }
}

export function* benchEntries(
  bench: Pick<BenchAnalysis, 'groups' | 'assertions' | 'files'>,
): Generator<Entry> {
  for (const group of bench.groups.filter(({ weight }) => weight > 0)) {
    for (const { name, item, coveredBy, waived } of groupBins(group)) {
      if (item.weight > 0)
        yield { metric: 'functional', label: name, identity: `bin ${name}`, coveredBy, waived };
    }
  }
  for (const { name, status, coveredBy, waived } of bench.assertions) {
    if (status !== 'uncounted')
      yield { metric: 'assertion', label: name, identity: `property ${name}`, coveredBy, waived };
  }
  for (const file of bench.files) yield* codeEntries(file);
}
