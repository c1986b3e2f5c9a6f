import { Component } from './component';
import type { ItemSink } from './driver';
import { type Sequence, type SequenceOptions, Sequencer } from './sequencer';

/** The parts of one interface. It is active once it has a driver; without one it only watches. */
export class Agent<Item, Response = void, Config = void> extends Component<Config> {
  private activeSequencer?: Sequencer<Item, Response>;

  get active(): boolean {
    return this.activeSequencer !== undefined;
  }

  get sequencer(): Sequencer<Item, Response> {
    if (this.activeSequencer === undefined)
      throw new Error(`${this.path} is passive, so it cannot run a sequence`);
    return this.activeSequencer;
  }

  /** Runs a sequence on this agent's sequencer, and waits until its items are done. */
  start<Result>(sequence: Sequence<Item, Response, Result>, options?: SequenceOptions): Promise<Result> {
    return this.sequencer.start(sequence, options);
  }

  /** Makes the agent active, with a sequencer in front of the driver. */
  protected activate(driver: ItemSink<Item, Response>): void {
    this.activeSequencer = this.create(Sequencer<Item, Response>, 'sequencer');
    this.activeSequencer.connectDriver(driver);
  }
}
