import { NOT_YET, WaitList } from '../cosim/task';
import { Component } from './component';

/** What a sequencer needs of a driver. `Driver` and `FeedDriver` are the two usual ways to provide it. */
export interface ItemSink<Item, Response> {
  /** Whether `accept` may be called now. */
  readonly ready: boolean;
  whenReady(): Promise<void>;
  /** `respond` is given only if a sequence wants the response. */
  accept(item: Item, respond?: (response: Response) => void): void;
  /** Waits until the items accepted so far are done. */
  whenDone(): Promise<void>;
}

/** Drives one item at a time and may await anything meanwhile, at the cost of a round trip for each wait. */
export abstract class Driver<Item, Response = void, Config = void>
  extends Component<Config>
  implements ItemSink<Item, Response>
{
  private readonly changes = new WaitList(this.context.session.scheduler);
  private current?: { item: Item; respond?: (response: Response) => void };
  private finished = 0;

  /** Puts the item on the pins. What it returns is the item's response. */
  protected abstract drive(item: Item): Promise<Response>;

  get ready(): boolean {
    return this.current === undefined;
  }

  whenReady(): Promise<void> {
    return this.changes.until(`${this.path} to take an item`, () => (this.ready ? undefined : NOT_YET));
  }

  accept(item: Item, respond?: (response: Response) => void): void {
    this.current = { item, respond };
    this.changes.notify();
  }

  whenDone(): Promise<void> {
    const accepted = this.finished + (this.ready ? 0 : 1);
    return this.changes.until(`${this.path} to finish`, () =>
      this.finished >= accepted ? undefined : NOT_YET,
    );
  }

  /** An override that waits for reset first must end with `await super.run()`. */
  override async run(): Promise<void> {
    for (;;) {
      const { item, respond } = await this.changes.until('an item', () => this.current ?? NOT_YET);
      const response = await this.drive(item);
      respond?.(response);
      this.current = undefined;
      this.finished++;
      this.changes.notify();
    }
  }
}

/** Turns items into a feed's rows, so that sequences run ahead of the simulator by the feed's window. */
export abstract class FeedDriver<Item, Response = void, Config = void>
  extends Component<Config>
  implements ItemSink<Item, Response>
{
  protected abstract readonly feed: {
    readonly full: boolean;
    room(): Promise<void>;
    drained(): Promise<void>;
  };

  /** Pushes the item's rows. If `respond` is given, it must be called by the time that they have drained. */
  abstract accept(item: Item, respond?: (response: Response) => void): void;

  get ready(): boolean {
    return !this.feed.full;
  }

  whenReady(): Promise<void> {
    return this.feed.room();
  }

  whenDone(): Promise<void> {
    return this.feed.drained();
  }
}
