import { definePciDevice, PCI_COMMANDS, PciInitiator, pciPins, PciRegister, PciTarget } from 'tsuvm/pci';
import type { PciCommand, PciTargetPlan, PciTargetResponse } from 'tsuvm/pci';
import bench from './bench';
import { PIN_STYLES } from './env';

const PLANS: Record<PciTargetResponse, PciTargetPlan> = {
  late: { initialWaits: 7 },
  disconnect: { termination: 'disconnect-with-data' },
  'late-disconnect': { termination: 'disconnect-with-data', initialWaits: 7 },
  'second-word-disconnect': { termination: 'disconnect-with-data', terminateAt: 1 },
  retry: { termination: 'retry' },
  abort: { termination: 'target-abort', terminateAt: 1 },
};
const ANSWERED: readonly PciCommand[] = ['memory-write', 'memory-read', 'config-write', 'config-read'];
const MULTI_FUNCTION = 0x80_0000;

/** Our own initiator and target as a device. They have every feature, so every scenario is itself tested. */
export default definePciDevice({
  name: 'agents',
  top: 'pci_agents_harness',
  sources: bench.sources,
  features: {
    initiator: { commands: PCI_COMMANDS, bursts: ['memory', 'io', 'config'], dualAddress: true, lock: true },
    target: {
      memoryBar: 0,
      ioBar: 1,
      serr: true,
      interrupt: true,
      specialCycles: true,
      fastBackToBack: true,
      lock: true,
      type1Address: 0x01_0041,
      rom: true,
      functions: [0],
      responses: Object.fromEntries(Object.keys(PLANS).map((response) => [response, ANSWERED])),
    },
  },
  clock: (dut) => dut.clk,
  attach(test, bus) {
    const { dut } = test;
    dut.pins.value = PIN_STYLES.indexOf('inout');
    test.sim.clock(dut.clk, '30ns');
    const initiator = test.create(PciInitiator, 'initiator', {
      bus,
      slot: 0,
      pins: pciPins.initiator(dut, 'device_initiator'),
    });
    const target = test.create(PciTarget, 'target', {
      bus,
      slot: 0,
      pins: pciPins.target(dut, 'device_target'),
      memoryId: 10,
      type1: true,
      romSize: 0x1_0000,
      bars: [
        { space: 'memory', size: 4096 },
        { space: 'io', size: 256 },
      ],
    });
    return {
      async reset() {
        dut.rst_n.value = 0;
        await dut.clk.cycles(3);
        dut.rst_n.value = 1;
        await dut.clk.cycles(2);
        target.plan();
        target.pokeConfig(PciRegister.timing, MULTI_FUNCTION);
      },
      initiate: async (transfer) => (await initiator.request(transfer)).data,
      interrupt: (asserted) => target.interrupt(asserted ? 1 : 0),
      lastMessage: () => target.lastMessage(),
      provoke: (response) => target.plan(PLANS[response]),
    };
  },
});
