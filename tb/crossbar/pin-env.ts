import { Agent, FeedDriver, type Input, type Signal, type Test } from 'tsuvm';
import { type Answer, type Held, type Request, REQUEST_PINS } from '../../sequences/crossbar/pins';
import type { Build } from './builds';
import { Harness, type Ports } from './harness';
import { CrossbarScoreboard } from './scoreboard';

interface PinConfig {
  readonly clock: Signal;
  readonly drive: Readonly<Record<string, Input>>;
}

class PinDriver extends FeedDriver<Held<Request | Answer>, void, PinConfig> {
  protected readonly feed = this.sim.feed(this.config);

  accept({ pins, edges }: Held<Request | Answer>, respond?: () => void): void {
    this.feed.push(pins, { idle: edges - 1, onResponse: respond && (() => respond()) });
  }
}

class PinAgent<Pins extends Request | Answer> extends Agent<Held<Pins>, void, PinConfig> {
  private readonly driver = this.create(PinDriver, 'driver', this.config);

  override connect(): void {
    this.activate(this.driver);
  }
}

/** Drives every input as it is told, with no regard for the protocol, so it has the scoreboard and no protocol checkers. */
export class PinEnv extends Harness {
  readonly masters = this.masterBuses.map((bus, master) =>
    this.create(PinAgent<Request>, `master${master}`, {
      clock: bus.clock,
      drive: Object.fromEntries(REQUEST_PINS.map((pin) => [pin, bus[pin] as Input])),
    }),
  );
  readonly slaves = this.slaveBuses.map(({ clock }, slave) =>
    this.create(PinAgent<Answer>, `slave${slave}`, {
      clock,
      drive: {
        ack: this.dut.script_ack_i[slave],
        err: this.dut.script_err_i[slave],
        rty: this.dut.script_rty_i[slave],
        datR: this.dut.script_dat_i[slave],
      },
    }),
  );
  readonly scoreboard = this.create(CrossbarScoreboard, 'scoreboard', {
    ...this.crossbar,
    masters: this.masterBuses,
    slaves: this.slaveBuses,
  });
}

export function startPins(test: Test<Ports>, build: Build): Promise<PinEnv> {
  test.dut.scripted_i.value = 1;
  return test.create(PinEnv, 'env', { dut: test.dut, build }).start();
}
