import { Component, type Dut, InOrderScoreboard } from 'tsuvm';
import { StreamSink, StreamSource } from 'tsuvm/stream';
import { inputTiming } from '../../coverage/router/covergroups';
import type { Beat, Packet } from '../../sequences/router/items';
import { RouterModel } from './model';
import { PacketMonitor } from './packet-monitor';
import { RouteAgent } from './route-agent';

/** One output: what takes its beats, and what compares its packets with the model's. */
class Output extends Component<{ dut: Dut<'router'>; port: 'a' | 'b' }> {
  private readonly dut = this.config.dut;
  private readonly port = this.config.port;
  readonly sink = this.create(StreamSink<Beat>, 'sink', {
    clock: this.dut.clk_i,
    reset: this.dut.rst_ni.is(0),
    valid: this.dut[`${this.port}_valid_o`],
    ready: this.dut[`${this.port}_ready_i`],
    payload: { data: this.dut[`${this.port}_data_o`], last: this.dut[`${this.port}_last_o`] },
  });
  readonly scoreboard = this.create(InOrderScoreboard<Packet>, 'scoreboard');
  private readonly packets = this.create(PacketMonitor, 'packets');

  override connect(): void {
    this.sink.monitor.observed.connect(this.packets);
    this.packets.observed.connect(this.scoreboard.observe);
  }
}

export class RouterEnv extends Component<{ dut: Dut<'router'> }> {
  private readonly dut = this.config.dut;
  readonly routes = this.create(RouteAgent, 'routes', this.config);
  readonly source = this.create(StreamSource<Beat>, 'source', {
    clock: this.dut.clk_i,
    reset: this.dut.rst_ni.is(0),
    valid: this.dut.in_valid_i,
    ready: this.dut.in_ready_o,
    payload: { data: this.dut.in_data_i, last: this.dut.in_last_i },
    covergroup: inputTiming,
  });
  readonly a = this.create(Output, 'a', { dut: this.dut, port: 'a' });
  readonly b = this.create(Output, 'b', { dut: this.dut, port: 'b' });
  private readonly packets = this.create(PacketMonitor, 'packets');
  private readonly model = this.create(RouterModel, 'model');

  override connect(): void {
    this.routes.monitor.observed.connect((route) => this.model.configure(route));
    this.source.monitor.observed.connect(this.packets);
    this.packets.observed.connect((packet) => this.model.predict(packet));
    this.model.a.connect(this.a.scoreboard.expect);
    this.model.b.connect(this.b.scoreboard.expect);
  }

  /** Starts the clock and resets the router. */
  async start(): Promise<void> {
    this.sim.clock(this.dut.clk_i, '10ns');
    this.dut.rst_ni.value = 0;
    await this.dut.clk_i.cycles(2);
    this.dut.rst_ni.value = 1;
  }

  /** Waits until the router has nothing left to send. */
  async drain(): Promise<void> {
    await this.a.sink.monitor.quiet();
    await this.b.sink.monitor.quiet();
  }
}
