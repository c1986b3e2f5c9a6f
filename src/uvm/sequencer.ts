import type { Simulation } from '../cosim/simulation';
import type { Random } from '../random/random';
import { Arbiter, type Arbitration } from './arbiter';
import { Component } from './component';
import type { ItemSink } from './driver';
import type { Logger } from './log';

/** What a sequence sends its items through. To nest a sequence, call it with the same context. */
export interface SequenceContext<Item, Response = void> {
  readonly sim: Simulation;
  readonly log: Logger;
  /** This sequence's own stream. */
  readonly random: Random;
  /** Waits until the driver has taken the item, which may be long before it reaches the pins. */
  send(item: Item): Promise<void>;
  /** Sends each in turn, a little faster than a loop over `send` does. */
  sendAll(items: Iterable<Item>): Promise<void>;
  /** Waits until the item is done and gives its response, at the cost of a round trip. */
  request(item: Item): Promise<Response>;
  /** Waits until the items sent so far are done. */
  drain(): Promise<void>;
  /** Waits for its turn, then keeps other sequences off the driver while `body` runs. */
  lock<T>(body: () => Promise<T>): Promise<T>;
  /** As `lock`, but ahead of every sequence that is waiting. */
  grab<T>(body: () => Promise<T>): Promise<T>;
}

export type Sequence<Item, Response = void, Result = void> = (
  seq: SequenceContext<Item, Response>,
) => Promise<Result>;

export interface SequenceOptions {
  /** Names its random stream and its log lines. By default, the function's name. */
  name?: string;
  /** 100 by default; larger wins. */
  priority?: number;
}

const accepted = Promise.resolve();

/** Passes the items of any number of sequences to one driver. */
export class Sequencer<Item, Response = void> extends Component {
  arbitration: Arbitration = 'fifo';
  private readonly scheduler = this.context.session.scheduler;
  private readonly arbiter = new Arbiter(this.scheduler, `its turn on ${this.path}`, this.random);
  private readonly starts = new Map<string, number>();
  private connectedDriver?: ItemSink<Item, Response>;
  private running = 0;

  connectDriver(driver: ItemSink<Item, Response>): void {
    if (this.connectedDriver) throw new Error(`${this.path} has a driver already`);
    this.connectedDriver = driver;
    this.scheduler.forkBackground(this.path, async () => {
      for (;;) {
        await this.arbiter.whenWanted();
        while (!driver.ready) await driver.whenReady();
        this.arbiter.grantNext(this.arbitration);
        // The winner takes its turn, and bids again, before the next choice.
        await this.scheduler.yield();
      }
    });
  }

  /** Runs a sequence, and waits until its items are done. */
  async start<Result>(
    sequence: Sequence<Item, Response, Result>,
    options: SequenceOptions = {},
  ): Promise<Result> {
    const { name = sequence.name || 'sequence', priority = 100 } = options;
    const earlier = this.starts.get(name) ?? 0;
    this.starts.set(name, earlier + 1);
    this.running++;
    try {
      // Sequences started together all count as running before any sends.
      await this.scheduler.yield();
      const driver = this.connectedDriver;
      if (driver === undefined) throw new Error(`${this.path} has no driver; call connectDriver first`);
      const result = await sequence(
        this.contextFor(driver, earlier === 0 ? name : `${name}#${earlier + 1}`, priority),
      );
      await driver.whenDone();
      return result;
    } finally {
      this.running--;
    }
  }

  private contextFor(
    driver: ItemSink<Item, Response>,
    name: string,
    priority: number,
  ): SequenceContext<Item, Response> {
    const { arbiter } = this;
    const { tape } = this.context;
    const random = this.random.stream(name);
    const contender = { priority };
    const uncontested = (): boolean => this.running === 1 && driver.ready;
    const exclusively = async <T>(body: () => Promise<T>, urgent: boolean): Promise<T> => {
      if (arbiter.owner === contender) return body();
      await arbiter.bid(contender, urgent);
      arbiter.owner = contender;
      try {
        return await body();
      } finally {
        arbiter.unlock();
      }
    };
    const send = (item: Item): Promise<void> => {
      if (tape?.skips(item, random.path)) return accepted;
      if (!uncontested()) return arbiter.bid(contender).then(() => driver.accept(item));
      driver.accept(item);
      return accepted;
    };
    return {
      sim: this.sim,
      log: this.context.logger(`${this.path}.${name}`),
      random,
      send,
      async sendAll(items) {
        for (const item of items) {
          const sent = send(item);
          if (sent !== accepted) await sent;
        }
      },
      request: async (item) => {
        if (!uncontested()) await arbiter.bid(contender);
        const responses: Response[] = [];
        driver.accept(item, (response) => responses.push(response));
        await driver.whenDone();
        if (responses.length === 0)
          throw new Error(`the driver of ${this.path} finished an item without responding`);
        return responses[0];
      },
      drain: () => driver.whenDone(),
      lock: (body) => exclusively(body, false),
      grab: (body) => exclusively(body, true),
    };
  }
}
