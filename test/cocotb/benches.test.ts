import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describeBench } from 'tsuvm/mocha';
import { cacheDirectory } from '../../src/cosim/build/cache';
import { readHints } from '../../src/init/hdl-hints';
import { jobsOf } from '../../src/regress/plan';
import { Project } from '../../src/regress/project';
import { runTest } from '../../src/uvm/run';
import { RamEnv } from '../../tb/wishbone-ram/env';
import { examplesProject } from '../package/examples';
import { ScratchProject } from '../support/project';
import { root, simulator } from '../support/simulate';

describe('benches on other simulators', () => {
  // The examples are projects of their own, and would each have a cache.
  const ownCache = process.env.TSUVM_CACHE;
  before(() => (process.env.TSUVM_CACHE = cacheDirectory(root)));
  after(() =>
    ownCache === undefined ? delete process.env.TSUVM_CACHE : (process.env.TSUVM_CACHE = ownCache),
  );

  for (const [folder, name] of [
    ['.', 'wishbone-ram'],
    ['examples', 'fifo'],
    ['examples', 'router'],
  ]) {
    const projects = ['verilator', 'icarus'].map(
      (simulator) => new Project(join(root, folder), { simulator }),
    );
    const bench = projects[0].bench(name);
    for (const { test: testName, seed } of jobsOf(
      bench.tests.filter(({ suites }) => suites.smoke),
      'smoke',
      1,
      1,
    )) {
      it(`${testName} gives the same digest on Verilator and Icarus`, async () => {
        const test = bench.test(testName);
        const outcomes = [];
        for (const project of projects) {
          const build = await project.build(bench, test.variant);
          assert.equal(build.simulator, project.simulator);
          const { failure, digest, transactions, time, coverage } = await runTest(build, test, { seed });
          assert.equal(failure, undefined);
          outcomes.push({ digest, transactions, time, coverage });
        }
        assert.ok(outcomes[0].transactions > 0);
        assert.deepEqual(outcomes[1], outcomes[0]);
      });
    }
  }

  it('the Wishbone agent minds X only in the lanes that are read', async () => {
    const ram = simulator(
      { top: 'wishbone_ram', sources: ['hdl/wishbone_ram/wishbone_ram.sv'], simulator: 'icarus' },
      root,
    );
    let read;
    await ram.fails('failed', /X or Z at \d+ns: wb_dat_o is x{24}01011010, and was read/, async (test) => {
      const env = test.create(RamEnv, 'env', { dut: test.dut });
      test.sim.clock(test.dut.clk_i, '10ns');
      await env.reset();
      await env.master.start(async (seq) => {
        await seq.request({ address: 8, write: true, data: 0x5a, select: 1 });
        read = (await seq.request({ address: 8, write: false, select: 1 })).data;
        await seq.request({ address: 8, write: false, select: 3 });
      });
    });
    assert.deepEqual(read, [0x5a]);
  });

  describeBench('gcd', { root: join(root, 'examples/vhdl') });
});

describe('the command line, on other simulators', () => {
  it('catches a register without a reset on Icarus, and keeps to Icarus in replay and shrink', () => {
    const project = examplesProject();
    project.edit('rtl/fifo.sv', "read_q <= '0;", '');
    const cause = /X or Z at 15ns: out_valid_o is x/;
    const regression = project.tsuvm('regress', '--simulator', 'icarus', '--test', 'fifo/fast-reader');
    assert.equal(regression.status, 1);
    assert.match(regression.output, /note: icarus gathers no line, branch or toggle coverage[^]*FAIL/);
    assert.match(regression.output, cause);
    assert.match(
      regression.output,
      /npx tsuvm replay --test fifo\/fast-reader --seed \d+ --simulator icarus/,
    );
    assert.match(project.read('build/types/fifo.d.ts'), /"in_data_i": \S*Input/);
    const [{ test, seed, simulator }] = project.results().runs;
    assert.equal(simulator, 'icarus');
    assert.match(project.read(`build/regress/latest/runs/${test}/${seed}/timing.json`), /"x"/);

    const run = ['--test', test, '--seed', `${seed}`];
    const replay = project.tsuvm('replay', ...run);
    assert.match(replay.output, cause);
    assert.match(replay.output, /matches the recorded one/);
    assert.ok(existsSync(project.path(`build/replay/${test}/${seed}/waves.fst`)));

    const shrink = project.tsuvm('shrink', ...run);
    assert.match(shrink.output, /held to: out_valid_o is X or Z[^]*--stimulus \S+ --simulator icarus/);
  });

  it("finds a VHDL design's clocks and resets by their use", () => {
    const { clocks, asynchronous, testedLow } = readHints('Top', [
      `architecture rtl of TOP is begin
        process (all) begin if (Clear = '0') then q <= '0'; elsif Tick'event and Tick = '1' then q <= d; end if; end process;
        -- if rising_edge(unused) then
        process (tock) begin if falling_edge(tock) then if not init then r <= '0'; end if; end if; end process;
      end;`,
    ]);
    assert.deepEqual(
      [[...clocks], [...asynchronous], [...testedLow]],
      [['tick', 'tock'], [['clear', true]], [['init', true]]],
    );
  });

  it('writes a bench for a VHDL design, which passes', () => {
    const project = new ScratchProject();
    cpSync(join(root, 'examples/vhdl/rtl'), project.root, { recursive: true });
    const { output } = project.tsuvm('init', '--top', 'gcd', '-G', 'WIDTH=5', 'gcd.vhd');
    assert.match(output, /clock +clk_i[^]*reset +rst_i, active high[^]*StreamSource[^]*StreamSink/);
    assert.match(project.read('build/types/gcd.d.ts'), /5 bits \*\/\s+readonly "in_a_i": \S*Input/);
    const regression = project.tsuvm('regress');
    assert.match(regression.output, /note: ghdl [^]*1 passed, 0 failed/);
  });
});
