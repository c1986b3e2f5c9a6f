import { wishboneBus, WishboneMaster } from 'tsuvm/wishbone';
import { simulator } from '../support/simulate';

const timer = simulator({ top: 'timer', sources: ['hdl/timer.sv'] }, __dirname);

/** Runs `body` on the timer, just out of reset and with a Wishbone master. */
export function onTimer(body, { fault = 'none', ...options } = {}) {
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
  return timer.run(run, { plusargs: [`+fault=${fault}`], ...options });
}
