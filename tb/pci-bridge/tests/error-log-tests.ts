import { ERROR_LOG, ErrorLog } from '../../../sequences/pci-bridge/register-offsets';
import { registerWrite } from '../../../sequences/pci-bridge/register-traffic';
import type { BridgeTest } from '../env';
import { CROSSING_CLOCKS, DIRECTIONS, farEnd, IN_STEP, startPlain, through } from './plain';

const ADDRESS_REGISTERS = { outbound: 'W_ERR_ADDR', inbound: 'P_ERR_ADDR' } as const;

/** A write clears a full log on each clock around a second error. If it also disables the log, that is never recorded. */
export const logRaces: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build, { clock: IN_STEP });
  for (const direction of DIRECTIONS) {
    const { memory, base } = farEnd(env, direction);
    const control = (value: number): Promise<unknown> =>
      env.asOwner([registerWrite(ERROR_LOG[direction].control, value)]);
    const failAt = (offset: number): Promise<unknown> =>
      through(env, direction, { offset, write: true, data: [offset] });
    memory.forbid(base, 8);
    for (const enable of [ErrorLog.enable, 0]) {
      const offsets = new Set<number>();
      for (let lead = -CROSSING_CLOCKS; lead <= CROSSING_CLOCKS; lead++) {
        await control(ErrorLog.logged | ErrorLog.enable);
        await failAt(0);
        await env.drain();
        await env.sim.all(
          () => env.dut.pci_clk_i.cycles(CROSSING_CLOCKS).then(() => failAt(4)),
          () =>
            env.dut.pci_clk_i.cycles(CROSSING_CLOCKS + lead).then(() => control(ErrorLog.logged | enable)),
        );
        await env.drain();
        offsets.add((await env.registers[ADDRESS_REGISTERS[direction]].read()) - base);
      }
      test.expectEqual([...offsets], enable ? [4, 0] : [0], `the ${direction} errors that the log showed`);
    }
  }
};
