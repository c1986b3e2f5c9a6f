import { Component } from 'tsuvm';
import { type WishboneBus, WishboneMonitor } from 'tsuvm/wishbone';
import { CrossbarScoreboard, type CrossbarScoreboardConfig } from './scoreboard';

/** The monitor that a port has already, or its bus, which then gets one. */
export type CrossbarPort = WishboneMonitor | WishboneBus;

export interface CrossbarChecksConfig extends Omit<CrossbarScoreboardConfig, 'masters' | 'slaves'> {
  readonly masters: readonly CrossbarPort[];
  readonly slaves: readonly CrossbarPort[];
}

/** All that checks one crossbar. It drives nothing, so it works wherever the crossbar is. */
export class CrossbarChecks extends Component<CrossbarChecksConfig> {
  readonly masters = this.config.masters.map((port, index) => this.monitorOf(port, `master${index}`));
  readonly slaves = this.config.slaves.map((port, index) => this.monitorOf(port, `slave${index}`));
  readonly scoreboard = this.create(CrossbarScoreboard, 'scoreboard', {
    ...this.config,
    masters: this.masters.map((monitor) => monitor.config.bus),
    slaves: this.slaves.map((monitor) => monitor.config.bus),
  });

  override connect(): void {
    this.masters.forEach((monitor, master) =>
      monitor.observed.connect((beat) => this.scoreboard.coverage.sampleBeat(master, beat)),
    );
  }

  private monitorOf(port: CrossbarPort, name: string): WishboneMonitor {
    return port instanceof WishboneMonitor ? port : this.create(WishboneMonitor, name, { bus: port });
  }
}
