import path from 'node:path';
import type { AssertionReport, FileReport } from './analysis-types';
import type { AssertionCounts } from './functional-coverage';
import { rtlFailureName } from './run-coverage';
import type { Slots } from './slots';

/** Verilator counts no assertion's passes. A cover point with its label and this ending counts them for it. */
const COMPANION = '_checked';

/** The assertions in SystemVerilog text, with the lines from the label to the keyword. */
function findAssertions(source: readonly string[]): { module: string; label?: string; lines: number[] }[] {
  const code = source
    .join('\n')
    .replace(/\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"/g, (skipped) => skipped.replace(/[^\n]/g, ' '));
  const lineAt = (offset: number): number => code.slice(0, offset).split('\n').length;
  const found = [];
  let module = '';
  for (const match of code.matchAll(
    /\b(?:module|interface)\s+(\w+)|\b(?:([a-zA-Z_]\w*)\s*:\s*)?(?:assert|assume)\b/g,
  )) {
    if (match[1]) module = match[1];
    else
      found.push({
        module,
        label: match[2],
        lines: [lineAt(match.index), lineAt(match.index + match[0].length)],
      });
  }
  return found;
}

function report(
  counts: AssertionCounts,
  coveredBy: number,
  source?: AssertionReport['source'],
): AssertionReport {
  const status = counts.failures > 0 ? 'failed' : counts.passes > 0 ? 'passed' : 'never triggered';
  return { ...counts, status, coveredBy, waived: false, source };
}

/** The testbench's properties, then the assertions and cover points of the RTL. */
export function assertionReports(
  stored: readonly AssertionCounts[],
  files: readonly FileReport[],
  slots: Slots,
): AssertionReport[] {
  const remaining = new Map(stored.map((counts) => [counts.name, counts]));
  const takeFailures = (file: string, line: number): number => {
    const name = rtlFailureName(path.posix.basename(file), line);
    const failures = remaining.get(name)?.failures ?? 0;
    remaining.delete(name);
    return failures;
  };

  const rtl = files.flatMap(({ path: file, source, points }) => {
    const covers = new Set(points.filter((point) => point.kind === 'user'));
    const asserts = findAssertions(source ?? []).map(({ module, label, lines }, index): AssertionReport => {
      const companion = [...covers].find(
        (point) => point.module === module && point.name === `${label}${COMPANION}`,
      );
      if (companion) covers.delete(companion);
      const failures = lines.reduce((sum, line) => sum + takeFailures(file, line), 0);
      const name = `${module}.${label ?? `assert#${index + 1}`}`;
      const counts = { name, kind: 'assert', passes: companion?.count ?? 0, failures } as const;
      const result = report(counts, companion?.coveredBy ?? -1, { file, line: lines[0] });
      return companion || failures > 0 ? result : { ...result, status: 'uncounted' };
    });
    let unlabelled = 0;
    const coverPoints = [...covers].map(({ module, name, count, coveredBy, line }) => {
      const label = name === 'cover' ? `cover#${++unlabelled}` : name;
      return report({ name: `${module}.${label}`, kind: 'cover', passes: count, failures: 0 }, coveredBy, {
        file,
        line,
      });
    });
    return [...asserts, ...coverPoints];
  });
  const own = [...remaining.values()].map((counts) =>
    report(counts, slots.coveredBy[slots.assertion(counts.name)]),
  );
  return [...own, ...rtl];
}
