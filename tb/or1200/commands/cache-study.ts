import { rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Command } from 'commander';
import { type BenchCommand, CheckFailure, type CommandContext } from 'tsuvm';
import { matchesThesis, measurePair, type PairResult, PAIRS } from '../cache-study/pairs';
import { plotHits } from '../cache-study/plot';
import { profileTest, type TestProfile, testsOfSuite } from '../cache-study/suite';
import { ENERGY_NOTE, pairTable, suiteTable } from '../cache-study/tables';
import { ENERGY_WEIGHTS } from '../memory-profile';

const RESULTS_FORMAT = 1;

async function study(context: CommandContext, suite: string): Promise<boolean> {
  const suiteTests = testsOfSuite(suite);
  const [results, plot] = ['results.json', 'hits.svg'].map((name) =>
    join(context.root, 'build/cache-study', name),
  );
  // A study that fails must not leave an earlier one's figures looking like its own.
  for (const file of [results, plot]) rmSync(file, { force: true });

  const pairs: PairResult[] = [];
  for (const pair of PAIRS) pairs.push(await measurePair(context, pair));
  console.log(pairTable(pairs));

  const tests: TestProfile[] = [];
  if (suiteTests.length > 0) console.log(`\nMemory profiles of the ${suite} suite's tests:`);
  for (const test of suiteTests) tests.push(await profileTest(context, test));
  if (tests.length > 0) console.log(suiteTable(tests));

  const stored = { format: RESULTS_FORMAT, pairs, energyWeights: ENERGY_WEIGHTS, suite, tests };
  writeFileSync(results, `${JSON.stringify(stored, undefined, 2)}\n`);
  writeFileSync(plot, plotHits(pairs));
  console.log(`\n${ENERGY_NOTE}\nWrote ${relative('.', results)} and ${relative('.', plot)}`);
  return pairs.every(matchesThesis);
}

const cacheStudy: BenchCommand = async (args, context) => {
  const { suite } = new Command('tsuvm cache-study')
    .description("Counts data cache hits in six pairs of programs, and profiles the core's tests.")
    .option('--suite <name>', 'the suite whose tests to profile, or none', 'smoke')
    .exitOverride()
    .parse(args, { from: 'user' })
    .opts<{ suite: string }>();
  try {
    return (await study(context, suite)) ? 0 : 1;
  } catch (error) {
    if (!(error instanceof CheckFailure)) throw error;
    console.error(`failed: ${error.message}`);
    return 1;
  }
};

export default cacheStudy;
