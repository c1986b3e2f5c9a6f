import { Component, type Dut, type Test } from 'tsuvm';
import { PciBus, PciInitiator, pciPins, PciTarget, type PciTransaction } from 'tsuvm/pci';
import { busTraffic } from '../../coverage/pci-agents/groups';
import { AgentScoreboard } from './scoreboard';

export type Ports = Dut<'pci_agents_harness'>;

export const PIN_STYLES = ['split-low', 'split-high', 'inout'] as const;
export type PinStyle = (typeof PIN_STYLES)[number];

export const RAM = 0x20_0000;
export const RAM_IO = 0x1000;
export const RAM2 = 0x30_0000;
export const DEVICE = 0x40_0000;

export class AgentsEnv extends Component<{ dut: Ports }> {
  private readonly dut = this.config.dut;
  readonly bus = this.create(PciBus, 'pci', { clock: this.dut.clk, pins: pciPins.bus(this.dut, 'pci') });
  readonly host = this.create(PciInitiator, 'host', {
    bus: this.bus,
    slot: 1,
    pins: pciPins.initiator(this.dut, 'host'),
  });
  readonly ram = this.create(PciTarget, 'ram', {
    bus: this.bus,
    slot: 3,
    pins: pciPins.target(this.dut, 'ram'),
    memoryId: 4,
    bars: [
      { space: 'memory', size: 4096, base: RAM },
      { space: 'io', size: 128, base: RAM_IO },
    ],
  });
  readonly host2 = this.create(PciInitiator, 'host2', {
    bus: this.bus,
    slot: 2,
    pins: pciPins.initiator(this.dut, 'host2'),
  });
  readonly ram2 = this.create(PciTarget, 'ram2', {
    bus: this.bus,
    slot: 4,
    pins: pciPins.target(this.dut, 'ram2'),
    memoryId: 7,
    decode: 'fast',
    deviceId: 2,
    type1: true,
    interruptVector: 0x2a,
    bars: [
      { space: 'memory', size: 128, base: RAM2, baseHigh: 1, prefetchable: true },
      { space: 'io', size: 128, base: 0x2000 },
    ],
  });
  readonly device = this.create(PciInitiator, 'device', {
    bus: this.bus,
    slot: 0,
    pins: pciPins.initiator(this.dut, 'device_initiator'),
  });
  readonly deviceTarget = this.create(PciTarget, 'device_target', {
    bus: this.bus,
    slot: 0,
    pins: pciPins.target(this.dut, 'device_target'),
    memoryId: 10,
    deviceId: 3,
    bars: [
      { space: 'memory', size: 128, base: DEVICE },
      { space: 'io', size: 128, base: 0x3000 },
    ],
  });
  readonly scoreboard = this.create(AgentScoreboard, 'scoreboard', {
    bus: this.bus,
    initiators: [this.host, this.host2, this.device],
    targets: [this.ram, this.ram2, this.deviceTarget],
  });

  override connect(): void {
    const cover = this.cover(busTraffic);
    this.bus.settled.connect((transaction) => cover.sample(transaction));
  }

  async reset(): Promise<void> {
    this.dut.rst_n.value = 0;
    await this.dut.clk.cycles(3);
    this.dut.rst_n.value = 1;
    await this.dut.clk.cycles(2);
  }

  /** The settled transactions that `body` causes. */
  async record(body: () => Promise<unknown>): Promise<PciTransaction[]> {
    const seen: PciTransaction[] = [];
    let recording = true;
    this.bus.starts.connect((transaction) => recording && seen.push(transaction));
    await body();
    await this.dut.clk.cycles(3);
    recording = false;
    return seen;
  }
}

export async function startAgents(test: Test<Ports>, pins: PinStyle = 'split-high'): Promise<AgentsEnv> {
  const env = test.create(AgentsEnv, 'env', { dut: test.dut });
  test.dut.pins.value = PIN_STYLES.indexOf(pins);
  test.sim.clock(test.dut.clk, '30ns');
  await env.reset();
  return env;
}
