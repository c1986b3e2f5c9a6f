import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildDesign } from '../../src/cosim/build/build';
import { cacheDirectory } from '../../src/cosim/build/cache';
import { runTest } from '../../src/uvm/run';
import { root } from '../support/simulate';
import { scratchDirectory, writeFiles } from '../support/system';

const source =
  'module answer #(parameter int P = 0) (output int value_o);\n`include "value.svh"\nendmodule\n';
const design = { top: 'answer', sources: ['answer.sv'], includeDirs: ['first', 'second'] };

async function valueOf(build) {
  let value;
  await runTest(
    build,
    { run: async ({ sim, dut }) => (await sim.settled(), (value = dut.value_o.value)) },
    { seed: 1 },
  );
  return value;
}

describe('the build cache', () => {
  let directory, builds;
  const build = (changes) =>
    buildDesign({ ...design, ...changes }, { root: directory, directory, onBuild: () => builds++ });
  const ownCache = process.env.TSUVM_CACHE;

  before(() => {
    process.env.TSUVM_CACHE = cacheDirectory(root); // Shares the runtime's objects.
    // A value that no earlier test run has left in the cache.
    directory = scratchDirectory({
      'answer.sv': `${source}// ${process.hrtime.bigint()}\n`,
      'second/value.svh': 'assign value_o = P + 1;',
    });
  });
  beforeEach(() => (builds = 0));
  after(() =>
    ownCache === undefined ? delete process.env.TSUVM_CACHE : (process.env.TSUVM_CACHE = ownCache),
  );

  it('gives two builds at once one working simulator, and then finds it', async () => {
    const [a, b] = await Promise.all([build(), build()]);
    assert.equal(a.executable, b.executable);
    assert.equal(await valueOf(a), 1);
    builds = 0;
    writeFiles(directory, { 'second/value.svh': 'assign value_o = P + 1;' });
    assert.equal((await build()).executable, a.executable);
    assert.equal(builds, 0);
  });

  it('fails on an error instead of using the old simulator, and finds that again after an undo', async () => {
    await build();
    writeFiles(directory, { 'second/value.svh': 'assign value_o = ;' });
    await assert.rejects(build(), /Verilator cannot build answer:\n%Error: second\/value.svh:1/);
    writeFiles(directory, { 'second/value.svh': 'assign value_o = P + 1;' });
    builds = 0;
    assert.ok(existsSync((await build()).executable));
    assert.equal(builds, 0);
  });

  it('builds again for a parameter, a changed include file, and one that hides another', async () => {
    assert.equal(await valueOf(await build({ parameters: { P: 10 } })), 11);
    writeFiles(directory, { 'second/value.svh': 'assign value_o = 2;' });
    assert.equal(await valueOf(await build()), 2);
    writeFiles(directory, { 'first/value.svh': 'assign value_o = 3;' });
    assert.equal(await valueOf(await build()), 3);
  });

  it('names a source that is missing', () =>
    assert.rejects(
      build({ sources: ['other.sv'] }),
      new RegExp(`there is no ${join(directory, 'other.sv')}`),
    ));
});
