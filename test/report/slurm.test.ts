import assert from 'node:assert/strict';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { analyseCoverage } from '../../src/coverage/analyse';
import { conclude, coverageRuns } from '../../src/regress/conclude';
import { launchLocally } from '../../src/regress/launcher';
import { jobsOf, selectTests } from '../../src/regress/plan';
import { Project } from '../../src/regress/project';
import { runMissing } from '../../src/regress/regression';
import { launchOnSlurm } from '../../src/regress/slurm/launcher';
import { RegressionStore } from '../../src/regress/store';
import { ScratchProject } from '../support/project';
import { eventually, isAlive, writeFiles } from '../support/system';
import { SlurmCluster } from './slurm-cluster';

describe('a regression on Slurm', () => {
  let cluster, scratch, project, environment;
  before(async () => {
    cluster = new SlurmCluster();
    await cluster.start();
    scratch = new ScratchProject(join(__dirname, '../regress/fixtures/project'));
    scratch.edit('tb/sum/bench.ts', "'holding', ''", "'holding', `${process.pid}`");
    Object.assign(scratch.options.env, cluster.env);
    environment = process.env;
    process.env = scratch.options.env;
    project = new Project(scratch.root);
  });
  after(async () => {
    if (environment) process.env = environment;
    await cluster.stop();
  });

  const plan = (test, seeds) => {
    const jobs = jobsOf(selectTests(project, { tests: [test] }), 'smoke', 7, seeds);
    return RegressionStore.create(project.root, { suite: 'smoke', seed: 7, sources: {}, jobs });
  };
  const run = (store, launcher, signal = new AbortController().signal) =>
    runMissing(project, store, { launcher, jobs: 1, timeLimit: 600, signal });

  /** The process of the run that loops for ever, once it does. */
  async function heldWorker() {
    await eventually(() => existsSync(scratch.path('holding')) && scratch.read('holding') !== '');
    const pid = Number(scratch.read('holding'));
    rmSync(scratch.path('holding'));
    return pid;
  }

  it('has its daemons on loopback only', () =>
    assert.deepEqual(cluster.listeners(), ['0100007F', '0100007F']));

  it('gives the digests and the merged coverage of a local one', async () => {
    const flags = ['--test', 'add', '--seeds', '2', '--seed', '7', '--launcher', 'slurm', '-j', '2'];
    const { status, output } = await scratch.start('regress', ...flags).ended;
    assert.equal(status, 0, output);
    assert.match(output, /submitted Slurm job \d+, an array of 2[^]*2 passed, 0 failed/);
    const remote = RegressionStore.open(project.root);
    const local = plan('add', 2);
    await run(local, launchLocally);
    conclude(project.root, local);
    const outcome = (store) => {
      const { runs } = store.results();
      const coverage = analyseCoverage({ root: project.root, runs: coverageRuns(store, runs) });
      assert.equal(coverage.benches[0].figures.line.percent, 100);
      return { runs: runs.map(({ seconds, ...same }) => same), coverage };
    };
    assert.deepEqual(outcome(remote), outcome(local));
    assert.deepEqual(
      readdirSync(remote.directory).sort(),
      [...readdirSync(local.directory)].filter((name) => name !== 'owner').sort(),
    );
  });

  it('cancels its array when interrupted, and leaves the runs to be resumed', async () => {
    const [store, interruption] = [plan('held', 3), new AbortController()];
    const ended = run(store, launchOnSlurm, interruption.signal);
    const worker = await heldWorker();
    assert.equal(cluster.queue().length, 3);
    interruption.abort();
    await ended;
    assert.deepEqual(cluster.queue(), []);
    await eventually(() => !isAlive(worker));
    assert.deepEqual(
      store.plan().jobs.map((job) => store.result(job)),
      [undefined, undefined, undefined],
    );
  });

  it('cancels the array of a regression that was killed, when that is resumed', async () => {
    const { child, ended } = scratch.start('regress', '--test', 'held', '--launcher', 'slurm');
    const worker = await heldWorker();
    child.kill('SIGKILL');
    await ended;
    assert.equal(cluster.queue().length, 1);
    writeFiles(scratch.root, { release: '' });
    const store = RegressionStore.open(project.root);
    await run(store, launchOnSlurm);
    for (const name of ['release', 'holding']) rmSync(scratch.path(name));
    assert.equal(conclude(project.root, store).results.passed, true);
    await eventually(() => !isAlive(worker));
  });

  it('reports as lost the runs of tasks that Slurm ended, running or waiting', async () => {
    const store = plan('held', 2);
    const ended = run(store, launchOnSlurm);
    await heldWorker();
    cluster.command('scancel', cluster.queue()[0].split('_')[0]);
    await ended;
    const { results } = conclude(project.root, store);
    assert.equal(results.passed, false);
    for (const [task, { status, failure }] of results.runs.entries()) {
      assert.deepEqual([status, failure.signature], ['error', 'lost by Slurm']);
      assert.match(
        failure.message,
        new RegExp(`^Slurm job \\d+_${task} (ended as CANCELLED|left the queue) before`),
      );
    }
  });

  it("passes on sbatch's refusal, and names a command that is missing", async () => {
    process.env = { ...scratch.options.env, SBATCH_PARTITION: 'absent' };
    await assert.rejects(
      run(plan('add', 1), launchOnSlurm),
      /sbatch failed: .*invalid partition specified: absent/,
    );
    process.env = { ...scratch.options.env, PATH: scratch.root };
    await assert.rejects(
      run(plan('add', 1), launchOnSlurm),
      /the slurm launcher needs squeue, which is not on PATH/,
    );
  });
});
