import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { AnalysisFifo } from 'tsuvm';
import { LineFile } from '../../src/regress/line-file';
import { failureText } from '../../src/report/run-text';
import { childPids, descendantPids, eventually, isAlive, scratchDirectory } from '../support/system';
import { faulty, provoke } from './faulty';

const NODE = ['-C', 'tsuvm-source', '-r', 'tsx/cjs'];
const simulators = () =>
  childPids().filter((pid) => readFileSync(`/proc/${pid}/comm`, 'utf8') === 'simulator\n');
const lastWaveTime = (path) => execFileSync('fst2vcd', [path], { encoding: 'utf8' }).match(/^#\d+/gm).at(-1);
const BYSTANDER = 'bystander waits for event never';

describe('a fault', () => {
  const ownTemporary = process.env.TMPDIR;
  let files, sockets;

  before(() => faulty.build());
  beforeEach(() => {
    const folder = scratchDirectory();
    files = { wavesPath: join(folder, 'waves.fst'), coveragePath: join(folder, 'coverage.dat') };
    process.env.TMPDIR = sockets = scratchDirectory();
  });
  afterEach('leaves no process and no socket', () => {
    if (ownTemporary === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = ownTemporary;
    assert.deepEqual(
      [simulators(), readdirSync(sockets).filter((name) => name.startsWith('tsuvm'))],
      [[], []],
    );
  });

  const throwLater = ({ sim }) => void sim.fork(async () => (await sim.timer('10ns'), null.field));
  const forgetAwait = ({ sim }) =>
    void sim.fork(async () => (await sim.timer('10ns'), void sim.timer('1ns')), 'hasty');
  const waitForEachOther = async ({ sim }) => (
    await sim.timer('10ns'),
    sim.fork(() => sim.event('b').wait()).join()
  );

  for (const [what, fault, status, cause, time = 35_000] of [
    ['$finish', 1, 'failed', /called \$finish at .*faulty.sv:\d+ before the test had ended/],
    ['$fatal', 2, 'failed', /faulty.sv:\d+.*fatal at count 3/],
    ['$error', 3, 'failed', /faulty.sv:\d+.*error at count 3/],
    ['$stop', 4, 'failed', /\$stop at .*faulty.sv:\d+/],
    ['a concurrent assertion', 5, 'failed', /faulty.sv:\d+.*Assertion failed/],
    ['an immediate assertion', 7, 'failed', /faulty.sv:\d+.*count is 3/],
    ['a combinational loop', 6, 'failed', /a combinational loop never settles/, 25_000],
    ['printing without end', 11, 'failed', /printed 64 MiB without time passing/],
    ['a throw in a forked task', throwLater, 'error', /Cannot read properties of null/],
    ['a forgotten await', forgetAwait, 'error', /hasty ended while still waiting for a timer of 1ns/],
    [
      'tasks that wait for each other',
      waitForEachOther,
      'failed',
      /deadlock[^]*test waits for the end of task/,
    ],
  ]) {
    it(`such as ${what} gives its cause, time and waits, with waves and coverage`, async () => {
      let lastLine;
      const onLog = (line) => (lastLine = line);
      const outcome = await faulty.fails(status, cause, provoke(fault), { ...files, onLog });
      assert.match(failureText(outcome), new RegExp(`^at ${time / 1000}ns: [^]*${BYSTANDER}`));
      assert.equal(lastWaveTime(files.wavesPath), `#${time}`);
      assert.match(readFileSync(files.coveragePath, 'utf8'), /faulty\.sv.*' [1-9]/);
      assert.match(lastLine, /final block/);
    });
  }

  it('such as an objection that is never dropped is named at the limit of cycles', async () => {
    const { failure } = await faulty.fails(
      'failed',
      /limit of 100 cycles[^]*objection from test: for ever/,
      async (test) => {
        test.sim.clock(test.dut.clk_i, '10ns');
        test.sim.fork(() => test.dut.clk_i.rising(test.dut.ring_o), 'watcher');
        test.sim.tap({ clock: test.dut.clk_i, signals: {} }, () => undefined);
        test.raiseObjection('for ever');
      },
      { ...files, maxCycles: 100 },
    );
    assert.equal(lastWaveTime(files.wavesPath), `#${failure.time}`);
    assert.ok(existsSync(files.coveragePath));
  });

  for (const [what, fault, cause] of [
    ['a crash', 8, /killed by SIGSEGV\n.*crashed at 35000ps\n.*last printed: about to crash/],
    ["an exit in the user's C code", 9, /the simulator exited with status 3/],
    [
      'a killed simulator',
      () => process.kill(simulators()[0], 'SIGKILL'),
      /the simulator was killed by SIGKILL/,
    ],
  ]) {
    it(`such as ${what} is an error, with the last known time and the waits`, async () => {
      const { failure } = await faulty.fails('error', cause, provoke(fault));
      assert.deepEqual(
        [failure.time, failure.waiting],
        [25_000, ['test waits for a timer of 1s', BYSTANDER]],
      );
    });
  }

  describe('such as a full disk', () => {
    const brief = ({ sim, dut }) => (sim.clock(dut.clk_i, '10ns'), dut.clk_i.cycles(4));

    // The waves' writer replaces a link to /dev/full, so a limit on the size of files stands in.
    it('under the waves is an error, and coverage is kept', async () => {
      const long = async ({ sim, dut }) => {
        execFileSync('prlimit', ['--pid', `${simulators()[0]}`, '--fsize=16384']);
        sim.clock(dut.clk_i, '10ns');
        await dut.clk_i.cycles(100_000);
      };
      await faulty.fails('error', /cannot write .*: File too large/, long, files);
      assert.match(readFileSync(files.coveragePath, 'utf8'), /faulty\.sv/);
    });

    it('under the coverage is an error, and the waves are kept', async () => {
      symlinkSync('/dev/full', files.coveragePath);
      await faulty.fails('error', /cannot write .*coverage.dat: No space left on device/, brief, files);
      assert.equal(lastWaveTime(files.wavesPath), '#35000');
    });

    it('under the log is an error at the first line, and both are kept', async () => {
      const log = new LineFile('/dev/full');
      const { failure } = await faulty.fails('error', /cannot write \/dev\/full: ENOSPC/, provoke(13), {
        ...files,
        onLog: log.write,
      });
      assert.equal(failure.time, 35_000);
      assert.ok(existsSync(files.wavesPath) && existsSync(files.coveragePath));
    });

    it('or a folder that is gone, is an error', () =>
      faulty.fails('error', /cannot write .*No such file/, brief, {
        wavesPath: join(sockets, 'gone/waves.fst'),
      }));
  });

  it('is not a warning, which is logged in order with the testbench and $display', async () => {
    const { log } = await faulty.passes(async (test) => {
      const { sim, dut } = test;
      sim.clock(dut.clk_i, '10ns');
      sim.tap({ clock: dut.clk_i, when: dut.count_o.is(2), signals: {} }, () => test.log.info('tap'));
      for (const [fault, cycles] of [
        [12, 1],
        [13, 3],
      ]) {
        dut.fault_i.value = fault;
        await dut.clk_i.cycles(cycles);
        test.log.info('task');
      }
    });
    assert.deepEqual(
      log.map((line) =>
        line.replace(/^ *(\d+)ns.*?(only a warning|count \d|tap|task|final block)$/, '$1 $2'),
      ),
      [
        '5 only a warning',
        '5 task',
        '15 count 1',
        '25 tap',
        '25 count 2',
        '35 count 3',
        '35 task',
        '35 final block',
      ],
    );
  });

  it('in Node ends the simulator, even in an endless loop', async () => {
    const node = spawn(process.execPath, [...NODE, join(__dirname, 'fixtures/orphan.ts')]);
    assert.match(`${await once(node.stdout, 'data')}`, /spinning/);
    const left = descendantPids(node.pid);
    assert.ok(left.length > 0);
    node.kill('SIGKILL');
    await eventually(() => !left.some(isAlive));
  });
});

describe('a slow consumer', () => {
  it('leaves memory flat, and misses no row', async () => {
    await faulty.build();
    const script = [...NODE, '--expose-gc', join(__dirname, 'fixtures/long-run.ts'), '3000000'];
    const samples = execFileSync(process.execPath, script, { encoding: 'utf8' })
      .trim()
      .split('\n')
      .map(JSON.parse);
    const [early, last] = [samples[1], samples[9]];
    assert.equal(last.responses, 3_000_000);
    // Keeping a single word of each cycle would add 9 MiB.
    for (const what of ['heap', 'simulator'])
      assert.ok(last[what] - early[what] < 4, JSON.stringify(samples));
  });

  it('of an analysis FIFO fails the run when that is full', () =>
    faulty.fails('error', /fifo holds 1000 items, its capacity/, async (test) => {
      const fifo = test.create(AnalysisFifo, 'fifo', { capacity: 1000 });
      test.sim.clock(test.dut.clk_i, '10ns');
      test.sim.tap({ clock: test.dut.clk_i, signals: {} }, () => fifo.write(0));
      for (;;) await test.sim.all(fifo.get(), test.dut.clk_i.cycles(10));
    }));

  it('is not needed to end a line that the design never ends', async () => {
    const { log } = await faulty.passes(async ({ sim, dut }) => {
      sim.clock(dut.clk_i, '10ns');
      dut.fault_i.value = 14;
      await dut.clk_i.cycles(20_000);
    });
    assert.equal(log.join('').match(/no end of line/g).length, 20_000);
    assert.ok(log.every((line) => line.length < 70_000));
  });
});
