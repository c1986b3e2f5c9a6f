import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { wishboneSources } from 'tsuvm/wishbone';
import { buildDesign, readDesign } from '../../src/cosim/build/build';
import { launch } from '../../src/cosim/launch';
import { Op, PROTOCOL, Status } from '../../src/cosim/protocol';
import { Reply } from '../../src/cosim/reply';
import { runTest } from '../../src/uvm/run';
import { ghdlProbe, icarusProbe, probeSimulator, root, simulator, startProbe } from '../support/simulate';
import { childPids, descendantPids, eventually, isAlive, scratchDirectory } from '../support/system';

const fixtures = join(__dirname, 'fixtures');
const HABITS = {
  top: 'habits',
  sources: ['habits.sv'],
  simulator: 'icarus',
  defines: { GREETING: '"good day"' },
  parameters: { WIDTH: 6 },
  internals: { 'g[*].unit.sum': 'read' },
};
const KINDS = {
  top: 'Kinds',
  sources: ['kinds.vhd'],
  parameters: { WIDTH: 3 },
  internals: { 'inner.*': 'read' },
};
const habits = simulator(HABITS, fixtures);
const kinds = simulator(KINDS, fixtures);

const shapes = ({ ports }) =>
  ports.map(({ name, width, signed, direction }) => `${direction} ${name} ${signed ? 's' : 'u'}${width}`);
const wavesIn = (path) => execFileSync('fst2vcd', [path], { encoding: 'utf8' });

async function withEnvironment(settings, body) {
  const saved = { ...process.env };
  Object.assign(process.env, settings);
  try {
    return await body();
  } finally {
    for (const name of Object.keys(settings)) delete process.env[name];
    Object.assign(process.env, saved);
  }
}

/** The processes that have been started since, with their children. */
function processWatcher() {
  const before = childPids();
  return () => childPids().flatMap((pid) => (before.includes(pid) ? [] : [pid, ...descendantPids(pid)]));
}

