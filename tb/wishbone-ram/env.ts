import { Component, type Dut, InOrderScoreboard } from 'tsuvm';
import { wishboneBus, WishboneMaster } from 'tsuvm/wishbone';
import { ramBus } from '../../coverage/wishbone-ram/covergroups';
import { fill, RAM_BYTES } from '../../sequences/wishbone-ram/traffic';
import { type Answer, RamModel } from './model';

export class RamEnv extends Component<{ dut: Dut<'wishbone_ram'>; window?: number }> {
  private readonly dut = this.config.dut;
  private readonly model = new RamModel(RAM_BYTES);
  readonly scoreboard = this.create(InOrderScoreboard<Answer>, 'scoreboard');
  readonly master = this.create(WishboneMaster, 'master', {
    bus: wishboneBus(this.dut, 'wb', { clock: this.dut.clk_i, reset: this.dut.rst_i }),
    covergroup: ramBus,
    maxWait: 1,
    window: this.config.window,
  });

  override connect(): void {
    this.master.monitor.observed.connect((beat) => {
      const { address, write, termination, data } = beat;
      this.scoreboard.expect(this.model.predict(beat));
      this.scoreboard.observe({ address, write, termination, data });
    });
  }

  /** Starts the clock, resets the RAM and gives it known contents. */
  async start(): Promise<void> {
    this.sim.clock(this.dut.clk_i, '10ns');
    await this.reset();
    await this.master.start(fill);
  }

  async reset(): Promise<void> {
    this.dut.rst_i.value = 1;
    await this.dut.clk_i.cycles(2);
    this.dut.rst_i.value = 0;
  }
}
