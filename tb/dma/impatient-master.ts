import { Agent, FeedDriver, type Input } from 'tsuvm';
import type { WishboneBus, WishboneResponse } from 'tsuvm/wishbone';
import type { DmaItem } from '../../sequences/dma/accesses';
import { ALL_LANES } from './model/pins';

const MOST_PATIENCE = 9;

class ImpatientDriver extends FeedDriver<DmaItem, WishboneResponse, WishboneBus> {
  private readonly pins = this.config as WishboneBus &
    Record<'cyc' | 'stb' | 'adr' | 'we' | 'sel' | 'datW', Input>;

  protected readonly feed = this.sim.feed({
    clock: this.config.clock,
    reset: this.config.reset,
    frame: this.pins.cyc,
    valid: this.pins.stb,
    drive: { adr: this.pins.adr, we: this.pins.we, sel: this.pins.sel, datW: this.pins.datW },
  });

  accept(item: DmaItem): void {
    const accesses = 'block' in item ? item.block : [item];
    accesses.forEach(({ address, write, data = 0, select = ALL_LANES, idle }, index) => {
      const row = { adr: address, we: write ? 1 : 0, sel: select, datW: data };
      const patience = this.random.int(1, MOST_PATIENCE);
      for (let cycle = 1; cycle <= patience; cycle++) {
        const more = cycle < patience || index + 1 < accesses.length;
        this.feed.push(row, { idle: cycle === 1 ? idle || 1 : 0, more });
      }
    });
  }
}

/** A master that holds each strobe for a few cycles whatever the answer, and so withdraws some and repeats others. */
export class ImpatientMaster extends Agent<DmaItem, WishboneResponse, WishboneBus> {
  private readonly driver = this.create(ImpatientDriver, 'driver', this.config);

  override connect(): void {
    this.activate(this.driver);
  }
}
