import { type AnalysisPort, Component, type Covergroup, type Signal } from 'tsuvm';
import { type WishboneBus, WishboneMonitor } from 'tsuvm/wishbone';
import * as channels from '../../coverage/dma/channels';
import * as ports from '../../coverage/dma/ports';
import { ALL_LANES, type PortPins, type SidebandPins } from './model/pins';
import { DmaScoreboard } from './scoreboard';

/** A bus gets a monitor with its protocol checker here. Leave out a port that is tied off. */
type Port = WishboneBus | WishboneMonitor | undefined;

export interface DmaChecksConfig {
  /** The engine's parameter CHANNELS. */
  channels: number;
  clock: Signal;
  /** `rst_i`, active high. */
  reset: Signal;
  /** The engine's own ports, by interface. */
  slaves: readonly [Port, Port];
  masters: readonly [Port, Port];
  /** `s0_csr_i`. */
  registerSelect: Signal;
  /** `dma_req_i` and `dma_ack_o`. */
  requests: Signal;
  acknowledges: Signal;
  interruptA: Signal;
  interruptB: Signal;
}

const QUIET: PortPins = {
  cyc: 0,
  stb: 0,
  we: 0,
  adr: 0,
  sel: ALL_LANES,
  datW: 0,
  datR: 0,
  ack: 0,
  err: 0,
  rty: 0,
};

/** All checking and coverage of one DMA engine. It only watches pins, so it serves in any bench. */
export class DmaChecks extends Component<DmaChecksConfig> {
  private readonly scoreboard = this.create(DmaScoreboard, 'scoreboard', { channels: this.config.channels });
  private readonly slaveBuses = this.config.slaves.map((port, index) => this.watch(port, `slave${index}`));
  private readonly masterBuses = this.config.masters.map((port, index) => this.watch(port, `master${index}`));
  readonly events = this.scoreboard.events;

  /** No channel is busy and nothing is passing through. */
  get idle(): boolean {
    return this.scoreboard.idle;
  }

  override connect(): void {
    const { clock, reset, registerSelect, requests, acknowledges, interruptA, interruptB } = this.config;
    const slaves = this.follow(this.slaveBuses);
    const masters = this.follow(this.masterBuses);
    const signals = { reset, registerSelect, requests, acknowledges, interruptA, interruptB };
    // Made last, so that the ports' rows of an edge have come before this one.
    this.sim.tap({ clock, signals }, (sideband: SidebandPins) =>
      this.scoreboard.edge({ slaves, masters, sideband }),
    );
    this.connectCoverage();
  }

  private watch(port: Port, name: string): WishboneBus | undefined {
    if (port instanceof WishboneMonitor) return port.config.bus;
    if (port) this.create(WishboneMonitor, name, { bus: port });
    return port;
  }

  /** Gives pins that are kept up to date. An idle bus costs nothing, as its last row stays. */
  private follow(buses: readonly (WishboneBus | undefined)[]): PortPins[] {
    return buses.map((bus) => {
      const pins = { ...QUIET };
      if (!bus) return pins;
      const names = (Object.keys(QUIET) as (keyof PortPins)[]).filter((name) => bus[name]);
      const signals = Object.fromEntries(names.map((name) => [name, bus[name]!]));
      const when = [bus.cyc, bus.stb, bus.ack, bus.err, bus.rty].filter((pin) => pin !== undefined);
      this.sim.tap({ clock: this.config.clock, when, andNext: true, signals }, (row) =>
        Object.assign(pins, row),
      );
      return pins;
    });
  }

  private connectCoverage(): void {
    const { events } = this;
    const sample = <Sample>(port: AnalysisPort<Sample>, group: Covergroup<Sample>): void => {
      const instance = this.cover(group);
      port.connect((event) => instance.sample(event));
    };
    sample(events.starts, channels.starts);
    sample(events.endings, channels.endings);
    sample(events.stops, channels.stops);
    sample(events.controlWrites, channels.controlWrites);
    sample(events.arbitrations, channels.arbitrations);
    sample(events.moves, channels.moves);
    sample(events.contests, ports.contests);
    sample(events.slaveAccesses, ports.slaveAccesses);
    sample(events.deliveries, ports.deliveries);
    sample(events.interrupts, ports.interrupts);
    sample(events.resets, ports.resets);
  }
}
