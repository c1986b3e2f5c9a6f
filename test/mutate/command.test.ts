import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { findProgram } from '../../src/cosim/build/tools';
import { mutate } from '../../src/mutate/mutate';
import { launchLocally } from '../../src/regress/launcher';
import { Project } from '../../src/regress/project';
import { launchOnSlurm } from '../../src/regress/slurm/launcher';
import { scoreOf } from '../../src/report/mutation-score';
import { SlurmCluster } from '../report/slurm-cluster';
import { ScratchProject } from '../support/project';
import { root } from '../support/simulate';
import { currentVerilator } from '../support/verilator';

const FIXTURE = join(__dirname, 'fixtures/project');
const OPTIONS = ['--jobs', '1', '--link', 'zeromq'];
const JOURNAL = 'build/mutate/counter/journal.jsonl';
const RESULTS = 'build/mutate/counter/results.json';

/** In this process, which has loaded the parser already. */
async function mutateHere(scratch, launcher = launchLocally, variables = {}) {
  const environment = process.env;
  process.env = { ...scratch.options.env, ...variables };
  try {
    const project = new Project(scratch.root);
    return await mutate(project, project.bench('counter'), {
      launcher,
      jobs: 1,
      timeLimit: 600,
      signal: new AbortController().signal,
      suite: 'full',
      seed: 1,
      mutants: 300,
      tries: 12,
    });
  } finally {
    process.env = environment;
  }
}

