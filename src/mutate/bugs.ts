import { join } from 'node:path';
import { InputError, messageOf } from '../cosim/errors';
import { writeFileAtomically } from '../cosim/text-file';
import type { Bench, BenchTest } from '../regress/bench';
import { jobsOf } from '../regress/plan';
import type { Project } from '../regress/project';
import { storedText } from '../report/results';
import type { RunSettings } from './campaign';
import type { BugPatch } from './patches';
import { type Findings, testsFor, Workspace } from './workspace';

export interface BugOptions extends RunSettings {
  suite: string;
  seed: number;
  seeds?: number;
}

/** Runs each bug against the tests that it names, until one run catches it. */
export async function checkBugs(
  project: Project,
  bench: Bench,
  bugs: readonly BugPatch[],
  options: BugOptions,
): Promise<Findings> {
  const { suite, seed, seeds } = options;
  const testsOf = (bug: BugPatch): BenchTest[] => {
    const tests = bug.testsIn(bench.name);
    try {
      return testsFor(project, bench, suite, tests.length > 0 ? tests : undefined);
    } catch (error) {
      throw new InputError(`the bug ${bug.name}: ${messageOf(error)}`);
    }
  };
  const workspace = new Workspace(
    project,
    bench,
    'bugs',
    jobsOf([...new Set(bugs.flatMap(testsOf))], suite, seed, seeds),
  );
  const files = await workspace.design.parse();
  const mutants = await Promise.all(bugs.map((bug) => bug.asMutant(files)));
  const named = new Map(
    mutants.map((mutant, index) => [mutant, new Set(testsOf(bugs[index]).map(({ name }) => name))]),
  );
  return workspace.alone(async () => {
    const built = await workspace.design.build(mutants);
    if ('refused' in built)
      throw new InputError(
        `Verilator refuses ${built.refused.map(({ id }) => id).join(', ')}:\n${built.errors}`,
      );
    const findings = await workspace.test(mutants, built, options, (mutant) => ({
      tries: Infinity,
      tests: named.get(mutant),
    }));
    writeFileAtomically(
      join(workspace.directory, 'results.json'),
      storedText({ bench: bench.name, suite, seed, ...findings }),
    );
    return findings;
  });
}
