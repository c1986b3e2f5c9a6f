import { Component, type Signal } from 'tsuvm';
import type { WishboneMonitor } from 'tsuvm/wishbone';
import { PinMonitor, type Pins } from './pin-monitor';
import { addProperties } from './properties';
import { BridgeScoreboard, type BridgeScoreboardConfig } from './scoreboard';

export interface BridgeChecksConfig extends Omit<
  BridgeScoreboardConfig,
  'slavePort' | 'masterPort' | 'pins'
> {
  /** Monitors on the bridge's own Wishbone slave and master ports. */
  readonly slavePort: WishboneMonitor;
  readonly masterPort: WishboneMonitor;
  readonly pins: Pins;
  /** Its `wbm_cab_o` and `wb_int_o`. */
  readonly cab: Signal;
  readonly wishboneInterrupt: Signal;
}

/** All that checks one bridge. It drives nothing, so it works wherever the bridge is. */
export class BridgeChecks extends Component<BridgeChecksConfig> {
  readonly pins = this.create(PinMonitor, 'pins', {
    pciClock: this.config.pci.config.clock,
    wishboneClock: this.config.slavePort.config.bus.clock,
    pins: this.config.pins,
  });
  readonly scoreboard = this.create(BridgeScoreboard, 'scoreboard', {
    ...this.config,
    slavePort: this.config.slavePort.observed,
    masterPort: this.config.masterPort.observed,
    pins: this.pins.observed,
  });

  override connect(): void {
    const { pci, masterPort } = this.config;
    addProperties(this, { ...this.config, pciClock: pci.config.clock, masterPort: masterPort.config.bus });
  }

  /** Waits until the bridge has performed all that it accepted. A bridge that never does fails as leftovers. */
  async drain(): Promise<void> {
    const deadline = this.sim.now + this.scoreboard.patience;
    for (let pauses = 1; ; pauses = Math.min(2 * pauses, 32)) {
      await this.pause(pauses);
      if (this.scoreboard.idle) break;
      if (this.sim.now > deadline) this.scoreboard.check();
    }
    await this.pause(2);
  }

  /** Waits for as long as anything takes to cross the bridge. */
  async pause(times = 1): Promise<void> {
    const { pci, pciPeriod } = this.config;
    await pci.config.clock.cycles(Math.ceil((times * this.scoreboard.settle) / pciPeriod));
  }
}
