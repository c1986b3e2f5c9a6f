import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../cosim/errors';
import type { CoverageAnalysis } from '../../coverage/analysis-types';
import { failureGroups, replayCommand } from '../failure-groups';
import { mutationSchema } from '../mutation-results';
import { readStored, type Results, type RunResult } from '../results';
import { failureText, printable } from '../run-text';
import { TIMING_FILE, timingSchema } from '../timing';
import { problemsOf, verdictOf } from '../verdict';
import type { ReportData, RunRow } from './data';

const MESSAGE_LENGTH = 300;

const complianceSchema = z.object({
  seed: z.number(),
  builds: z.array(z.object({ name: z.string() })),
  items: z.array(
    z.object({
      id: z.string(),
      title: z.string(),
      status: z.enum(['passed', 'failed', 'not-applicable']),
      reason: z.string(),
    }),
  ),
});

export interface ReportInput {
  root: string;
  results: Results;
  coverage: CoverageAnalysis;
  date: Date;
  runDirectory: (run: RunResult) => string;
}

function runRow(run: RunResult, group?: number): RunRow {
  const { test, seed, status, cycles, seconds, digest, failure } = run;
  const message = failure && printable(failure.message.split('\n', 1)[0].slice(0, MESSAGE_LENGTH));
  const failedAt = digest === '' ? undefined : failure?.time;
  return {
    test,
    seed,
    status,
    cycles,
    seconds,
    digest,
    replay: replayCommand(run),
    group,
    failedAt,
    message,
  };
}

export function gatherReport({ root, results, coverage, date, runDirectory }: ReportInput): ReportData {
  const problems = problemsOf(results, coverage);
  // The page names an extra that it cannot read, and shows the rest.
  const optional = <T>(path: string, schema: z.ZodType<T>): T | undefined => {
    try {
      return existsSync(path) ? readStored(path, schema) : undefined;
    } catch (error) {
      problems.push(`left out of this report: ${messageOf(error)}`);
      return undefined;
    }
  };
  const groups = failureGroups(results.runs);
  const groupOf = new Map(groups.flatMap(({ runs }, index) => runs.map((run) => [run, index])));
  const compliancePath = join(root, 'build', 'compliance', 'results.json');
  const compliance = optional(compliancePath, complianceSchema);
  const mutation = coverage.benches.flatMap(({ name }) => {
    const path = join(root, 'build', 'mutate', name, 'results.json');
    const found = optional(path, mutationSchema);
    return found ? [{ ...found, date: statSync(path).mtime.toISOString() }] : [];
  });
  return {
    project: basename(root),
    suite: results.suite,
    seed: results.seed,
    date: date.toISOString(),
    verdict: verdictOf(results, coverage),
    problems,
    runs: results.runs.map((run) => runRow(run, groupOf.get(run))),
    failures: groups.map(({ signature, runs }, index) => ({
      signature: printable(signature),
      count: runs.length,
      tests: [...new Set(runs.map(({ test }) => test))].sort(),
      run: runRow(runs[0], index),
      text: failureText(runs[0]),
      recent: (runs[0].recent ?? []).map(printable),
      timing: optional(join(runDirectory(runs[0]), TIMING_FILE), timingSchema),
    })),
    coverage,
    mutation,
    compliance: compliance && { ...compliance, date: statSync(compliancePath).mtime.toISOString() },
  };
}
