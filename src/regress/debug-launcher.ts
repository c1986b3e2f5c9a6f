// Runs tests where a debugger can follow them: in this process, one at a time, with no wall-clock limit.
import { open, url } from 'node:inspector';
import type { BenchTest } from './bench';
import { errorResult, execute } from './execute';
import type { Launcher } from './launcher';
import { forgetModules } from './modules';
import { Project } from './project';

/** As under `node --inspect`, or in an editor's debug terminal. */
export const isUnderDebugger = (): boolean => url() !== undefined;

/** Listens on loopback alone, as whoever attaches can run any code. */
export function waitForDebugger(port: number): void {
  if (isUnderDebugger()) return;
  console.log('waiting for a debugger: attach your editor, or open chrome://inspect');
  open(port, '127.0.0.1', true);
}

function pausing(test: BenchTest): BenchTest {
  return {
    ...test,
    run(root) {
      // eslint-disable-next-line no-debugger
      debugger; // The bench is loaded. Set breakpoints and go on, or step into the test.
      return test.run(root);
    },
  };
}

export function debugLauncher(pauseBeforeEach: boolean): Launcher {
  return async (launch) => {
    // A failure is not repeated for the report's timing diagram, as it would stop at every breakpoint again.
    const runs = launch.assignments.filter(({ timingUntil }) => timingUntil === undefined);
    for (const assignment of runs) {
      const { root, job, build, directory, verbosity } = assignment;
      if (launch.signal.aborted) return;
      const bench = new Project(root).benchOf(job.test);
      const test = bench.test(job.test);
      const options = { seed: job.seed, directory, verbosity, onLog: console.log };
      const result = await execute(bench, pauseBeforeEach ? pausing(test) : test, build, options).then(
        (run) => run.result,
        (error: unknown) => errorResult(job, error),
      );
      forgetModules(bench.file);
      if (!launch.signal.aborted) launch.onResult(result, assignment);
    }
  };
}
