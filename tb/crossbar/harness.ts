import { Component, type Dut, type Test } from 'tsuvm';
import { wishboneBus } from 'tsuvm/wishbone';
import { AddressMap, type CrossbarParameters, indices } from '../../sequences/crossbar/parameters';
import { type Build, builds } from './builds';

export type Ports = Dut<'crossbar_harness'>;
export type CrossbarTest = (test: Test<Ports>, build: Build) => Promise<void>;

/** In picoseconds. */
export const PERIOD = 10_000;

/** What both environments have: one build's buses, clock and reset. */
export class Harness<Options = unknown> extends Component<{ dut: Ports; build: Build } & Options> {
  readonly dut: Ports = this.config.dut;
  readonly parameters: CrossbarParameters = builds[this.config.build];
  readonly map = new AddressMap(this.parameters);
  /** Behind all the slaves. */
  readonly memory = this.sim.memory({ fill: { seed: this.random.word() } });
  protected readonly timing = { clock: this.dut.clk_i, reset: this.dut.rst_i };
  protected readonly crossbar = { build: this.config.build, parameters: this.parameters, ...this.timing };
  protected readonly masterBuses = indices(this.parameters.MASTERS).map((master) =>
    wishboneBus(this.portsOf('m_', master), 'm', this.timing),
  );
  protected readonly slaveBuses = indices(this.parameters.SLAVES).map((slave) =>
    wishboneBus(this.portsOf('s_', slave), 's', this.timing),
  );

  async start(): Promise<this> {
    this.sim.clock(this.dut.clk_i, `${PERIOD}ps`);
    await this.reset();
    return this;
  }

  async reset(edges = 1): Promise<void> {
    this.dut.rst_i.value = 1;
    await this.dut.clk_i.cycles(edges);
    this.dut.rst_i.value = 0;
  }

  /** Resets the crossbar again and again, until its task is cancelled. */
  async keepResetting(longestPause: number): Promise<never> {
    for (;;) {
      await this.dut.clk_i.cycles(this.random.int(1, longestPause));
      await this.reset(this.random.pick([1, 1, 2, 3]));
    }
  }

  /** One element of each of the arrays with that prefix, under the array's name. */
  private portsOf(prefix: string, index: number): object {
    const arrays = Object.entries(this.dut).filter(([name]) => name.startsWith(prefix));
    return Object.fromEntries(arrays.map(([name, array]) => [name, (array as readonly unknown[])[index]]));
  }
}
