import { readFileSync } from 'node:fs';
import { InputError } from '../cosim/errors';
import { decodeText } from '../cosim/text-file';
import {
  ANALYSIS_FORMAT,
  type BaselineChange,
  type BenchAnalysis,
  type CoverageAnalysis,
} from './analysis-types';
import { benchEntries, type Entry } from './entries';

/** Reads the coverage.json of an earlier regression. */
export function readAnalysis(file: string): CoverageAnalysis {
  const refuse = (reason: string, cause?: unknown): never => {
    throw new InputError(`cannot read ${file}: ${reason}`, { cause });
  };
  let analysis: CoverageAnalysis | null = null;
  try {
    analysis = JSON.parse(decodeText(readFileSync(file))) as CoverageAnalysis | null;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    refuse(code === 'ENOENT' ? 'it does not exist' : `it is corrupt (${message})`, error);
  }
  if (typeof analysis?.format === 'number' && analysis.format > ANALYSIS_FORMAT) {
    refuse(`it has format ${analysis.format}, from a newer tsuvm; this one reads format ${ANALYSIS_FORMAT}`);
  }
  if (analysis?.format !== ANALYSIS_FORMAT || !Array.isArray(analysis.benches)) {
    return refuse('it is not a coverage.json');
  }
  try {
    // Comparing it with itself touches all that a real comparison will.
    for (const bench of analysis.benches) compareWithBaseline(bench, bench);
  } catch (error) {
    refuse('it is corrupt', error);
  }
  return analysis;
}

export function compareWithBaseline(bench: BenchAnalysis, baseline: BenchAnalysis): BaselineChange {
  // Toggles are optional, so measuring them on one side only is neither a gain nor a loss.
  const bothToggle = bench.figures.toggle !== undefined && baseline.figures.toggle !== undefined;
  const index = (side: BenchAnalysis): Map<string, Entry> =>
    new Map(
      [...benchEntries(side)]
        .filter((entry) => bothToggle || entry.metric !== 'toggle')
        .map((entry) => [entry.identity, entry]),
    );
  const [now, before] = [index(bench), index(baseline)];
  const coveredOnlyIn = (side: Map<string, Entry>, other: Map<string, Entry>): Entry[] =>
    [...side.values()].filter(
      (entry) => entry.coveredBy >= 0 && (other.get(entry.identity)?.coveredBy ?? -1) < 0,
    );
  return {
    before: Object.fromEntries(
      Object.entries(baseline.figures).flatMap(([metric, figure]) =>
        figure ? [[metric, figure.percent]] : [],
      ),
    ),
    gained: coveredOnlyIn(now, before).map(({ metric, label }) => ({ metric, label })),
    lost: coveredOnlyIn(before, now).map(({ metric, label, identity }) => {
      const current = now.get(identity);
      return { metric, label: current?.label ?? label, removed: current?.waived ?? true };
    }),
  };
}
