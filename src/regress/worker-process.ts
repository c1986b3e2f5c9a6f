import { type ChildProcess, spawn } from 'node:child_process';
import type { Build } from '../cosim/build/build';
import { findProgram } from '../cosim/build/tools';
import { packageFile } from '../cosim/package-files';
import type { RunResult } from '../report/results';
import { errorResult } from './execute';
import type { Job } from './plan';

const OUTPUT_KEPT = 2000;
/** Each run compiles the user's modules anew; starting afresh now and then bounds what that leaves behind. */
const RUNS_PER_PROCESS = 100;

/** How the message of such a run begins. */
export const WALL_CLOCK_LIMIT = 'the run was stopped at the wall-clock limit';

export interface Assignment {
  root: string;
  job: Job;
  build: Build;
  directory: string;
  verbosity?: string;
  /** Records the ports up to this time, and adds them to the result as `timing`. */
  timingUntil?: number;
  /** In place of the test's own. */
  overrides?: { plusargs?: string[]; maxCycles?: number };
}

/** The regression's handle on a worker, which it starts when needed and replaces when it dies. */
export class WorkerProcess {
  private child?: ChildProcess;
  private ended: Promise<string> = Promise.resolve('');
  private output = '';
  private runs = 0;

  /** Always gives a result. The time limit is kept here, outside the run, so that no loop in it can escape. */
  async run(assignment: Assignment, limitSeconds: number): Promise<RunResult> {
    if (++this.runs % RUNS_PER_PROCESS === 0) await this.close();
    const child = this.start();
    const started = performance.now();
    let timedOut = false;
    const timer = setTimeout(() => {
      timedOut = true;
      this.kill();
    }, limitSeconds * 1000);
    this.output = '';
    const answer = await new Promise<RunResult | undefined>((resolve) => {
      const onClose = (): void => resolve(undefined);
      child.once('close', onClose).once('message', (result: RunResult) => {
        child.off('close', onClose);
        resolve(result);
      });
      child.send(assignment, () => undefined); // A failure to send shows as the process's end.
    });
    clearTimeout(timer);
    if (answer) return answer;
    const cause = timedOut
      ? `${WALL_CLOCK_LIMIT} of ${limitSeconds} s: an endless loop in the testbench or the RTL?`
      : `the testbench's process ${await this.ended}\n${this.output}`.trim();
    return errorResult(assignment.job, cause, (performance.now() - started) / 1000);
  }

  /** Starts the process if it is not running. */
  private start(): ChildProcess {
    if (this.child) return this.child;
    const node = [process.execPath, ...process.execArgv, packageFile('bin/worker.js')];
    // A worker in an endless loop cannot notice its parent's death, so the kernel is asked to kill it then.
    const setpriv = findProgram('setpriv');
    const [program, ...args] = setpriv ? [setpriv, '--pdeathsig', 'KILL', ...node] : node;
    // In a group of its own, it is spared a terminal's Ctrl-C, which would pass for a crash.
    const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'pipe', 'ipc'], detached: true });
    child.stderr
      ?.setEncoding('utf8')
      .on('data', (text: string) => (this.output = (this.output + text).slice(-OUTPUT_KEPT)));
    this.ended = new Promise((resolve) => {
      child.on('error', (error) => (this.output += error.message));
      child.on('exit', () => (this.child = undefined));
      child.on('exit', (code, signal) =>
        resolve(signal ? `was killed by ${signal}` : `exited with status ${code}`),
      );
    });
    return (this.child = child);
  }

  /** Kills the worker, its simulator and whatever else it started. */
  kill(): void {
    if (this.child?.pid !== undefined) process.kill(-this.child.pid, 'SIGKILL');
  }

  async close(): Promise<void> {
    if (this.child?.connected) this.child.disconnect();
    await this.ended;
  }
}
