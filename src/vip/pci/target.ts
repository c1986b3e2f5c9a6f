import type { Memory } from '../../cosim/memory';
import { AnalysisPort } from '../../uvm/analysis';
import { Component } from '../../uvm/component';
import type { PciBus } from './bus';
import {
  CONFIG_BASE,
  INTERRUPT_REGISTER,
  MESSAGE_REGISTER,
  POKES_ADDRESS,
  VECTOR_ADDRESS,
} from './config-space';
import type { PciConfigSpaceOptions } from './config-space';
import { inRange, word32 } from './limits';
import type { PciTargetPins } from './pins';
import { type PciPlanSource, PciTargetDriver } from './target-driver';
import type { PciTargetPlan, PciTransaction } from './types';

export interface PciTargetConfig extends PciConfigSpaceOptions {
  readonly bus: PciBus;
  readonly slot: number;
  /** Without pins the agent is passive, and watches whatever is in the slot. */
  readonly pins?: PciTargetPins;
  /** The `MEMORY` parameter of its `pci_target`, which takes this id and the next two. Default 0. */
  readonly memoryId?: number;
  /** Makes the plan for each transaction, some way ahead. Without it the target never waits or stops. */
  readonly plans?: PciPlanSource;
}

/** A target with its own configuration space. Its back doors take no simulated time. */
export class PciTarget extends Component<PciTargetConfig> {
  /** The settled transactions that this slot claimed. */
  readonly observed = new AnalysisPort<PciTransaction>();
  private readonly activeDriver?: PciTargetDriver;
  private pokes = 0;

  constructor(parent: Component<unknown>, name: string, config: PciTargetConfig) {
    super(parent, name, config);
    const { bus, slot, pins, memoryId = 0, ...options } = config;
    bus.declare(slot, pins ? { dualAddress: true, type1: options.type1 } : {});
    bus.devices[slot].name ??= name;
    bus.settled.connect((transaction) => transaction.target === slot && this.observed.write(transaction));
    this.activeDriver =
      pins && this.create(PciTargetDriver, 'driver', { ...options, clock: bus.config.clock, pins, memoryId });
  }

  get slot(): number {
    return this.config.slot;
  }

  get active(): boolean {
    return this.activeDriver !== undefined;
  }

  /** Memory space, by the low 32 bits of the bus address. A range that it `forbid`s gives target aborts. */
  get memory(): Memory {
    return this.driver.memory;
  }

  /** I/O space, by bus address. */
  get io(): Memory {
    return this.driver.io;
  }

  /** What Type 1 configuration cycles reach, by bits 23:2 of their address. */
  get type1(): Memory {
    return this.driver.configuration;
  }

  /** Drops the plans that wait, and answers the next transactions with these. Call it between transactions. */
  plan(...plans: readonly PciTargetPlan[]): void {
    this.driver.plan(plans);
  }

  /** Drops the plans that wait, and takes them from `source` from now on. */
  supply(source: PciPlanSource | undefined): void {
    this.driver.supply(source);
  }

  async peekConfig(offset: number): Promise<number> {
    return (await this.driver.configuration.read(CONFIG_BASE + inRange('offset', offset, 0, 252), 1))[0];
  }

  /** Sets a word of configuration space, its read-only bits too, until the next reset. */
  pokeConfig(offset: number, value: number): void {
    this.driver.configuration.write(CONFIG_BASE + inRange('offset', offset, 0, 252), [value >>> 0]);
    this.driver.configuration.write(POKES_ADDRESS, [++this.pokes]);
  }

  /** Asserts the interrupt lines with a bit set, INTA# in bit 0, as a configuration write to 0x40 does. */
  interrupt(lines: number): void {
    this.pokeConfig(INTERRUPT_REGISTER, inRange('the interrupt lines', lines, 0, 15));
  }

  /** Changes the answer to interrupt acknowledge cycles, if it was configured with one. */
  setInterruptVector(vector: number): void {
    this.driver.configuration.write(VECTOR_ADDRESS, [word32('the interrupt vector', vector)]);
  }

  /** The message of the last special cycle seen while the command register enabled them. */
  lastMessage(): Promise<number> {
    return this.peekConfig(MESSAGE_REGISTER);
  }

  private get driver(): PciTargetDriver {
    if (this.activeDriver === undefined)
      throw new Error(`${this.path} is passive, so it has no memory and no plans`);
    return this.activeDriver;
  }
}
