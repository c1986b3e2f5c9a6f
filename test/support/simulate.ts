import assert from 'node:assert/strict';
import { join } from 'node:path';
import { buildDesign } from '../../src/cosim/build/build';
import { runTest } from '../../src/uvm/run';

export const root = join(__dirname, '../..');

/** Runs test functions on a design, which is built when the first needs it. */
export function simulator(design, directory, context = {}) {
  let built;
  const build = () => (built ??= buildDesign(design, { root, directory, ...context }));

  async function run(body, { maxCycles, plusargs, ...options } = {}) {
    const log = [];
    const all = { seed: 1, onLog: (line) => log.push(line), ...options };
    return { ...(await runTest(await build(), { run: body, maxCycles, plusargs }, all)), log };
  }

  /** For bodies that check with node:assert, which the run does not count. */
  async function passes(body, options) {
    const counted = (test) => (test.countComparisons(), body(test));
    const outcome = await run(counted, options);
    if (outcome.failure) assert.fail(`${outcome.failure.message}\n${outcome.failure.stack ?? ''}`);
    return outcome;
  }

  async function fails(status, pattern, body, options) {
    const outcome = await run(body, options);
    assert.match(outcome.failure?.message ?? 'it passed', pattern);
    assert.equal(outcome.status, status);
    return outcome;
  }

  return { build, run, passes, fails };
}

export function probeSimulator(context) {
  return simulator({ top: 'probe', sources: ['probe.sv'] }, join(root, 'test/cosim/fixtures'), context);
}

export const probe = probeSimulator();

export const icarusProbe = { ...probeSimulator({ simulator: 'icarus' }), fourState: true };
export const ghdlProbe = {
  ...simulator({ top: 'probe', sources: ['probe.vhd'] }, join(root, 'test/cosim/fixtures')),
  fourState: true,
  vhdl: true,
};

const BACK_ENDS = {
  ZeroMQ: probe,
  'the in-process link': probeSimulator({ link: 'inproc' }),
  Icarus: icarusProbe,
  GHDL: ghdlProbe,
};

/** Declares tests that every back end and link must pass alike. `declare` gets that one's `probe`. */
export function describeEverywhere(title, declare) {
  for (const [name, backEnd] of Object.entries(BACK_ENDS))
    describe(`${title}, on ${name}`, () => declare(backEnd));
}

/** A 10 ns clock, with rising edges at 5, 15, 25 ns and so on, and a reset over the first. */
export async function startProbe({ sim, dut }) {
  sim.clock(dut.clk_i, '10ns');
  dut.rst_i.value = 1;
  await dut.clk_i.rising();
  dut.rst_i.value = 0;
}
