// One task of a Slurm job array: it does its share of the runs, one after another, on a compute node.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeFileAtomically } from '../../cosim/text-file';
import { storedText } from '../../report/results';
import { RUN_FILES } from '../store';
import { WorkerProcess } from '../worker-process';
import { Spool } from './spool';

const SIGNAL_SPREAD_MS = 1000;

async function work(spool: Spool, task: number): Promise<void> {
  const { runs, timeLimit } = spool.order(task);
  const worker = new WorkerProcess();
  for (const { index, assignment } of runs) {
    const result = await worker.run(assignment, timeLimit);
    // Slurm's signal may reach the worker or its simulator before this process, and a cancelled run has no result.
    if (result.status === 'error') await sleep(SIGNAL_SPREAD_MS);
    // Stored here too, so that the run is kept if the regression's own process has died.
    writeFileAtomically(join(assignment.directory, RUN_FILES.result), storedText(result));
    spool.post(index, result);
  }
  await worker.close();
}

void work(new Spool(process.argv[2]), Number(process.env.SLURM_ARRAY_TASK_ID));
