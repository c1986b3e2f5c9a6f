import type { Random } from '../../../random/random';
import { Component } from '../../../uvm/component';
import type { Test } from '../../../uvm/test-root';
import { PciBus } from '../bus';
import { ENABLED, PciBit, PciRegister } from '../config-space';
import { enumeratePci, type PciAssignedBar } from '../enumerate';
import { PciInitiator } from '../initiator';
import { pciPins } from '../pins';
import { PciTarget } from '../target';
import type { PciClock, PciSignalEvent, PciTransaction } from '../types';
import type { PciDevice } from './device';
import type { ComplianceItem } from './item';

/** The device's slot, and so its number in configuration cycles. */
export const DEVICE_SLOT = 0;
export const LINE_WORDS = 4;

/** Where the suite's own targets are. The device's BARs go from 0x8000_0000, and from 0x1_0000 in I/O space. */
export const RAM = { memory: 0x4000_0000, io: 0xc000, high: 0x12, wideMemory: 0x4100_0000 } as const;
export const RAM2 = { memory: 0x4200_0000, io: 0xd000 } as const;

const MEMORY_BYTES = 0x1_0000;
const LONGEST_LATENCY = 0xf8;
/** Longer than any pause that a device is expected to make between the transactions of one access. */
const QUIET_CLOCKS = 48;
const ITEM_CLOCKS = 50_000;

type HarnessPorts = Parameters<typeof pciPins.bus<'pci'>>[0] &
  Parameters<typeof pciPins.initiator<'host' | 'host2'>>[0] &
  Parameters<typeof pciPins.target<'ram' | 'ram2'>>[0];

export interface ComplianceBenchConfig {
  readonly test: Test;
  readonly device: PciDevice;
}

/** The bus around a device. It runs one item at a time, and keeps what the monitor saw of it. */
export class ComplianceBench extends Component<ComplianceBenchConfig> {
  private readonly dut = this.config.test.dut as HarnessPorts;
  readonly features = this.config.device.features;
  readonly clock = this.config.device.clock(this.dut);

  readonly bus = this.create(PciBus, 'pci', {
    clock: this.clock,
    pins: pciPins.bus(this.dut, 'pci'),
    devices: { [DEVICE_SLOT]: { name: 'device' } },
  });
  readonly host = this.create(PciInitiator, 'host', {
    bus: this.bus,
    slot: 1,
    pins: pciPins.initiator(this.dut, 'host'),
  });
  readonly host2 = this.create(PciInitiator, 'host2', {
    bus: this.bus,
    slot: 2,
    pins: pciPins.initiator(this.dut, 'host2'),
  });
  readonly ram = this.create(PciTarget, 'ram', {
    bus: this.bus,
    slot: 3,
    pins: pciPins.target(this.dut, 'ram'),
    memoryId: 4,
    interruptVector: 0,
    bars: [
      { space: 'memory', size: MEMORY_BYTES, base: RAM.memory },
      { space: 'io', size: 256, base: RAM.io },
      { space: 'memory', size: MEMORY_BYTES, base: RAM.wideMemory, baseHigh: RAM.high },
    ],
  });
  readonly ram2 = this.create(PciTarget, 'ram2', {
    bus: this.bus,
    slot: 4,
    pins: pciPins.target(this.dut, 'ram2'),
    memoryId: 7,
    bars: [
      { space: 'memory', size: MEMORY_BYTES, base: RAM2.memory },
      { space: 'io', size: 256, base: RAM2.io },
    ],
  });
  readonly device = this.config.device.attach(this.config.test, this.bus);

  /** The device's BARs, once it is configured. */
  bars: readonly PciAssignedBar[] = [];
  /** What the monitor has seen since the item began, or since `forget`. Transactions are here once settled. */
  transactions: PciTransaction[] = [];
  events: PciSignalEvent[] = [];
  clocks: PciClock[] = [];
  /** The item's own stream, so that it runs the same alone. */
  stream: Random = this.random;

  private evidence: string[] = [];
  private expectations = 0;
  private quietClocks = 0;

  override connect(): void {
    this.bus.settled.connect((transaction) => this.transactions.push(transaction));
    this.bus.events.connect((event) => this.events.push(event));
    this.bus.clocks.connect((clock) => {
      this.clocks.push(copyOf(clock));
      this.quietClocks = clock.idle && clock.requests === 0 ? this.quietClocks + 1 : 0;
    });
  }

