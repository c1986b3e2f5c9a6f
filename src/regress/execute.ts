import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Build } from '../cosim/build/build';
import { messageOf } from '../cosim/errors';
import { writeCoverage } from '../coverage/coverage-file';
import { type Coverage, runCoverage } from '../coverage/run-coverage';
import { Tape } from '../random/shrink/tape';
import type { RunResult } from '../report/results';
import { signatureOf } from '../uvm/failure';
import { type RunOptions, runTest } from '../uvm/run';
import type { Bench, BenchTest } from './bench';
import { LineFile } from './line-file';
import type { Job } from './plan';
import { RUN_FILES } from './store';

const TRANSACTION_BUFFER = 1 << 16;

export interface ExecuteOptions extends Omit<
  RunOptions,
  'parameters' | 'coveragePath' | 'wavesPath' | 'onTransaction'
> {
  /** Gets the run's files. What it held is removed. */
  directory: string;
  /** Also write waves.fst and transactions.log. */
  debug?: boolean;
}

/** Runs a test in this process, and leaves its log and coverage in a folder. */
export async function execute(
  bench: Bench,
  test: BenchTest,
  build: Build,
  options: ExecuteOptions,
): Promise<{ result: RunResult; coverage: Coverage }> {
  const { directory, debug } = options;
  const started = performance.now();
  rmSync(directory, { recursive: true, force: true });
  mkdirSync(directory, { recursive: true });
  const coveragePath = join(directory, 'coverage.dat');
  const log = new LineFile(join(directory, RUN_FILES.log));
  const transactions = debug
    ? new LineFile(join(directory, 'transactions.log'), TRANSACTION_BUFFER)
    : undefined;
  const {
    coverage: functional,
    recent,
    exchanges,
    ...outcome
  } = await runTest(build, test, {
    ...options,
    parameters: bench.design(test.variant).parameters,
    tape: test.saved && new Tape(test.saved.stimulus),
    coveragePath,
    wavesPath: debug ? join(directory, 'waves.fst') : undefined,
    onTransaction: transactions?.write,
    onLog: (line) => {
      log.write(line);
      options.onLog?.(line);
    },
  }).finally(() => {
    log.close();
    transactions?.close();
  });
  const dataPath = existsSync(coveragePath) ? coveragePath : undefined;
  const coverage = runCoverage({ functional, dataPath, root: bench.root, failure: outcome.failure?.message });
  writeCoverage(join(directory, RUN_FILES.coverage), coverage);
  rmSync(coveragePath, { force: true });
  const seconds = Math.round(performance.now() - started) / 1000;
  const result = {
    test: test.name,
    seed: options.seed,
    ...(build.bridge ? { simulator: build.simulator } : {}),
    ...outcome,
    ...(build.bridge || build.link === 'inproc' ? {} : { roundTrips: exchanges }),
    seconds,
    ...(outcome.failure ? { recent } : {}),
  };
  return { result, coverage };
}

/** The result of a run that gave none of its own. */
export function errorResult({ test, seed }: Job, cause: unknown, seconds = 0, signature?: string): RunResult {
  const message = messageOf(cause);
  const failure = { message, signature: signature ?? signatureOf(message), time: 0 };
  return {
    test,
    seed,
    status: 'error',
    cycles: 0,
    digest: '',
    time: 0,
    comparisons: 0,
    transactions: 0,
    seconds,
    failure,
  };
}
