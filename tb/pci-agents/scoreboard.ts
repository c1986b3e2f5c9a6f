import { Component } from 'tsuvm';
import { isPciWrite, pciSpace } from 'tsuvm/pci';
import type { PciBus, PciCompletion, PciDataPhase, PciInitiator, PciTarget, PciTransaction } from 'tsuvm/pci';
import { laneMask } from 'tsuvm/wishbone';

interface Agents {
  bus: PciBus;
  initiators: readonly PciInitiator[];
  targets: readonly PciTarget[];
}

/** Holds the bus to what the initiators were asked and report, and each target's reads to its writes. */
export class AgentScoreboard extends Component<Agents> {
  private readonly written = new Map<string, number>();
  /** For each slot, the words that it has moved for the request in hand. */
  private readonly moved: PciDataPhase[][] = [];

  override connect(): void {
    const { bus, initiators } = this.config;
    bus.transfers.connect((transaction) => this.transferred(transaction));
    for (const { slot, completions } of initiators) {
      this.moved[slot] = [];
      completions.connect((completion) => this.completed(slot, completion));
    }
  }

  override check(): void {
    this.expectEqual(this.moved.flat(), [], 'the words that no request accounts for');
  }

  private transferred({ initiator, target, command, phases }: PciTransaction): void {
    const phase = phases[phases.length - 1];
    this.moved[initiator].push(phase);
    const space = pciSpace(command);
    const agent = this.config.targets.find(({ slot }) => slot === target);
    if (agent === undefined || (space !== 'memory' && space !== 'io')) return;
    const key = `${target} ${space} ${phase.address}`;
    const held = this.written.get(key) ?? agent[space].initialWord(phase.address);
    const mask = laneMask(phase.byteEnables);
    if (isPciWrite(command)) this.written.set(key, ((held & ~mask) | (phase.data & mask)) >>> 0);
    else this.expectEqual(phase.data, held, `the word at ${key}`);
  }

  private completed(slot: number, { request, result }: PciCompletion): void {
    const { address, byteEnables = 0xf, data, length = data?.length ?? 1 } = request;
    const asked = result.data.map((word, index) => ({
      address: ((address & ~3) + 4 * index) >>> 0,
      data: word,
      byteEnables: typeof byteEnables === 'number' ? byteEnables : byteEnables[index],
    }));
    const seen = this.moved[slot]
      .splice(0)
      .map(({ address, data, byteEnables }) => ({ address, data, byteEnables }));
    this.expectEqual(seen, asked, `the words of slot ${slot}'s ${request.command}`);
    this.expectEqual(result.status === 'ok', asked.length === length, 'whether the request is complete');
  }
}
