import type { Feed } from '../../cosim/feed';
import type { Input } from '../../cosim/signal';
import { Component } from '../../uvm/component';
import { type BackPressure, nextStretches } from './back-pressure';
import { type Cycles, drawCycles } from './cycles';
import { StreamMonitor, type StreamMonitorConfig } from './monitor';
import type { Payload } from './pins';

export interface StreamSinkConfig<Beat extends Payload<Beat>> extends StreamMonitorConfig<Beat> {
  ready: Input;
  /** `none` by default. */
  backPressure?: BackPressure;
}

type ReadyFeed = Feed<{ ready: Input }, Record<never, never>>;

/** The receiving side of a valid/ready stream: it drives ready, and its monitor has the beats. */
export class StreamSink<Beat extends Payload<Beat>> extends Component<StreamSinkConfig<Beat>> {
  // How long a beat waits here is the testbench's own choice.
  readonly monitor = this.create(StreamMonitor<Beat>, 'monitor', { maxWait: Infinity, ...this.config });
  private readonly changed = this.sim.event(`${this.path}.setBackPressure`);
  private backPressure = this.config.backPressure ?? 'none';

  /** Takes effect at once. */
  setBackPressure(backPressure: BackPressure): void {
    this.backPressure = backPressure;
    this.changed.set();
  }

  override async run(): Promise<void> {
    const { clock, valid, ready } = this.config;
    const byCycle: ReadyFeed = this.sim.feed({ clock, drive: { ready } });
    const byOffer: ReadyFeed = this.sim.feed({ clock, drive: { ready }, ready: valid });
    for (;;) {
      const pattern = this.backPressure;
      this.changed.clear();
      if (pattern === 'none' || pattern === 'full') {
        ready.value = pattern === 'none';
        await this.changed.wait();
      } else if (typeof pattern !== 'object') {
        throw new RangeError(`back-pressure is none, full or a pattern, got ${String(pattern)}`);
      } else if ('afterValid' in pattern) {
        await this.keepFilled(byOffer, () => this.pushBeat(byOffer, pattern.afterValid));
      } else {
        await this.keepFilled(byCycle, () => {
          for (const [level, cycles] of nextStretches(pattern, this.random))
            if (cycles > 0) byCycle.push({ ready: level }, { idle: cycles - 1 });
        });
      }
    }
  }

  /** Each row ends at an edge where valid is high. */
  private pushBeat(feed: ReadyFeed, afterValid: Cycles): void {
    const more = drawCycles(afterValid, this.random, "back-pressure's afterValid");
    feed.push({ ready: 0 });
    if (more > 0) feed.push({ ready: 0 }, { idle: more - 1 });
    feed.push({ ready: 1 });
  }

  private async keepFilled(feed: ReadyFeed, refill: () => void): Promise<void> {
    while (!this.changed.isSet) {
      while (!feed.full) refill();
      await this.sim.first(this.changed.wait(), feed.room());
    }
    feed.clear();
  }
}
