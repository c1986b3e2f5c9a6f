import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { errorCode, InputError } from '../cosim/errors';
import { writeFileAtomically } from '../cosim/text-file';
import {
  readStored,
  type Results,
  resultsSchema,
  type RunResult,
  runResultSchema,
  storedText,
} from '../report/results';
import { claim, ownerOf, release } from './owner';
import { type Job, type Plan, planSchema } from './plan';

/** Older regressions under build/regress are removed when a new one starts. */
const KEPT = 20;
const GENERATED_NAME = /^\d{8}-\d{9}-\w{6}$/;

/** The files of one run in its folder. */
export const RUN_FILES = { result: 'result.json', coverage: 'coverage.json.gz', log: 'run.log' };

/** One regression's folder. */
export class RegressionStore {
  private constructor(readonly directory: string) {}

  /** A new folder, which no other regression shares, owned by this process. Old ones go, but for the `needed`. */
  static create(root: string, plan: Plan, needed: readonly RegressionStore[] = []): RegressionStore {
    const parent = join(root, 'build', 'regress');
    mkdirSync(parent, { recursive: true });
    for (const old of RegressionStore.all(root).slice(KEPT - 1)) {
      const isNeeded = needed.some(({ directory }) => basename(directory) === basename(old.directory));
      if (!isNeeded && ownerOf(old.directory) === undefined)
        rmSync(old.directory, { recursive: true, force: true });
    }
    const stamp = new Date()
      .toISOString()
      .replace(/[-:.Z]/g, '')
      .replace('T', '-');
    const store = new RegressionStore(join(parent, `${stamp}-${randomBytes(3).toString('hex')}`));
    // Not mkdtemp, whose folders colleagues and CI servers cannot read.
    mkdirSync(store.directory);
    store.claim();
    writeFileAtomically(store.path('plan.json'), storedText(plan));
    return store;
  }

  /** The regression in `directory`, or the project's latest. */
  static open(root: string, directory?: string): RegressionStore {
    const path = directory === undefined ? join(root, 'build', 'regress', 'latest') : resolve(directory);
    if (existsSync(join(path, 'plan.json')) || existsSync(join(path, 'results.json')))
      return new RegressionStore(realpathSync(path));
    throw new InputError(
      directory === undefined ? 'there is no regression yet; run one first' : `${path} holds no regression`,
    );
  }

  /** The project's regressions, the newest first. */
  static all(root: string): RegressionStore[] {
    const parent = join(root, 'build', 'regress');
    const names = existsSync(parent) ? readdirSync(parent).filter((name) => GENERATED_NAME.test(name)) : [];
    return names
      .sort()
      .reverse()
      .map((name) => new RegressionStore(join(parent, name)));
  }

  path(name: string): string {
    return join(this.directory, name);
  }

  runDirectory({ test, seed }: Job): string {
    return join(this.directory, 'runs', test, `${seed}`);
  }

  plan(): Plan {
    return readStored(this.path('plan.json'), planSchema);
  }

  results(): Results {
    return readStored(this.path('results.json'), resultsSchema);
  }

  /** The run's result, or undefined if it has none yet. */
  result(job: Job): RunResult | undefined {
    const path = join(this.runDirectory(job), RUN_FILES.result);
    if (!existsSync(path)) return undefined;
    const result = readStored(path, runResultSchema);
    if (result.test !== job.test || result.seed !== job.seed)
      throw new InputError(`${path} is the result of another run`);
    return result;
  }

  saveResult(result: RunResult): void {
    writeFileAtomically(join(this.runDirectory(result), RUN_FILES.result), storedText(result));
  }

  coverageFile(job: Job): string | undefined {
    const path = join(this.runDirectory(job), RUN_FILES.coverage);
    return existsSync(path) ? path : undefined;
  }

  /** Points build/regress/latest here, in one step. A regression kept elsewhere is left where it is. */
  markLatest(): void {
    if (!GENERATED_NAME.test(basename(this.directory))) return;
    const latest = join(dirname(this.directory), 'latest');
    const link = `${latest}.${process.pid}`;
    rmSync(link, { force: true });
    symlinkSync(basename(this.directory), link);
    try {
      renameSync(link, latest);
    } catch (error) {
      if (errorCode(error) !== 'EISDIR') throw error;
      // Someone unpacked an artefact there. It is theirs, so it moves aside.
      renameSync(latest, `${latest}-before-${basename(this.directory)}`);
      renameSync(link, latest);
    }
  }

  claim(): void {
    claim(this.directory);
  }

  release(): void {
    release(this.directory);
  }
}
