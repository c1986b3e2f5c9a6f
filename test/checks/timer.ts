import path from 'node:path';
import { wishboneBus, WishboneMaster } from 'tsuvm/wishbone';
import { buildDesign } from '../../src/cosim/build/build';
import { runTest } from '../../src/uvm/run';

export const root = path.resolve(__dirname, '../..');
let build;

/** Runs `body` on the timer, just out of reset and with a Wishbone master. */
export async function onTimer(body, { fault = 'none', ...options } = {}) {
  build ??= await buildDesign({ top: 'timer', sources: ['hdl/timer.sv'] }, { root, directory: __dirname });
  const run = async (test) => {
    const { dut, sim } = test;
    const bus = wishboneBus(dut, 'wb', { clock: dut.clk_i, reset: dut.rst_i });
    const master = test.create(WishboneMaster, 'master', { bus });
    const pulse = async (signal, cycles = 1) => {
      signal.value = 1;
      await dut.clk_i.cycles(cycles);
      signal.value = 0;
    };
    sim.clock(dut.clk_i, '10ns');
    await pulse(dut.rst_i, 2);
    await body({ test, dut, master, pulse });
  };
  return runTest(build, { run, plusargs: [`+fault=${fault}`] }, { seed: 1, ...options });
}
