// What the initiator scenarios share: a kind of access, whether a device can make it, and one run of it.
import { isPciWrite, type PciCommand, pciSpace } from '../commands';
import { ENABLED, PciBit, PciRegister } from '../config-space';
import { pciConfigAddress } from '../initiator';
import type { PciDecode, PciTargetPlan, PciTransaction } from '../types';
import { type ComplianceBench, DEVICE_SLOT, LINE_WORDS, RAM } from './bench';
import type { PciFeatures, PciTransfer } from './device';
import type { UnnumberedItem } from './item';

export const SPEEDS: readonly PciDecode[] = ['fast', 'medium', 'slow', 'subtractive'];
const CONFIG_SCRATCH = 0x80;

export interface Access {
  readonly command: PciCommand;
  readonly words: number;
  readonly dual?: boolean;
  readonly lock?: PciTransfer['lock'];
}

export const single = (command: PciCommand): Access => ({ command, words: 1 });
export const burst = (command: PciCommand): Access => ({ command, words: LINE_WORDS });
export const dualBurst = (command: PciCommand): Access => ({ ...burst(command), dual: true });

export function nameOf({ command, words, dual, lock }: Access): string {
  return [lock && 'locked', dual && 'dual-address', words > 1 && `${words}-word`, command]
    .filter(Boolean)
    .join(' ');
}

function whyNot({ initiator }: PciFeatures, { command, words, dual, lock }: Access): string | undefined {
  const space = pciSpace(command);
  if (!initiator) return 'the device declares no initiator';
  if (!initiator.commands.includes(command)) return `the device does not initiate ${command}`;
  if (words > 1 && !initiator.bursts?.some((each) => each === space))
    return `the device does not initiate ${space} bursts`;
  if (dual && !initiator.dualAddress) return 'the device does not initiate dual address cycles';
  if (lock && !initiator.lock) return 'the device does not drive LOCK#';
  return undefined;
}

/** An item that applies to a device that can make all of these accesses. */
export function needing(
  accesses: readonly Access[],
  title: string,
  run: UnnumberedItem['run'],
): UnnumberedItem {
  return {
    title,
    run,
    notApplicable: (features) => accesses.map((access) => whyNot(features, access)).find(Boolean),
  };
}

/** One access by the device to the suite's target, with fresh data. */
export class Attempt {
  private readonly write: boolean;
  private readonly address: number;
  private readonly data: readonly number[];
  private delivered: readonly number[] = [];

  constructor(
    private readonly bench: ComplianceBench,
    private readonly access: Access,
  ) {
    this.write = isPciWrite(access.command);
    this.address = this.chooseAddress();
    this.data = Array.from({ length: access.words }, () => bench.stream.word());
  }

  /** Makes the access, with the target answering by these plans, and waits for the bus to fall quiet. */
  static async run(bench: ComplianceBench, access: Access, ...plans: PciTargetPlan[]): Promise<Attempt> {
    const attempt = new Attempt(bench, access);
    bench.forget();
    bench.ram.plan(...plans);
    await attempt.initiate();
    await bench.quiet();
    return attempt;
  }

  async initiate(): Promise<void> {
    const { bench, address, data, write } = this;
    const { command, words, dual, lock } = this.access;
    if (!bench.device.initiate) bench.fail('the device declares an initiator, and has no initiate function');
    // A write must change every bit, so that a word that never arrived cannot look right.
    this.store(write ? data.map((word) => ~word >>> 0) : data);
    const payload = write ? { data } : { length: words };
    const transfer = {
      command,
      address,
      ...payload,
      ...(dual && { addressHigh: RAM.high }),
      ...(lock && { lock }),
    };
    this.delivered = (await bench.device.initiate?.(transfer)) ?? [];
  }

  /** Every transaction that the device has started. */
  get transactions(): PciTransaction[] {
    return this.bench.transactions.filter(({ initiator }) => initiator === DEVICE_SLOT);
  }

  /** Fails unless the device put this access on the bus, and it went as `matches` says. */
  saw(how: string, matches: (transaction: PciTransaction) => boolean): PciTransaction {
    const { command, dual } = this.access;
    return this.bench.saw(
      `${nameOf(this.access)} ${how}`,
      (seen) =>
        seen.initiator === DEVICE_SLOT &&
        seen.command === command &&
        (pciSpace(command) === undefined || seen.address === this.address) &&
        seen.addressHigh === (dual ? RAM.high : undefined) &&
        matches(seen),
    );
  }

  /** A write must reach the target with each word sent once; a read must deliver the target's words. */
  async expectData(): Promise<void> {
    const { bench, data } = this;
    if (!this.write) return bench.expectEqual(this.delivered, data, 'the data that the device read');
    const sent = this.transactions.flatMap(({ phases }) => phases.map((phase) => phase.data));
    bench.expectEqual(sent, [...data], 'the words that the device put on the bus');
    bench.expectEqual(await this.load(), data, "the data in the target's memory");
  }

  private chooseAddress(): number {
    const offset = 4 * LINE_WORDS * this.bench.stream.int(0, 5);
    switch (pciSpace(this.access.command)) {
      case 'memory':
        return (this.access.dual ? RAM.wideMemory : RAM.memory) + offset;
      case 'io':
        return RAM.io + offset;
      case 'config':
        return pciConfigAddress(this.bench.ram.slot, CONFIG_SCRATCH + offset);
      default:
        return 0;
    }
  }

  private store(words: readonly number[]): void {
    const { ram } = this.bench;
    const { command } = this.access;
    const space = pciSpace(command);
    if (space === 'config')
      words.forEach((word, index) => ram.pokeConfig((this.address & 0xfc) + 4 * index, word));
    else if (space !== undefined) ram[space].write(this.address, words);
    else if (command === 'special-cycle')
      ram.pokeConfig(PciRegister.commandStatus, ENABLED | PciBit.specialCycles);
    else ram.setInterruptVector(words[0]);
  }

  private async load(): Promise<readonly number[]> {
    const { ram } = this.bench;
    const space = pciSpace(this.access.command);
    if (space === undefined) return [await ram.lastMessage()];
    if (space !== 'config') return [...(await ram[space].read(this.address, this.data.length))];
    const words: number[] = [];
    for (const index of this.data.keys()) words.push(await ram.peekConfig((this.address & 0xfc) + 4 * index));
    return words;
  }
}
