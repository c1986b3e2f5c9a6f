import { join } from 'node:path';
import { wishboneBus, wishboneSources } from 'tsuvm/wishbone';
import { simulator } from '../support/simulate';

export const loop = simulator(
  { top: 'wishbone_loop', sources: [...wishboneSources, 'wishbone_loop.sv'] },
  join(__dirname, 'fixtures'),
);

export function busOf(dut, prefix, pins) {
  return wishboneBus(dut, prefix, { clock: dut.clk_i, reset: dut.rst_i, ...pins });
}
