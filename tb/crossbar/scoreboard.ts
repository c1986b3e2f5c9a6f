import { Component, hex, InputError, type Signal } from 'tsuvm';
import type { WishboneBus } from 'tsuvm/wishbone';
import type { CrossbarParameters } from '../../sequences/crossbar/parameters';
import {
  type Answer,
  ANSWER_PINS,
  NO_ANSWER,
  NO_REQUEST,
  type Request,
  REQUEST_PINS,
} from '../../sequences/crossbar/pins';
import { CoverageCollector } from './coverage-collector';
import { ANY_DATA, CrossbarModel } from './model/crossbar';

export interface CrossbarScoreboardConfig {
  /** Starts the names of the covergroups whose bins depend on the parameters. */
  readonly build: string;
  readonly parameters: CrossbarParameters;
  readonly clock: Signal;
  readonly reset: Signal;
  /** An input of the crossbar that a bus lacks counts as 0, or as all lanes if it is SEL. Such an output is not compared. */
  readonly masters: readonly WishboneBus[];
  readonly slaves: readonly WishboneBus[];
}

type Pin = keyof Request | keyof Answer;
type Port = Record<Pin, number>;

/** Compares every output of the crossbar with the model's, at every edge from the first reset on. */
export class CrossbarScoreboard extends Component<CrossbarScoreboardConfig> {
  readonly model = new CrossbarModel(this.config.parameters);
  readonly coverage = this.create(CoverageCollector, 'coverage', { ...this.config, model: this.model });
  private wasReset = false;

  override connect(): void {
    const { parameters, clock, reset, masters, slaves } = this.config;
    if (masters.length !== parameters.MASTERS || slaves.length !== parameters.SLAVES) {
      throw new InputError(
        `${this.path} got ${masters.length} masters and ${slaves.length} slaves ` +
          `for a crossbar with ${parameters.MASTERS} and ${parameters.SLAVES}`,
      );
    }
    const pins = {
      reset: false,
      masters: masters.map((bus) => this.follow(bus)),
      slaves: slaves.map((bus) => this.follow(bus)),
    };
    // The rows of an edge come in the order of their taps, so this one finds all ports up to date.
    this.sim.tap({ clock, signals: { reset } }, (row) => {
      pins.reset = row.reset === 1;
      if (!this.wasReset && !pins.reset) return;
      this.wasReset = true;
      this.model.settle(pins);
      this.compare(pins.masters, pins.slaves);
      this.coverage.sampleEdge(pins);
      this.model.clock(pins);
    });
  }

  override check(): void {
    if (!this.wasReset) this.fail('the crossbar was never reset, so nothing was compared');
  }

  /** Gives an object that always holds the port's pins at the latest edge. */
  private follow(bus: WishboneBus): Port {
    const port = { ...NO_REQUEST, ...NO_ANSWER };
    const signals: Record<string, Signal> = {};
    for (const pin of [...REQUEST_PINS, ...ANSWER_PINS]) if (bus[pin]) signals[pin] = bus[pin];
    this.sim.tap({ clock: this.config.clock, signals, changesOnly: true }, (row) => copyPins(row, port));
    return port;
  }

  private compare(masters: readonly Port[], slaves: readonly Port[]): void {
    const { model } = this;
    this.countComparisons(masters.length + slaves.length);
    for (let slave = 0; slave < slaves.length; slave++) {
      const expected = model.toSlaves[slave];
      if (!sameRequest(slaves[slave], expected)) this.differs('slave', slave, slaves[slave], expected);
    }
    for (let master = 0; master < masters.length; master++) {
      const { answer } = model.masters[master];
      if (!sameAnswer(masters[master], answer)) this.differs('master', master, masters[master], answer);
    }
  }

  private differs(side: 'master' | 'slave', index: number, actual: Port, wanted: Partial<Port>): void {
    const bus = this.config[`${side}s`][index];
    const expected = { ...actual, ...wanted };
    const pins = (side === 'slave' ? REQUEST_PINS : ANSWER_PINS).filter(
      (pin) => bus[pin] && expected[pin] !== ANY_DATA && actual[pin] !== expected[pin],
    );
    if (pins.length === 0) return;
    const lines = pins.map((pin) => `${pin} is ${hex(actual[pin], 1)}, expected ${hex(expected[pin], 1)}`);
    this.fail(
      [`the outputs to ${side} ${index} differ from the model's`, ...lines, ...this.arbitration()].join(
        '\n  ',
      ),
      `an output to a ${side} differs from the model's`,
    );
  }

  private arbitration(): string[] {
    return this.model.arbiters
      .filter(({ kept, requests }) => kept || requests)
      .map(({ layout, kept, owner, requests }) => {
        const holder = kept ? `held by master ${owner}` : 'free';
        const priorities = hex(this.model.registers[layout.register], 4);
        return `in the model, ${layout.name}: ${holder}, requests 0b${requests.toString(2)}, priorities ${priorities}`;
      });
  }
}

// Spelt out, as they run for every port at every edge.

function copyPins(row: Readonly<Record<string, number>>, port: Port): void {
  port.cyc = row.cyc;
  port.stb = row.stb;
  port.we = row.we;
  port.adr = row.adr;
  port.sel = row.sel ?? 0xf;
  port.cti = row.cti ?? 0;
  port.bte = row.bte ?? 0;
  port.datW = row.datW;
  port.datR = row.datR;
  port.ack = row.ack;
  port.err = row.err ?? 0;
  port.rty = row.rty ?? 0;
}

function sameRequest(a: Request, b: Request): boolean {
  const sameTags = a.we === b.we && a.sel === b.sel && a.cti === b.cti && a.bte === b.bte;
  return sameTags && a.cyc === b.cyc && a.stb === b.stb && a.adr === b.adr && a.datW === b.datW;
}

function sameAnswer(actual: Answer, expected: Answer): boolean {
  const sameData = actual.datR === expected.datR || expected.datR === ANY_DATA;
  return (
    sameData && actual.ack === expected.ack && actual.err === expected.err && actual.rty === expected.rty
  );
}