describe('tsuvm mutate', () => {
  let project, source, interrupted, resumed, mutants;
  const find = (line, to) => mutants.find((mutant) => mutant.line === line && mutant.diff.to === to);

  before(async () => {
    project = new ScratchProject(FIXTURE);
    source = project.read('hdl/counter.sv');
    const { child, ended } = project.start('mutate', ...OPTIONS);
    child.stdout.on('data', (text) => `${text}`.includes('runs of mutants, try 1') && child.kill('SIGINT'));
    interrupted = await ended;
    resumed = project.tsuvm('mutate', ...OPTIONS, '--min-raw', '90');
    ({ mutants } = JSON.parse(project.read(RESULTS)));
  });

  it('goes on after Ctrl-C without repeating a run', () => {
    assert.equal(interrupted.status, 130, interrupted.output);
    assert.match(resumed.output, /resuming after \d+ runs/);
    assert.doesNotMatch(resumed.output, /runs with no mutant\n/);
  });

  it('tells each fate from the others, and leaves the source alone', () => {
    const fates = [
      find(17, "count_o - 8'(copies[0])"),
      find(15, "1'b1"),
      find(22, "'0"),
      find(23, "'0"),
      find(16, "1'b0"),
      find(16, ';'),
    ];
    assert.deepEqual(
      fates.map(({ status }) => status),
      ['killed', 'killed', 'timeout', 'survived', 'unreached', 'waived'],
    );
    assert.equal(project.read('hdl/counter.sv'), source);
  });

  it('stops at the first kill, tries a survivor in every run, and an unreached mutant in none', () => {
    assert.deepEqual(
      [find(15, "1'b1"), find(23, "'0"), find(16, "1'b0")].map(({ tried }) => tried),
      [1, 2, 0],
    );
    assert.match(find(15, "1'b1").killedBy.message, /the count/);
  });

  it('leaves out the mutants that Verilator refuses', () => {
    assert.match(resumed.output, /Verilator refuses the mutants at hdl\/counter.sv:21,/);
    assert.equal(find(21, "'0"), undefined);
  });

  it('prints survivors as diffs and both scores, and fails below a goal', () => {
    assert.match(
      resumed.output,
      /counter.sv:23: survived.*\n {2}- assign odd_o {3}= count_o\[0\];\n {2}\+ assign odd_o {3}= '0;/,
    );
    assert.match(resumed.output, /2 were compared with the original.*\nscore 70.0% raw, 77.7% after waivers/);
    assert.equal(resumed.status, 1);
  });

  it("writes a page with the modules and the diffs, which a later regression's report links to the source", async () => {
    const { status, output } = project.tsuvm('regress', '--test', 'small', '--no-toggle', ...OPTIONS);
    assert.equal(status, 0, output);
    const executablePath = process.env.CHROMIUM ?? findProgram('chromium') ?? findProgram('google-chrome');
    const browser = await chromium.launch({ executablePath, timeout: 0 });
    try {
      const page = await browser.newPage();
      page.setDefaultTimeout(0);
      for (const folder of [project.path('build/mutate/counter'), project.latest]) {
        await page.goto(pathToFileURL(join(folder, 'report/index.html')).href);
        await page.locator('nav a', { hasText: 'Mutation' }).click();
        await page.locator('h1', { hasText: 'Mutation scores' }).waitFor();
        await page.locator('td a', { hasText: 'counter' }).click();
        await page.locator('.diff').first().waitFor();
        assert.equal(await page.locator('h1').innerText(), 'Mutants: 70.0% raw, 77.7% after waivers');
        assert.match(
          await page.locator('tr:has(.diff)').first().innerText(),
          /survived[^]*counter.sv:23[^]*\+ assign odd_o += '0;/,
        );
      }
      await page.locator('a', { hasText: 'counter.sv:23' }).click();
      await page.locator('h1', { hasText: 'counter.sv' }).waitFor();
      assert.match(await page.locator('main').innerText(), /assign odd_o += count_o\[0\];/);
    } finally {
      await browser.close();
    }
  });

  it('gives each mutant the same fate on the current Verilator', () => {
    const current = new ScratchProject(FIXTURE);
    current.options.env.VERILATOR = currentVerilator();
    const { status, output } = current.tsuvm('mutate', '--jobs', '1');
    assert.equal(status, 0, output);
    const fates = (list) => list.map(({ id, status, reaching }) => [id, status, reaching]);
    assert.deepEqual(fates(JSON.parse(current.read(RESULTS)).mutants), fates(mutants));
  });

  it('gets the same from Slurm, for a run with no mutant and for one with', async () => {
    const forgotten = new RegExp(
      `^{"subject":"(none","test":"counter/small|${find(22, "'0").id})".*\n`,
      'gm',
    );
    const journal = project.read(JOURNAL);
    assert.equal(journal.match(forgotten).length, 2);
    writeFileSync(project.path(JOURNAL), journal.replace(forgotten, ''));
    const cluster = new SlurmCluster();
    try {
      await cluster.start();
      const { results } = await mutateHere(project, launchOnSlurm, cluster.env);
      assert.deepEqual(JSON.parse(JSON.stringify(results.mutants)), mutants);
    } finally {
      await cluster.stop();
    }
  });

  it('takes a killed simulator for no verdict', async () => {
    const { id } = mutants.find(({ status }) => status === 'killed');
    const journal = project.read(JOURNAL);
    writeFileSync(project.path(JOURNAL), journal.replace(new RegExp(`^{"subject":"${id}".*\n`, 'gm'), ''));
    const failure = { message: 'the simulator was killed by SIGKILL' };
    const unlucky = (batch) =>
      launchLocally({
        ...batch,
        onResult: (result, assignment) =>
          batch.onResult(result.failure ? { ...result, status: 'error', failure } : result, assignment),
      });
    const { results } = await mutateHere(project, unlucky);
    writeFileSync(project.path(JOURNAL), journal);
    assert.equal(results.mutants.find((mutant) => mutant.id === id).status, 'survived');
    assert.match(results.problems[0], /has no verdict from .* killed by SIGKILL/);
  });

  it('does not let a waiver cover a mutant that a test kills', async () => {
    const waiver = {
      file: 'hdl/counter.sv',
      line: "if (!rst_ni) count_o <= '0;",
      from: "'0",
      to: "1'b1",
      reason: 'A guess.',
    };
    appendFileSync(project.path('coverage/counter/equivalents.yaml'), `- ${JSON.stringify(waiver)}\n`);
    const { results } = await mutateHere(project);
    assert.match(
      results.problems[0],
      /equivalents.yaml:6: counter\/\w+ kills this mutant, so it is not equivalent/,
    );
    assert.equal(scoreOf(results.mutants).waived, 1);
  });

  it("gives no score if the copy's digest is not the original's", async () => {
    writeFileSync(project.path(JOURNAL), project.read(JOURNAL).replace(/("original".*"digest":")\w/g, '$1x'));
    await assert.rejects(mutateHere(project), /with no mutant selected, .* but on the original design x/);
  });

  it('starts again when the bench has changed, and gives no score if it fails by itself', async () => {
    project.edit('tb/counter/bench.ts', 'sum += step', 'sum -= step');
    await assert.rejects(mutateHere(project), /does not pass with no mutant/);
    assert.equal(existsSync(project.path(RESULTS)), false);
  });
});

describe('planted bugs', () => {
  it('are each reported as caught or missed', () => {
    const project = new ScratchProject(FIXTURE);
    const { status, output } = project.tsuvm('bugs', ...OPTIONS);
    assert.match(
      output,
      /MISSED even: tried in 2 .*\ncaught narrow-step: counter\/large .*the count.*\n1 of 2 bugs caught/,
    );
    assert.equal(status, 1);
  });

  it('make a tour of failure, replay, shrinking and the report', () => {
    const project = new ScratchProject(FIXTURE);
    const command = ['-C', 'tsuvm-source', '-r', 'tsx/cjs', join(root, 'scripts/demo.js'), 'narrow-step'];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, {
      ...project.options,
      encoding: 'utf8',
    });
    assert.equal(status, 0, stdout + stderr);
    assert.match(stdout, /FAIL {2}counter\/large[^]*matches the recorded one[^]*\$ tsuvm shrink/);
    assert.ok(existsSync(project.path(stdout.trimEnd().split('\n').at(-1))));
    assert.doesNotMatch(project.read('hdl/counter.sv'), /\[2:0\]/);
  });
});
