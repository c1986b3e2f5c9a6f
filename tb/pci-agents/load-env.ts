import { Component } from 'tsuvm';
import { PciBus, PciInitiator, pciPins, type PciRequest, PciTarget, type PciTransaction } from 'tsuvm/pci';
import type { LoadMaster } from '../../sequences/pci-agents/load';
import type { Ports } from './env';

/** For each initiator's slot: its pins, and the slot, pins and memory of a target that it has to itself. */
const PAIRS = [
  { initiator: 'device_initiator', target: 'ram', slot: 3, memoryId: 4 },
  { initiator: 'host', target: 'ram2', slot: 4, memoryId: 7 },
  { initiator: 'host2', target: 'device_target', slot: 0, memoryId: 10 },
] as const;
const WINDOW = 0x10_0000;

export interface LoadCounts {
  generated: number;
  transmitted: number;
  overruns: number;
  bursts: number;
  longestLatency: number;
}

export interface PinTraffic {
  /** By slot. `start` is the clock of the first buffer, and `period` the clocks between buffers. */
  readonly masters: readonly (LoadMaster & { start: number; period: number })[];
  readonly arbitration: 'fixed' | 'rotating';
  readonly clocks: number;
}

/** Offers buffers to the agents at their times. The pins alone decide when data moves and what overruns. */
export class LoadEnv extends Component<{ dut: Ports }> {
  private readonly dut = this.config.dut;
  private readonly bus = this.create(PciBus, 'pci', {
    clock: this.dut.clk,
    pins: pciPins.bus(this.dut, 'pci'),
  });
  private readonly pairs = PAIRS.map(({ initiator, target, slot, memoryId }, index) => ({
    initiator: this.create(PciInitiator, initiator, {
      bus: this.bus,
      slot: index,
      pins: pciPins.initiator(this.dut, initiator),
    }),
    target: this.create(PciTarget, target, {
      bus: this.bus,
      slot,
      memoryId,
      pins: pciPins.target(this.dut, target),
      decode: 'fast',
      bars: [{ space: 'memory', size: WINDOW, base: WINDOW * (index + 1) }],
    }),
  }));
  private onWord?: (transaction: PciTransaction) => void;

  override connect(): void {
    this.bus.transfers.connect((transaction) => this.onWord?.(transaction));
  }

  /** Runs the traffic from reset, and counts what the monitor sees in its clocks. */
  async carry({ masters, arbitration, clocks }: PinTraffic, tick: number): Promise<LoadCounts[]> {
    const { dut, sim } = this;
    this.bus.arbitrate({ scheme: arbitration });
    dut.rst_n.value = 0;
    await dut.clk.cycles(3);
    dut.rst_n.value = 1;
    await dut.clk.cycles(8);
    const origin = sim.now;
    const clocksSince = (time: number): number => (time - origin) / tick;
    const counts = masters.map(() => ({
      generated: 0,
      transmitted: 0,
      overruns: 0,
      bursts: 0,
      longestLatency: 0,
    }));
    const inHand = masters.map(() => ({ words: 0, since: 0 }));

    this.onWord = ({ initiator, phases }) => {
      const [own, buffer] = [counts[initiator], inHand[initiator]];
      const elapsed = clocksSince(phases[phases.length - 1].time);
      buffer.words--;
      if (elapsed > clocks) return;
      own.transmitted += 4;
      if (phases.length === 1) own.bursts++;
      if (buffer.words === 0) own.longestLatency = Math.max(own.longestLatency, elapsed - buffer.since);
    };
    await sim.all(
      ...masters.map((master, slot) => () => {
        const request = this.prepare(master, slot);
        return this.pairs[slot].initiator.start(async (seq) => {
          for (let due = master.start; due < clocks; due += master.period) {
            await dut.clk.cycles(due - clocksSince(sim.now));
            counts[slot].generated += master.buffer;
            if (inHand[slot].words > 0) {
              counts[slot].overruns++;
            } else {
              inHand[slot] = { words: master.buffer / 4, since: due };
              await seq.send(request);
            }
          }
        });
      }),
    );
    await dut.clk.cycles(4);
    return counts;
  }

  /** Sets the wait states of a master's target, and gives the request for one of its buffers. */
  private prepare(
    { direction, buffer, waits, randomWaits, latencyTimer }: LoadMaster,
    slot: number,
  ): PciRequest {
    this.pairs[slot].target.supply((random) => {
      const draw = (): number => (randomWaits ? random.int(0, waits) : waits);
      return { initialWaits: draw(), waits: Array.from({ length: 8 }, draw) };
    });
    const common = { address: WINDOW * (slot + 1), length: buffer / 4, latencyTimer };
    return direction === 'read'
      ? { ...common, command: 'memory-read' }
      : { ...common, command: 'memory-write', data: Array.from(common, () => this.random.word()) };
  }
}
