import { Component, hex } from 'tsuvm';
import { type PciBar, type PciBus, PciRegister } from 'tsuvm/pci';
import { bars as barCoverage } from '../../coverage/soc/covergroups';
import { MAP, type Peer, PEERS, SLOTS } from '../../sequences/soc/layout';

export interface BarCheckerConfig {
  readonly pci: PciBus;
  readonly bars: Readonly<Record<Peer, readonly PciBar[]>>;
  /** Where the core's memory window is on PCI. */
  readonly pciMemory: number;
}

interface PlacedBar extends PciBar {
  readonly peer: Peer;
  readonly register: number;
  readonly base: number;
}

/** Learns from the configuration cycles where the firmware puts each BAR, and holds that to the rules. */
export class BarChecker extends Component<BarCheckerConfig> {
  private readonly coverage = this.cover(barCoverage);
  /** The last word written, by slot and register. */
  private readonly written = new Map<string, number>();

  get cardRegisters(): number {
    return this.barsOf('card')[0].base;
  }

  override connect(): void {
    this.config.pci.observed.connect(({ command, target, phases }) => {
      if (command !== 'config-write') return;
      for (const { address, data } of phases) this.written.set(`${target}:${address & 0xfc}`, data);
    });
  }

  /** Fails unless every BAR is aligned, inside its window and apart from the others. */
  checkPlaces(): void {
    const all = PEERS.flatMap((peer) => this.barsOf(peer));
    const describe = ({ peer, register, size, base }: PlacedBar): string =>
      `the BAR at ${hex(register, 2)} of ${peer} (${size} bytes at ${hex(base)})`;
    for (const bar of all) {
      const { space, base, size } = bar;
      const window = space === 'io' ? 0 : this.config.pciMemory;
      const inside = base >= window && base + size <= window + MAP.WINDOW_BYTES;
      this.expectTrue(inside && base % size === 0, `${describe(bar)} is misaligned or outside its window`);
      for (const other of all.filter((other) => other !== bar && other.space === space)) {
        const apart = other.base >= base + size || base >= other.base + other.size;
        this.expectTrue(apart, () => `${describe(bar)} overlaps ${describe(other)}`);
      }
      this.coverage.sample(bar);
    }
  }

  /** The address of a peer's largest BAR of a space. */
  baseOf(peer: Peer, space: PciBar['space']): number {
    const bars = this.barsOf(peer).filter((bar) => bar.space === space);
    return bars.reduce((largest, bar) => (bar.size > largest.size ? bar : largest)).base;
  }

  private barsOf(peer: Peer): PlacedBar[] {
    const wordAt = (register: number): number =>
      this.written.get(`${SLOTS[peer]}:${register}`) ??
      this.fail(`the BAR at ${hex(register, 2)} of ${peer} was never written`);
    let next: number = PciRegister.bar0;
    return this.config.bars[peer].map((bar) => {
      const [register, wide] = [next, bar.baseHigh !== undefined];
      next += wide ? 8 : 4;
      return { ...bar, peer, register, base: wordAt(register) + (wide ? wordAt(register + 4) * 2 ** 32 : 0) };
    });
  }
}