  /** Runs an item on a freshly reset device, and gives what it saw on the bus. Throws unless it passes. */
  async perform(item: ComplianceItem): Promise<readonly string[]> {
    this.stream = this.random.stream(item.id);
    const body = async (): Promise<void> => {
      await this.reset();
      if (!item.unconfigured) await this.configure();
      this.forget();
      this.evidence = [];
      this.expectations = 0;
      await item.run(this);
      // What the device still does wrong after the item's last check belongs to this item.
      await this.quiet();
    };
    const { index } = await this.sim.first(body, this.clock.cycles(ITEM_CLOCKS));
    if (index === 1) this.fail(`the item had not ended after ${ITEM_CLOCKS} clocks`);
    if (this.evidence.length === 0) this.fail('the item did not look for its scenario on the bus');
    if (this.expectations === 0) this.fail('the item checked nothing');
    return this.evidence;
  }

  /** Resets the bus, and with it the device and the suite's agents. */
  async reset(): Promise<void> {
    this.bars = [];
    this.bus.arbitrate({});
    this.bus.declare(DEVICE_SLOT, { parityResponse: false, regions: undefined });
    for (const target of [this.ram, this.ram2]) target.plan();
    await this.device.reset();
  }

  /** Does what system software would: places the BARs, enables the device, and runs its own set-up. */
  async configure(): Promise<void> {
    const [found] = await enumeratePci(
      {
        readConfig: (_, offset) => this.readHeader(offset),
        writeConfig: (_, offset, value) => this.writeHeader(offset, value),
      },
      { devices: [DEVICE_SLOT], ioBase: 0x1_0000, command: ENABLED },
    );
    if (found === undefined) this.fail('the device does not answer a read of its vendor ID');
    this.bars = found.bars;
    await this.setLatencyTimer(LONGEST_LATENCY);
    const parityResponse = ((await this.readHeader(PciRegister.commandStatus)) & PciBit.parityResponse) !== 0;
    this.bus.declare(DEVICE_SLOT, { parityResponse, regions: this.bars });
    await this.device.setUp?.(this);
    await this.quiet();
  }

  readHeader(offset: number): Promise<number> {
    return this.device.header?.read(offset) ?? this.host.readConfig(DEVICE_SLOT, offset);
  }

  writeHeader(offset: number, value: number): Promise<void> {
    return (
      this.device.header?.write(offset, value >>> 0) ?? this.host.writeConfig(DEVICE_SLOT, offset, value)
    );
  }

  setLatencyTimer(clocks: number): Promise<void> {
    return this.writeHeader(PciRegister.timing, (clocks << 8) | LINE_WORDS);
  }

  /** Waits until nobody has used or asked for the bus for a while. Every transaction has settled by then. */
  async quiet(): Promise<void> {
    do await this.clock.cycles(QUIET_CLOCKS);
    while (this.quietClocks < QUIET_CLOCKS);
  }

  forget(): void {
    this.transactions = [];
    this.events = [];
    this.clocks = [];
  }

  /** Finds the item's scenario among the transactions that the monitor saw, or fails. */
  saw(what: string, matches: (transaction: PciTransaction) => boolean): PciTransaction {
    const found = this.transactions.find(matches);
    if (found === undefined) {
      const seen = this.transactions
        .slice(0, 6)
        .map((transaction) => `\n  ${this.bus.describe(transaction)}`);
      this.fail(`the monitor did not see ${what}; it saw${seen.join('') || ' no transaction'}`);
    }
    this.evidence.push(`${what}: ${this.bus.describe(found)}`);
    return found;
  }

  /** As `saw`, for a scenario that is in `clocks` or `events`. */
  sawThat(what: string, seen: boolean): void {
    if (!seen) this.fail(`the monitor did not see ${what}`);
    this.evidence.push(what);
  }

  override expectEqual<T>(actual: T, expected: NoInfer<T>, what?: string): void {
    this.expectations++;
    super.expectEqual(actual, expected, what);
  }

  override expectTrue(condition: boolean, failure: string | (() => string)): void {
    this.expectations++;
    super.expectTrue(condition, failure);
  }

  async expectStatus(bit: keyof typeof PciBit, set: boolean): Promise<void> {
    const value = await this.readHeader(PciRegister.commandStatus);
    this.expectTrue(
      ((value & PciBit[bit]) !== 0) === set,
      `the Status bit ${bit} is ${set ? 'clear' : 'set'}`,
    );
  }
}

function copyOf(clock: PciClock): PciClock {
  const { time, ad, cbe, par, frame, irdy, trdy, stop, devsel, perr, serr, lock, reset, idle } = clock;
  const { requests, grants, interrupts, adOwner, cbeOwner, parOwner, perrOwner, lockOwner } = clock;
  // prettier-ignore
  return {
    time, ad, cbe, par, frame, irdy, trdy, stop, devsel, perr, serr, lock, reset, idle,
    requests, grants, interrupts, adOwner, cbeOwner, parOwner, perrOwner, lockOwner,
  };
}
