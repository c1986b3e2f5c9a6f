import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../../cosim/text-file';
import { readStored, type RunResult, runResultSchema, storedText } from '../../report/results';
import type { Assignment } from '../worker-process';

const LOG_KEPT = 2000;

/** What one task of the array is to do. */
export interface TaskOrder {
  timeLimit: number;
  runs: { index: number; assignment: Assignment }[];
}

/** The folder, on a file system that all nodes share, through which a regression and its tasks talk. */
export class Spool {
  constructor(readonly directory: string) {}

  static create(parent: string, orders: readonly TaskOrder[]): Spool {
    const spool = new Spool(mkdtempSync(join(parent, 'slurm-')));
    mkdirSync(spool.path('done'));
    orders.forEach((order, task) => writeFileSync(spool.path(`${task}.json`), JSON.stringify(order)));
    return spool;
  }

  order(task: number): TaskOrder {
    return JSON.parse(readFileSync(this.path(`${task}.json`), 'utf8')) as TaskOrder;
  }

  post(index: number, result: RunResult): void {
    writeFileAtomically(this.path(`done/${index}`), storedText(result));
  }

  /** The runs whose results wait to be taken. */
  posted(): number[] {
    // An NFS client lists a folder from its cache until it changes the folder itself.
    writeFileSync(this.path('done/look'), '');
    rmSync(this.path('done/look'));
    return readdirSync(this.path('done')).map(Number).filter(Number.isInteger);
  }

  take(index: number): RunResult {
    try {
      return readStored(this.path(`done/${index}`), runResultSchema);
    } finally {
      rmSync(this.path(`done/${index}`));
    }
  }

  logTail(task: number): string {
    const path = this.path(`${task}.log`);
    return existsSync(path) ? readFileSync(path, 'utf8').slice(-LOG_KEPT) : '';
  }

  remove(): void {
    rmSync(this.directory, { recursive: true, force: true, maxRetries: 3 });
  }

  private path(name: string): string {
    return join(this.directory, name);
  }
}
