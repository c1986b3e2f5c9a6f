// Slurm's commands, run with no shell.
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { errorCode, InputError } from '../../cosim/errors';

/** The same for every job: paths reach it as arguments, never as its text. */
const SCRIPT = '#!/bin/sh\nlog="$1/$SLURM_ARRAY_TASK_ID.log"\nshift\nexec "$@" >"$log" 2>&1\n';
const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT)$/;

export interface TaskState {
  job: string;
  task: number;
  state: string;
  reason: string;
  ended: boolean;
}

export interface ArrayRequest {
  name: string;
  tasks: number;
  atOnce: number;
  workingDirectory: string;
  /** Gets each task's output, as `<task>.log`. */
  logDirectory: string;
  command: readonly string[];
}

function slurm(program: string, args: readonly string[]): Promise<string> {
  // Defaults that people set for their own squeue and scancel would hide tasks, which would pass for lost.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)),
  );
  return new Promise((resolve, reject) => {
    execFile(program, args, { env, maxBuffer: 2 ** 26 }, (error, output, complaint) => {
      if (!error) resolve(output);
      else if (errorCode(error) === 'ENOENT')
        reject(new InputError(`the slurm launcher needs ${program}, which is not on PATH`));
      else reject(new InputError(`${program} failed: ${complaint.trim() || error.message}`));
    });
  });
}

const own = (name: string): string[] => [`--name=${name}`, `--user=${userInfo().uid}`];

/** Returns the job's id. */
export async function submitArray(request: ArrayRequest): Promise<string> {
  const script = join(request.logDirectory, 'task.sh');
  writeFileSync(script, SCRIPT);
  const output = await slurm('sbatch', [
    '--parsable',
    '--no-requeue',
    '--export=ALL',
    '--output=/dev/null',
    `--job-name=${request.name}`,
    `--array=0-${request.tasks - 1}%${request.atOnce}`,
    `--chdir=${request.workingDirectory}`,
    script,
    request.logDirectory,
    ...request.command,
  ]);
  const id = /^(\d+)(;.*)?$/m.exec(output)?.[1];
  if (id === undefined) throw new InputError(`sbatch gave no job id: ${output.trim()}`);
  return id;
}

/** The tasks of this user's jobs of that name. Slurm forgets a task some minutes after its end. */
export async function taskStates(name: string): Promise<TaskState[]> {
  const output = await slurm('squeue', [
    ...own(name),
    '--noheader',
    '--array',
    '--states=all',
    '--format=%F|%K|%T|%r',
  ]);
  return output
    .split('\n')
    .filter(Boolean)
    .flatMap((line) => {
      const [job, tasks, state, reason] = line.split('|');
      return taskNumbers(tasks).map((task) => ({ job, task, state, reason, ended: ENDED.test(state) }));
    });
}

/** Tasks that ended before they began can stay one record, such as `2,5-7%4`. */
function taskNumbers(list: string): number[] {
  return list
    .split('%')[0]
    .split(',')
    .flatMap((range) => {
      const [first, last = first] = range.split('-').map(Number);
      return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
    });
}

export async function cancelJobs(name: string): Promise<void> {
  await slurm('scancel', ['--quiet', ...own(name)]);
}
