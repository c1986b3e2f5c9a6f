import type { Memory } from '../../cosim/memory';
import type { Signal } from '../../cosim/signal';
import type { Random } from '../../random/random';
import { Component } from '../../uvm/component';
import { CONFIG_BASE, configTables, type PciConfigSpaceOptions } from './config-space';
import type { PciTargetPins } from './pins';
import { packPlan } from './target-rows';
import type { PciTargetPlan } from './types';

export type PciPlanSource = (random: Random) => PciTargetPlan;

export interface PciTargetDriverConfig extends PciConfigSpaceOptions {
  readonly clock: Signal;
  readonly pins: PciTargetPins;
  readonly memoryId: number;
  readonly plans?: PciPlanSource;
}

/** Fills the memories of a `pci_target` and feeds it plans. */
export class PciTargetDriver extends Component<PciTargetDriverConfig> {
  readonly memory = this.scrambledMemory(0);
  readonly io = this.scrambledMemory(1);
  readonly configuration = this.scrambledMemory(2);
  private source = this.config.plans;
  private readonly supplied = this.sim.event(`plans for ${this.path}`);
  private readonly feed = this.sim.feed({
    clock: this.config.clock,
    valid: this.config.pins.valid,
    ready: this.config.pins.ready,
    drive: { control: this.config.pins.control, waits: this.config.pins.waits },
    window: 512,
  });

  constructor(parent: Component<unknown>, name: string, config: PciTargetDriverConfig) {
    super(parent, name, config);
    this.configuration.write(CONFIG_BASE, configTables(config));
  }

  plan(plans: readonly PciTargetPlan[]): void {
    const rows = plans.map(packPlan);
    this.feed.clear();
    for (const row of rows) this.feed.push(row);
  }

  supply(source: PciPlanSource | undefined): void {
    this.source = source;
    this.feed.clear();
    this.supplied.set();
  }

  override async run(): Promise<void> {
    for (;;) {
      this.supplied.clear();
      if (this.source === undefined) {
        await this.supplied.wait();
      } else {
        while (!this.feed.full) this.feed.push(packPlan(this.source(this.random)));
        await this.feed.room();
      }
    }
  }

  private scrambledMemory(index: number): Memory {
    return this.sim.memory({ id: this.config.memoryId + index, fill: { seed: this.random.word() } });
  }
}
