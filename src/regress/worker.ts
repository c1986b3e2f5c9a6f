// A process that runs one job after another for a regression, which can kill it when a run hangs.
import { Console } from 'node:console';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import type { RunResult } from '../report/results';
import { errorResult, execute } from './execute';
import { forgetModules } from './modules';
import { Project } from './project';
import { RUN_FILES } from './store';
import { TimingProbe } from './timing-probe';
import type { Assignment } from './worker-process';

async function work(assignment: Assignment): Promise<RunResult> {
  const { root, job, build, directory, verbosity, timingUntil, overrides } = assignment;
  const bench = new Project(root).benchOf(job.test);
  const log = new Writable({
    write(text: Buffer, _encoding, done) {
      appendFileSync(join(directory, RUN_FILES.log), text);
      done();
    },
  });
  const ownConsole = console;
  globalThis.console = new Console(log);
  try {
    const probe = timingUntil === undefined ? undefined : new TimingProbe(build.ports, timingUntil);
    const options = { seed: job.seed, directory, verbosity, observe: probe?.attach };
    const { result } = await execute(bench, { ...bench.test(job.test), ...overrides }, build, options);
    return probe ? { ...result, timing: probe.timing() } : result;
  } finally {
    globalThis.console = ownConsole;
    forgetModules(bench.file);
  }
}

process.on('message', (assignment: Assignment) => {
  void work(assignment)
    .catch((error: unknown) => errorResult(assignment.job, error))
    .then((result) => process.send?.(result));
});
process.on('disconnect', () => process.exit());