describe('Icarus', () => {
  it('runs delays, a clock of its own, initial and final blocks, signed ports and internals', async () => {
    const { log } = await habits.passes(async ({ sim, dut }) => {
      dut.rst_ni.value = 0;
      dut.d_i.value = -29;
      await sim.timer('1ns');
      assert.deepEqual([dut.ticks_o.value, dut.negated_o.value], [0, 29]);
      assert.deepEqual([dut['g[0].unit.sum'].value, dut['g[1].unit.sum'].value], [3, -4]);
      dut.rst_ni.value = 1;
      await dut.own_clk_o.cycles(3);
      assert.deepEqual([sim.now, dut.ticks_o.value, dut.released_o.bits], [15_000, 2, '10zz']);
      dut['odd.name'].value = 1;
      await dut.late_o.until(1);
      assert.equal(sim.now, 17_000);
    });
    assert.deepEqual(
      log.map((line) => line.trim()),
      ['0ns RTL   design: good day', '17ns RTL   design: 3 ticks in all'],
    );
  });

  it("reports a deadlock at the time of the design's last event", async () => {
    const { failure } = await habits.fails('failed', /deadlock/, ({ dut }) => dut.own_clk_o.cycles(11));
    assert.equal(failure.time, 60_000);
  });

  it('stops a design that prints too much at one time', () =>
    habits.fails('failed', /printed 64 MiB without time passing/, async ({ sim, dut }) => {
      dut.shout_i.value = 1;
      await sim.timer('1ns');
    }));

  it('exits with its parent, even from an endless loop', async () => {
    const started = processWatcher();
    const build = await habits.build();
    const link = await launch(build, { seed: 1 });
    const spin = build.ports.findIndex(({ name }) => name === 'spin_i');
    const rejected = new Reply(await link.exchange(Uint32Array.of(PROTOCOL + 1), 1));
    assert.deepEqual(
      [rejected.status, rejected.message],
      [Status.Rejected, 'the request is of another protocol version'],
    );
    await link.close();
    assert.deepEqual(started(), []);

    const script = `require('./src/cosim/launch').launch(${JSON.stringify(build)}, { seed: 1 }).then(async (link) => {
      await link.exchange(Uint32Array.of(${PROTOCOL}), 1);
      void link.exchange(Uint32Array.of(${[PROTOCOL, Op.Write, spin, 1, Op.Run]}), 5);
      console.log(require('./test/support/system').childPids().join(' '));
      setTimeout(() => process.kill(process.pid, 'SIGKILL'), 100);
    })`;
    const { stdout } = spawnSync(process.execPath, ['-C', 'tsuvm-source', '-r', 'tsx/cjs', '-e', script], {
      cwd: root,
      encoding: 'utf8',
    });
    assert.match(stdout, /^\d+/);
    await eventually(
      () =>
        !stdout
          .trim()
          .split(' ')
          .some((pid) => isAlive(Number(pid))),
    );
  });

  it('writes waves from a given time to a failure, wherever the project stands', async () => {
    const wavesPath = join(
      scratchDirectory({ 'm\u00fcller & co/kept': '' }),
      'm\u00fcller & co',
      'waves.fst',
    );
    const fatal = async (test) => {
      await startProbe(test);
      await test.dut.clk_i.cycles(2);
      test.dut.action_i.value = 4;
      await test.dut.clk_i.cycles(2);
    };
    const { log } = await icarusProbe.fails('failed', /a fatal error/, fatal, {
      wavesPath,
      wavesFrom: 20_000,
    });
    assert.match(wavesIn(wavesPath), /count_o/);
    assert.deepEqual(wavesIn(wavesPath).match(/^#\d+/gm), ['#20000', '#25000', '#30000', '#35000']);
    assert.doesNotMatch(log.join('\n'), /FST/);
  });

  it('builds again when an included file changes, and only then', async () => {
    const directory = scratchDirectory({
      'top.v': '`include "width.vh"\nmodule top(input [`WIDTH-1:0] a); endmodule\n',
      'width.vh': '`define WIDTH 3\n',
    });
    let builds = 0;
    const read = () =>
      readDesign(
        { top: 'top', sources: ['top.v'] },
        { root: directory, directory, simulator: 'Icarus', onBuild: () => builds++ },
      );
    await read();
    assert.deepEqual([shapes(await read()), builds], [['input a u3'], 1]);
    writeFileSync(join(directory, 'width.vh'), '`define WIDTH 5\n');
    const changed = await read();
    assert.deepEqual(
      [shapes(changed), builds, Object.keys(changed.inputs).sort()],
      [['input a u5'], 2, ['top.v', 'width.vh']],
    );
  });
});

describe('GHDL', () => {
  it('reads ports of every plain type', async () => {
    assert.deepEqual(shapes(await kinds.build()), [
      'input ascending_i u3',
      'output colour_o u8',
      'input flag_i u1',
      'output flag_o u1',
      'input index_i s32',
      'output late_o u1',
      'output leftmost_o u1',
      'output negated_o s32',
      'input sample_i s6',
      'output weak_o u4',
      'output inner.doubled s7',
    ]);
  });

  it('carries their values, writes waves, and reports a failed range check', async () => {
    const wavesPath = join(scratchDirectory(), 'waves.fst');
    const body = async ({ sim, dut }) => {
      dut.sample_i.value = 31;
      dut.index_i.value = 2;
      dut.flag_i.value = true;
      dut.ascending_i.value = 0b100;
      await dut.late_o.until(1);
      const outputs = [dut.negated_o, dut.colour_o, dut.flag_o, dut.leftmost_o, dut['inner.doubled']];
      assert.deepEqual(
        [sim.now, dut.weak_o.bits, ...outputs.map(({ value }) => value)],
        [2500, '10zx', -31, 2, 1, 1, 62],
      );
      await sim.timer('1ns');
      dut.index_i.value = 3;
      await sim.timer('1ns');
    };
    const { log } = await kinds.fails('failed', /stopped: index \(3\) out of bounds .*kinds.vhd:\d+/, body, {
      wavesPath,
      wavesFrom: 1,
    });
    assert.match(log[0], /ghdl cannot start its waves late/);
    assert.match(wavesIn(wavesPath), /negated_o[^]*^#2500000$/m);
    assert.equal(readFileSync(wavesPath.replace('.fst', '.ghw'), 'latin1').slice(0, 8), 'GHDLwave');
  });
});

describe("cocotb's runner", () => {
  it('runs the bridge on a simulator that is named to it, and leaves no process', async () => {
    const started = processWatcher();
    const through = probeSimulator({ simulator: 'cocotb:icarus' });
    let running;
    await through.passes(async (test) => {
      await startProbe(test);
      await test.dut.clk_i.cycles(3);
      assert.deepEqual([test.dut.count_o.value, test.dut.never_reset_o.known], [2, false]);
      running = started();
    });
    assert.equal(running.length, 2);
    assert.deepEqual(running.filter(isAlive), []);
    assert.ok((await through.build()).limits.includes('cocotb:icarus is untested with tsuvm'));
  });

  it('says so when it lacks the simulator', () =>
    assert.rejects(
      probeSimulator({ simulator: 'cocotb:nosuchsim' }).build(),
      /cannot build probe[^]*'nosuchsim' is not in supported list/,
    ));
});

describe('a build for cocotb', () => {
  const FILES = {
    'broken.v': 'module broken(input a);\n  assign = a;\nendmodule\n',
    'broken.vhd': 'entity broken is\n  port (a : in nothing);\nend;\n',
    'pads.v': 'module pads(inout pad); endmodule\n',
    'pads.vhd': 'entity pads is port (level : in real); end;\narchitecture a of pads is begin end;\n',
    'model.c': '',
  };
  const plain = (top, ...sources) => ({ top, sources });
  const inFixtures = (design) => ({ ...design, sources: design.sources.map((name) => join(fixtures, name)) });

  for (const [design, context, cause] of [
    [
      plain('broken', 'broken.v'),
      { simulator: 'icarus' },
      /icarus cannot build broken:\nbroken.v:2: syntax error/,
    ],
    [plain('broken', 'broken.vhd'), {}, /ghdl cannot build broken:\nbroken.vhd:2:\d+:.*nothing/],
    [plain('absent', 'pads.vhd'), {}, /ghdl cannot build absent:\n.*absent/],
    [plain('pads', 'pads.v'), { simulator: 'icarus' }, /port pad is inout/],
    [plain('pads', 'pads.vhd'), {}, /port level is of the type real/],
    [plain('pads', 'pads.vhd'), { simulator: 'verilator' }, /Verilator cannot compile VHDL/],
    [plain('pads', 'pads.vhd'), { simulator: 'icarus' }, /icarus cannot compile VHDL/],
    [plain('pads', 'pads.v'), { simulator: 'ghdl' }, /ghdl compiles only VHDL/],
    [
      plain('pads', 'pads.v'),
      { simulator: 'ikarus' },
      /there is no simulator ikarus; there are verilator, icarus/,
    ],
    [plain('pads', 'pads.v', 'model.c'), { simulator: 'icarus' }, /model.c needs DPI/],
    [
      plain('wishbone_responder', ...wishboneSources),
      { simulator: 'icarus' },
      /wishbone_responder.sv needs DPI/,
    ],
    [{ ...inFixtures(HABITS), simulatorArgs: { ikarus: [] } }, {}, /there is no simulator ikarus/],
    [{ ...inFixtures(KINDS), simulatorArgs: { ghdl: ['--std=87'] } }, {}, /ghdl cannot build Kinds/],
    [inFixtures(HABITS), { link: 'inproc' }, /the in-process link needs Verilator/],
    [{ ...inFixtures(HABITS), parameters: { DEPTH: 1 } }, {}, /parameter DEPTH not found/],
    [{ ...inFixtures(KINDS), parameters: { DEPTH: 1 } }, {}, /cannot find in top entity generic 'depth'/],
    [{ ...inFixtures(HABITS), pullUps: ['pad'] }, {}, /pullUps needs Verilator/],
    [{ ...inFixtures(HABITS), internals: { 'g[0].unit.sum': 'force' } }, {}, /only Verilator can force/],
    [
      { ...inFixtures(KINDS), internals: { halved: 'read' } },
      {},
      /shows no such signal; it shows inner.doubled/,
    ],
  ]) {
    it(`is refused with ${cause.source}`, () => {
      const directory = scratchDirectory(FILES);
      return assert.rejects(buildDesign(design, { root: directory, directory, ...context }), cause);
    });
  }

  it('reads sources as people save them', async () => {
    const sources = {
      'top.v': '// \u2014\n`include "beside.vh"\nmodule top(input [`HIGH:0] a); endmodule\n',
      'top.VHD':
        '-- \u2014\nentity top is port (a : in bit_vector(2 downto 0)); end;\narchitecture x of top is begin end;\n',
    };
    for (const [name, text] of Object.entries(sources)) {
      for (const saved of [
        `\ufeff${text}`.replaceAll('\n', '\r\n'),
        Buffer.from(`\ufeff${text}`, 'utf16le'),
      ]) {
        const directory = scratchDirectory({
          [`my rtl/${name}`]: saved,
          'my rtl/beside.vh': '`define HIGH 2\n',
        });
        const context = { root: directory, directory, simulator: name === 'top.v' ? 'icarus' : undefined };
        const read = await readDesign(plain('top', `my rtl/${name}`), context);
        assert.deepEqual([shapes(read), `my rtl/${name}` in read.inputs], [['input a u3'], true]);
      }
    }
  });

  const buildHabits = () =>
    buildDesign({ ...HABITS, verilatorArgs: ['-Wall'] }, { root, directory: fixtures });

  it('names a simulator that is missing', () =>
    withEnvironment({ PATH: scratchDirectory() }, () =>
      assert.rejects(buildHabits(), /iverilog is not installed/),
    ));

  it("takes the user's own Python, or says what is wrong with it", async () => {
    const bare = scratchDirectory();
    execFileSync('python3', ['-m', 'venv', '--without-pip', bare]);
    const withPython = (TSUVM_PYTHON) => withEnvironment({ TSUVM_PYTHON }, buildHabits);
    await assert.rejects(withPython(bare), /cannot run cocotb: No module named .*needs cocotb 2.1 and pyzmq/);
    await assert.rejects(withPython(join(bare, 'nothing')), /TSUVM_PYTHON is .*nothing, which is neither/);
    const python = (await habits.build()).bridge.env.PYGPI_PYTHON_BIN;
    const own = await withPython(python);
    assert.equal(own.bridge.env.PYGPI_PYTHON_BIN, python);
    assert.deepEqual(own.limits, [
      'icarus gathers no line, branch or toggle coverage',
      'icarus ignores verilatorArgs',
    ]);
  });
});

describe('a simulator with the bridge in it', () => {
  it('is reported when it crashes, and leaves no process', async () => {
    await ghdlProbe.build();
    const started = processWatcher();
    await ghdlProbe.fails('error', /the simulator was killed by SIGKILL/, async (test) => {
      await startProbe(test);
      process.kill(started()[0], 'SIGKILL');
      await test.dut.clk_i.cycles(100_000);
    });
    assert.deepEqual(started(), []);
  });

  it('is reported with the traceback of a Python exception', async () => {
    const build = await icarusProbe.build();
    const started = processWatcher();
    const failureWith = async (bridge) =>
      (await runTest({ ...build, bridge: { ...build.bridge, ...bridge } }, { run: startProbe }, { seed: 1 }))
        .failure.message;
    assert.match(
      await failureWith({ portsPath: 'gone.json' }),
      /exited with status 1\nTraceback[^]*FileNotFoundError.*gone.json/,
    );
    assert.match(
      await failureWith({ env: { ...build.bridge.env, PYTHONPATH: '' } }),
      /No module named 'tsuvm_bridge'/,
    );
    assert.deepEqual(started(), []);
  });
});
