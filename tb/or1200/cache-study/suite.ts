import { CheckFailure, type CommandContext, InputError, type TestDefinition } from 'tsuvm';
import bench from '../bench';
import { type CoreTest, Or1200Env } from '../env';
import type { MemoryProfile } from '../memory-profile';

/** The name that asks for no suite. */
const NONE = 'none';
const DEFAULT_SUITES = { smoke: 1, full: 1 };

type BenchTest = TestDefinition<CoreTest['dut']> & { name: string; suites: Readonly<Record<string, number>> };

export interface TestProfile extends MemoryProfile {
  test: string;
  instructions: number;
}

export function testsOfSuite(suite: string): BenchTest[] {
  const tests: BenchTest[] = Object.entries(bench.tests).map(([name, test]) => ({
    name,
    suites: DEFAULT_SUITES,
    ...(typeof test === 'function' ? { run: test } : test),
  }));
  const names = [...new Set(tests.flatMap(({ suites }) => Object.keys(suites))), NONE];
  if (!names.includes(suite)) throw new InputError(`there is no suite ${suite}; use ${names.join(', ')}`);
  return tests.filter(({ suites }) => suites[suite] > 0);
}

/** Runs a test of the bench once, with seed 1. */
export async function profileTest(context: CommandContext, test: BenchTest): Promise<TestProfile> {
  let env: Or1200Env | undefined;
  const run = async (root: CoreTest): Promise<void> => {
    await test.run(root);
    env = root.children.find((child) => child instanceof Or1200Env);
  };
  const { result } = await context.runTest(test.name, { ...test, run });
  if (result.failure) throw new CheckFailure(`${result.test}: ${result.failure.message}`);
  if (env === undefined) throw new CheckFailure(`${result.test} has no Or1200Env to profile`);
  return { test: result.test, instructions: env.lockStep.instructions, ...env.profiler.profile };
}
