import type {
  BenchAnalysis,
  BinMetric,
  Covered,
  Figure,
  FileReport,
  GroupReport,
  ItemReport,
} from './analysis-types';
import { weightedMean } from './group-shape';

// Each function takes the number of runs to count, which gives the growth curve from the same data.

export function ratio(covered: number, total: number, waived: number = 0): Figure | undefined {
  if (total + waived === 0) return undefined;
  return { covered, total, waived, percent: covered === total ? 100 : (100 * covered) / total };
}

function tally(things: readonly Covered[], runs: number): Figure | undefined {
  let covered = 0;
  let waived = 0;
  for (const thing of things) {
    if (thing.waived) waived++;
    else if (thing.coveredBy >= 0 && thing.coveredBy < runs) covered++;
  }
  return ratio(covered, things.length - waived, waived);
}

export function sumOfFigures(figures: readonly (Figure | undefined)[]): Figure | undefined {
  const add = (key: keyof Figure): number =>
    figures.reduce((total, figure) => total + (figure?.[key] ?? 0), 0);
  return ratio(add('covered'), add('total'), add('waived'));
}

/** A part whose bins are all waived has no say in the mean. */
function weigh(parts: readonly { weight: number; figure: Figure | undefined }[]): Figure | undefined {
  const bins = sumOfFigures(parts.filter((part) => part.weight > 0).map((part) => part.figure));
  const mean = weightedMean(
    parts.map(({ weight, figure }) => ({ weight, percent: figure?.total ? figure.percent : undefined })),
  );
  return bins && { ...bins, percent: mean ?? 100 };
}

export function itemFigure(
  { coveredBy, excluded, waived }: ItemReport,
  runs: number = Infinity,
): Figure | undefined {
  const covered = coveredBy.reduce((count, run) => count + Number(run >= 0 && run < runs), 0);
  return ratio(covered, coveredBy.length - excluded.length - waived.length, waived.length);
}

export function itemsFigure(items: readonly ItemReport[], runs: number = Infinity): Figure | undefined {
  return weigh(items.map((item) => ({ weight: item.weight, figure: itemFigure(item, runs) })));
}

export function groupFigure(group: GroupReport, runs: number = Infinity): Figure | undefined {
  if (group.mergeInstances) return itemsFigure(group.items, runs);
  return weigh(group.instances.map(({ items }) => ({ weight: 1, figure: itemsFigure(items, runs) })));
}

export function fileFigures({ lines, points }: FileReport, runs: number = Infinity): FileReport['figures'] {
  const ofKind = (kind: string): Figure | undefined =>
    tally(
      points.filter((point) => point.kind === kind),
      runs,
    );
  return { line: tally(lines, runs), branch: ofKind('branch'), toggle: ofKind('toggle') };
}

export function benchFigures(
  { groups, assertions, files }: Pick<BenchAnalysis, 'groups' | 'assertions' | 'files'>,
  runs: number = Infinity,
): Partial<Record<BinMetric, Figure>> {
  const code = files.map((file) => fileFigures(file, runs));
  return {
    functional: weigh(groups.map((group) => ({ weight: group.weight, figure: groupFigure(group, runs) }))),
    assertion: tally(
      assertions.filter((assertion) => assertion.status !== 'uncounted'),
      runs,
    ),
    line: sumOfFigures(code.map((figures) => figures.line)),
    branch: sumOfFigures(code.map((figures) => figures.branch)),
    toggle: sumOfFigures(code.map((figures) => figures.toggle)),
  };
}

/** Rounds down, so that 100.0% is never shown while a hole is left. */
export function formatPercent(percent: number | undefined): string {
  return percent === undefined ? '-' : `${(Math.floor(percent * 10 + 1e-9) / 10).toFixed(1)}%`;
}
