import { Component, hex } from 'tsuvm';
import { DmaEvents } from '../../coverage/dma/events';
import { DmaModel } from './model/dma-model';
import type { Master } from './model/master';
import { ALL_LANES, answerOn, type DmaPins, isStrobed, type PortPins } from './model/pins';
import type { Slave } from './model/slave';

const RULES = [
  'quiet-in-reset',
  'master-timing',
  'master-access',
  'slave-answer',
  'register-data',
  'pass-through-data',
  'handshake',
  'interrupts',
] as const;

type Rule = (typeof RULES)[number];

/** Compares every output with the model's at every edge, from the first reset on. */
export class DmaScoreboard extends Component<{ channels: number }> {
  readonly events = new DmaEvents();
  private readonly counters = Object.fromEntries(RULES.map((rule) => [rule, this.assertion(rule)]));
  private model?: DmaModel;

  /** No channel is busy and nothing is passing through. */
  get idle(): boolean {
    return this.model?.activities.every((activity) => activity === 'interrupt') ?? true;
  }

  edge(pins: DmaPins): void {
    const { model } = this;
    if (model) this.checkSideband(model, pins);
    if (pins.sideband.reset) return this.reset(pins);
    if (!model) return;
    for (const master of model.masters) this.checkMaster(model, master, pins.masters[master.port]);
    for (const slave of model.slaves) this.checkSlave(model, slave, pins.slaves[slave.port]);
    model.step(pins);
  }

  override check(): void {
    if (!this.model) this.fail('no clock edge found the engine in reset, so nothing was checked');
  }

  private reset({ masters, slaves }: DmaPins): void {
    if (masters.some(({ cyc, stb }) => cyc || stb) || slaves.some(answerOn))
      this.broken('quiet-in-reset', 'a master strobes or a slave answers during reset');
    this.counters['quiet-in-reset'].passes++;
    for (const activity of this.model?.activities ?? []) this.events.resets.write(activity);
    this.model = new DmaModel(this.config.channels, this.events);
  }

  private checkSideband(model: DmaModel, pins: DmaPins): void {
    const { acknowledges, interruptA, interruptB } = pins.sideband;
    const { sources } = model.interrupts;
    this.compare('handshake', 'dma_ack_o', acknowledges, model.engine.acknowledges);
    this.compare('interrupts', 'inta_o', interruptA, sources[0] ? 1 : 0);
    this.compare('interrupts', 'intb_o', interruptB, sources[1] ? 1 : 0);
  }

  private checkMaster(model: DmaModel, master: Master, pins: PortPins): void {
    const { port, strobe } = master;
    const [cyc, stb] = [master.cyc ? 1 : 0, strobe ? 1 : 0];
    const describe = (): string => {
      if (!strobe) return `CYC ${cyc} and no strobe`;
      const client = master.client === 'engine' ? `channel ${model.engine.channel?.index}` : master.client;
      const access = strobe.write ? `write of ${hex(strobe.data)} to` : 'read of';
      return `${client}'s ${access} ${hex(strobe.address)}`;
    };
    if (pins.cyc !== cyc || pins.stb !== stb)
      this.broken(
        'master-timing',
        `master ${port} has CYC ${pins.cyc}, STB ${pins.stb}; expected ${describe()}`,
      );
    if (!strobe) return;
    this.held('master-timing');
    const sameData = strobe.write ? pins.we && pins.datW === strobe.data : !pins.we;
    if (!sameData || pins.adr !== strobe.address || pins.sel !== ALL_LANES) {
      const seen = `WE ${pins.we}, ADR ${hex(pins.adr)}, DAT ${hex(pins.datW)}, SEL ${hex(pins.sel, 1)}`;
      this.broken('master-access', `master ${port} has ${seen}; expected ${describe()}`);
    }
    this.held('master-access');
  }

  private checkSlave(model: DmaModel, slave: Slave, pins: PortPins): void {
    const expected = isStrobed(pins) ? slave.answer : undefined;
    const answer = answerOn(pins);
    if (answer !== expected) {
      const detail = `slave ${slave.port} answers ${hex(pins.adr)} with ${answer ?? 'nothing'}`;
      this.broken('slave-answer', `${detail}; expected ${expected ?? 'nothing'}`);
    }
    if (!answer) return;
    this.held('slave-answer');
    if (answer !== 'ack' || pins.we) return;
    const what = `the read of ${hex(pins.adr)} at slave ${slave.port}`;
    if (slave.current?.kind === 'register')
      this.compare('register-data', what, pins.datR, model.peek(pins.adr));
    else this.compare('pass-through-data', what, pins.datR, slave.farData);
  }

  /** Zero against zero is checked but not counted, so that an idle engine does not look tested. */
  private compare(rule: Rule, what: string, actual: number, expected: number): void {
    if (actual !== expected) this.broken(rule, `${what} is ${hex(actual, 1)}; expected ${hex(expected, 1)}`);
    if (expected !== 0) this.held(rule);
  }

  private held(rule: Rule): void {
    this.counters[rule].passes++;
    this.countComparisons();
  }

  private broken(rule: Rule, detail: string): never {
    this.counters[rule].failures++;
    this.fail(`${rule}: ${detail}`, rule);
  }
}
