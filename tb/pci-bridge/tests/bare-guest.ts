import type { Memory, Test } from 'tsuvm';
import { PciBus, PciInitiator, pciPins, PciTarget } from 'tsuvm/pci';
import { wishboneBus, WishboneResponder } from 'tsuvm/wishbone';
import { BRIDGE_SLOT } from '../../../sequences/pci-bridge/parameters';
import { Command, Offset } from '../../../sequences/pci-bridge/register-offsets';
import type { Ports } from '../env';

export const BAR0 = 0xe000_0000;
export const OUTBOUND = 0x4100_0000;

export interface BareGuest {
  readonly bus: PciBus;
  readonly host: PciInitiator;
  readonly ram: PciTarget;
  readonly responder: WishboneResponder;
  readonly memory: Memory;
}

/** Resets and enables a GUEST, with no scoreboard and no Wishbone master: for what the scoreboard does not follow. */
export async function startBareGuest(test: Test<Ports>): Promise<BareGuest> {
  const { dut, sim } = test;
  const bus = test.create(PciBus, 'pci', { clock: dut.pci_clk_i, pins: pciPins.bus(dut, 'pci') });
  const host = test.create(PciInitiator, 'host', { bus, slot: 1, pins: pciPins.initiator(dut, 'host') });
  const ram = test.create(PciTarget, 'ram', {
    bus,
    slot: 3,
    pins: pciPins.target(dut, 'ram'),
    memoryId: 4,
    bars: [{ space: 'memory', base: OUTBOUND, size: 4096 }],
  });
  test.create(PciTarget, 'ram2', { bus, slot: 4, pins: pciPins.target(dut, 'ram2'), memoryId: 7 });
  const responder = test.create(WishboneResponder, 'memory', {
    bus: wishboneBus(dut, 'wbm', { clock: dut.wb_clk_i, reset: dut.wbm_rst_o }),
  });
  const memory = sim.memory();
  sim.clock(dut.pci_clk_i, '15ns');
  sim.clock(dut.wb_clk_i, '11ns');
  dut.reset_i.value = 1;
  await dut.pci_clk_i.cycles(4);
  dut.reset_i.value = 0;
  await host.writeConfig(BRIDGE_SLOT, Offset.bar0, BAR0);
  await host.writeConfig(BRIDGE_SLOT, Offset.command, Command.memory | Command.master);
  return { bus, host, ram, responder, memory };
}
