import type { BenchAnalysis, FileReport, PointReport, WaiverReport } from './analysis-types';
import type { Waiver } from './bench-settings';
import { groupBins } from './entries';
import { matcher } from './pattern';

type Waivable = Pick<BenchAnalysis, 'groups' | 'assertions' | 'files'>;

interface Match {
  name: string;
  covered: boolean;
  waive(): void;
}

/** Thrown with the reason why a waiver no longer fits. */
class Stale extends Error {}

/** Each pattern must match, so that a list does not hide an entry that has gone stale. */
function select<T>(
  patterns: readonly string[],
  separators: string,
  things: readonly T[],
  nameOf: (thing: T) => string,
): T[] {
  const selected = patterns.flatMap((pattern) => {
    const matches = matcher([pattern], separators);
    const found = things.filter((thing) => matches(nameOf(thing)));
    if (found.length === 0) throw new Stale(`nothing is named ${pattern}`);
    return found;
  });
  return [...new Set(selected)];
}

function pointMatch(file: FileReport, point: PointReport): Match {
  return {
    name: `${file.path}:${point.line} (${point.name})`,
    covered: point.coveredBy >= 0,
    waive: () => (point.waived = true),
  };
}

function matchBins(patterns: readonly string[], { groups }: Waivable): Match[] {
  const bins = groups.flatMap((group) => [...groupBins(group)]);
  return select(patterns, '.@', bins, (bin) => bin.name).map(({ name, item, cell, coveredBy, waived }) => ({
    name,
    covered: coveredBy >= 0,
    waive: () => waived || item.waived.push(cell),
  }));
}

/** The lines that a waiver means. They are found by their text, so they may move and be indented anew. */
function findLines({ path, source }: FileReport, { text, after, through, every }: Waiver): Set<number> {
  if (!source) throw new Stale(`${path} is missing or has changed since the runs`);
  const squeeze = (line: string): string => line.replace(/\s+/g, '');
  const squeezed = source.map(squeeze);
  const find = (wanted: string, from: number): number[] => {
    const part = squeeze(wanted);
    const found = squeezed.flatMap((line, i) => (i + 1 >= from && line.includes(part) ? [i + 1] : []));
    if (found.length === 0)
      throw new Stale(`no line of ${path}${from > 1 ? ` from ${from} on` : ''} holds "${wanted}"`);
    return found;
  };
  const anchors = find(after ?? text!, 1);
  if (anchors.length > 1 && !every) {
    throw new Stale(
      `"${after ?? text}" is on lines ${anchors.join(', ')}; quote more, or use after or every`,
    );
  }
  const lines = new Set<number>();
  for (const anchor of anchors) {
    const first = after === undefined ? anchor : find(text!, anchor + 1)[0];
    const last = through === undefined ? first : find(through, first + 1)[0];
    for (let line = first; line <= last; line++) lines.add(line);
  }
  return lines;
}

const BRANCH_NAMES = { if: ['if', 'elsif', 'cond_then'], else: ['else', 'cond_else'] };

function matchCode(waiver: Waiver, { files }: Waivable): Match[] {
  const chosen = select([waiver.file!], '', files, (file) => file.path);
  if (waiver.toggles) {
    const toggles = chosen.flatMap((file) =>
      file.points.filter((point) => point.kind === 'toggle').map((point) => ({ file, point })),
    );
    return select(waiver.toggles, '[.:', toggles, ({ point }) => point.name).map(({ file, point }) =>
      pointMatch(file, point),
    );
  }
  const { branch } = waiver;
  const matches = chosen.flatMap((file) => {
    const lines = findLines(file, waiver);
    const isMeant = (point: PointReport): boolean =>
      (point.kind === 'line' || point.kind === 'branch') &&
      (branch
        ? lines.has(point.line) && BRANCH_NAMES[branch].includes(point.name)
        : point.lines.some((line) => lines.has(line)));
    return file.points.filter(isMeant).map((point) => pointMatch(file, point));
  });
  if (matches.length === 0)
    throw new Stale(`that line has no ${branch ? `${branch} branch` : 'coverage point'}`);
  return matches;
}

function match(waiver: Waiver, bench: Waivable): Match[] {
  if (waiver.bins) return matchBins(waiver.bins, bench);
  if (!waiver.assertions) return matchCode(waiver, bench);
  const counted = bench.assertions.filter(({ status }) => status !== 'uncounted');
  return select(waiver.assertions, '.', counted, ({ name }) => name).map((assertion) => ({
    name: assertion.name,
    covered: assertion.passes + assertion.failures > 0,
    waive: () => (assertion.waived = true),
  }));
}

/** A bin waived for the type is waived in each instance. */
function waiveInstances({ groups }: Waivable): void {
  for (const group of groups.filter(({ mergeInstances }) => mergeInstances)) {
    for (const { items } of group.instances)
      items.forEach((item, i) => (item.waived = group.items[i].waived));
  }
}

/** Marks what the waivers take out. They take out only holes: what was hit counts, and is reported. */
export function applyWaivers(waivers: readonly Waiver[], bench: Waivable): WaiverReport[] {
  const hasToggles = bench.files.some((file) => file.points.some((point) => point.kind === 'toggle'));
  const reports = waivers.map((waiver): WaiverReport => {
    const { place, reason, file, text, bins, assertions, toggles } = waiver;
    const target = [file, text ?? (bins ?? assertions ?? toggles)!.join(' ')].filter(Boolean).join(': ');
    const report = { place, target, reason, waived: 0 };
    if (toggles && !hasToggles) return { ...report, status: 'idle' };
    try {
      const matches = match(waiver, bench);
      const hit = matches.filter(({ covered }) => covered);
      for (const found of matches) if (!found.covered) found.waive();
      report.waived = matches.length - hit.length;
      if (hit.length === 0) return { ...report, status: 'applied' };
      return {
        ...report,
        status: 'hit',
        detail: `${hit[0].name}${hit.length > 1 ? ` and ${hit.length - 1} more` : ''}`,
      };
    } catch (error) {
      if (error instanceof Stale) return { ...report, status: 'stale', detail: error.message };
      throw error;
    }
  });
  waiveInstances(bench);
  return reports;
}
