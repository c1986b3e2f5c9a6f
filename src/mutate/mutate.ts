import { join } from 'node:path';
import { InputError } from '../cosim/errors';
import { writeFileAtomically } from '../cosim/text-file';
import { readBenchSettings } from '../coverage/bench-settings';
import { matcher } from '../coverage/pattern';
import type { Bench } from '../regress/bench';
import { jobsOf } from '../regress/plan';
import type { Project } from '../regress/project';
import { REPORT_FILE } from '../regress/write-report';
import { reportPage } from '../report/html/page';
import type { MutantResult, MutationResults } from '../report/mutation-results';
import { storedText } from '../report/results';
import type { Effort, RunSettings } from './campaign';
import { findMutants } from './candidates';
import type { Mutant } from './mutant';
import { sampleMutants } from './sample';
import { readWaivers, type Waivers, waiverText } from './waivers';
import { testsFor, Workspace } from './workspace';

/** A waived mutant is still tried a little, as a kill would show its waiver to be wrong. */
const TRIES_IF_WAIVED = 3;

export interface MutateOptions extends RunSettings {
  suite: string;
  tests?: readonly string[];
  seed: number;
  seeds?: number;
  mutants: number;
  tries: number;
  /** Patterns for the files to mutate, among the design's. */
  files?: readonly string[];
}

/** The design as its coverage goals have it: without its harness, and without transactors from packages. */
function designFileTest({ root, name }: Bench): (path: string) => boolean {
  const problems: string[] = [];
  const { sources, exclude = [] } = readBenchSettings(root, name, problems).goals;
  if (problems.length > 0) throw new InputError(problems[0]);
  const isIncluded = sources
    ? matcher(sources, '/')
    : (path: string) => !/^\/|(^|\/)node_modules\//.test(path);
  const isExcluded = matcher(exclude, '/');
  return (path) => isIncluded(path) && !isExcluded(path);
}

function withWaiver(result: MutantResult, { target }: Mutant, waivers: Waivers): MutantResult {
  const waiver = waivers.byMutant.get(result.id);
  if (result.killedBy === undefined)
    return waiver
      ? { ...result, status: 'waived', reason: waiver.reason }
      : { ...result, waiver: target && waiverText(target) };
  if (waiver)
    waivers.problems.push(
      `${waiver.place}: ${result.killedBy.test} kills this mutant, so it is not equivalent`,
    );
  return result;
}

/** Tests a sample of a bench's mutants, and writes results.json and the report into the folder that it returns. */
export async function mutate(
  project: Project,
  bench: Bench,
  options: MutateOptions,
): Promise<{ results: MutationResults; directory: string }> {
  const { suite, seed } = options;
  const tests = testsFor(project, bench, suite, options.tests);
  const workspace = new Workspace(project, bench, 'mutate', jobsOf(tests, suite, seed, options.seeds));
  const { design, directory } = workspace;

  const [files, isDesign] = [await design.parse(), designFileTest(bench)];
  const candidates = findMutants(
    files.filter(({ path }) => isDesign(path)),
    files.filter(({ path }) => !isDesign(path)),
  );
  for (const place of candidates.unread)
    project.say(`note: the parser cannot read ${place}, so it has no mutants`);
  const waivers = readWaivers(project.root, bench.name, candidates.mutants);
  const isChosen = matcher(options.files ?? ['*'], '/');
  let population = candidates.mutants.filter(({ sites }) => isChosen(sites[0].file.path));
  let sample = sampleMutants(population, options.mutants, seed);

  return workspace.alone(async () => {
    for (;;) {
      if (sample.length === 0) {
        const where =
          options.files?.join(', ') ??
          `the design of ${bench.name}; coverage/${bench.name}/goals.yaml names its sources`;
        throw new InputError(`there is nothing to mutate in ${where}`);
      }
      project.say(`${bench.name}: ${sample.length} of ${population.length} mutants, by seed ${seed}`);
      const built = await design.build(sample);
      if ('refused' in built) {
        const places = new Set(
          built.refused.map(({ sites: [{ file, start }] }) => `${file.path}:${file.lineAt(start)}`),
        );
        project.say(`note: Verilator refuses the mutants at ${[...places].join(', ')}, so they are left out`);
        const rest = population.filter((mutant) => !sample.includes(mutant));
        const taken = new Set([...sample, ...sampleMutants(rest, built.refused.length, seed)]);
        population = population.filter((mutant) => !built.refused.includes(mutant));
        sample = population.filter((mutant) => taken.has(mutant));
        continue;
      }
      const effort = ({ id }: Mutant): Effort => ({
        tries: Math.min(options.tries, waivers.byMutant.has(id) ? TRIES_IF_WAIVED : Infinity),
      });
      const { runs, compared, problems, ...found } = await workspace.test(sample, built, options, effort);
      const mutants = found.mutants.map((result, index) => withWaiver(result, sample[index], waivers));
      const results = {
        bench: bench.name,
        suite,
        seed,
        population: population.length,
        runs,
        compared,
        problems: [...problems, ...waivers.problems],
        mutants,
      };
      writeFileAtomically(join(directory, 'results.json'), storedText(results));
      const mutation = [{ ...results, date: new Date().toISOString() }];
      writeFileAtomically(join(directory, REPORT_FILE), reportPage({ project: bench.name, suite, mutation }));
      return { results, directory };
    }
  });
}
