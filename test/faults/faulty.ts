import { join } from 'node:path';
import { simulator } from '../support/simulate';

export const faulty = simulator(
  { top: 'faulty', sources: ['faulty.sv', 'faulty.c'] },
  join(__dirname, 'fixtures'),
);

/** A test that asks for a fault of faulty.sv at the edge at 35 ns, and then waits for long. */
export const provoke = (fault) => async (test) => {
  const { sim, dut } = test;
  sim.clock(dut.clk_i, '10ns');
  sim.fork(() => sim.event('never').wait(), 'bystander');
  await dut.clk_i.cycles(3);
  if (typeof fault === 'number') dut.fault_i.value = fault;
  else await fault(test);
  await sim.timer('1s');
};
