import { join } from 'node:path';
import { replayCommand } from '../report/failure-groups';
import { failureText } from '../report/run-text';
import { jobsOf, selectTests } from './plan';
import { Project } from './project';
import { WorkerProcess } from './worker-process';

const TIME_LIMIT_SECONDS = 600;

export interface DescribeBenchOptions {
  /** The project's folder. The working directory by default. */
  root?: string;
  /** `smoke` by default. */
  suite?: string;
  /** The base from which the runs' seeds derive, as in a regression. 1 by default. */
  seed?: number;
  /** Overrides the bench's own. The environment's `SIM` by default. */
  simulator?: string;
}

/** Declares a bench's tests as mocha cases, one for each run of the suite. */
export function describeBench(name: string, options: DescribeBenchOptions = {}): void {
  const { root = '.', suite = 'smoke', seed = 1, simulator = process.env.SIM || undefined } = options;
  const project = new Project(root, { simulator, say: console.log });
  const jobs = jobsOf(selectTests(project, { suite, benches: [name] }), suite, seed);
  describe(name, function () {
    this.timeout(0); // A first build is slow, and the worker has a limit of its own.
    const worker = new WorkerProcess();
    after(() => worker.close());
    for (const job of jobs) {
      it(`${job.test} seed ${job.seed}`, async () => {
        const build = await project.build(project.bench(name), project.test(job.test).variant);
        const directory = join(project.root, 'build', 'mocha', job.test, `${job.seed}`);
        const result = await worker.run({ root: project.root, job, build, directory }, TIME_LIMIT_SECONDS);
        if (result.status !== 'passed')
          throw new Error(`${failureText(result)}\nreplay: ${replayCommand(result)}`);
      });
    }
  });
}
