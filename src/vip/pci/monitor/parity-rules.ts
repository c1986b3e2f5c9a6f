import { NOBODY, SEVERAL } from './bus-state';
import { hex } from './format';
import type { RuleContext } from './rules';

const [NONE, MANY] = [NOBODY, SEVERAL];

/** PAR, one clock after a word, and PERR#, two clocks after. */
export class ParityRules {
  private readTarget = NONE;
  /** Who took a word one and two clocks ago, and whether as an initiator. */
  private takerOneAgo = NONE;
  private takerTwoAgo = NONE;
  private readOneAgo = false;
  private readTwoAgo = false;
  private badTwoAgo = false;

  constructor(private readonly context: RuleContext) {}

  reset(): void {
    this.takerOneAgo = this.takerTwoAgo = NONE;
    this.badTwoAgo = false;
  }

  step(): void {
    const { bus } = this.context;
    const { now, before } = bus;
    const driver = before.adOwner;
    if (driver !== NONE && driver !== MANY && !before.reset) {
      const asTarget = driver === this.readTarget;
      if (now.parOwner !== driver) {
        this.context.report(asTarget ? 'TP31' : 'MP28', driver, 'it does not drive PAR');
      } else if (bus.badParity) {
        const what = bus.payloadBefore === 'address' ? 'address' : 'data';
        this.context.report(asTarget ? 'TP32' : 'MP29', driver, `PAR is wrong for ${what} ${hex(before.ad)}`);
      }
    }
    if (now.perr || this.badTwoAgo) this.checkPerr();

    this.readTarget = bus.stage === 'data' && !bus.write ? bus.target : NONE;
    this.takerTwoAgo = this.takerOneAgo;
    this.readTwoAgo = this.readOneAgo;
    this.badTwoAgo = bus.badParity && this.takerOneAgo !== NONE;
    this.readOneAgo = bus.payload === 'read';
    this.takerOneAgo = this.readOneAgo ? bus.initiator : bus.payload === 'write' ? bus.target : NONE;
  }

  private checkPerr(): void {
    const { bus, devices } = this.context;
    const taker = this.takerTwoAgo;
    const reporter = bus.now.perrOwner;
    if (!bus.now.perr) {
      if (!devices[taker]?.parityResponse) return;
      this.context.report(this.readTwoAgo ? 'MP31' : 'missing-perr', taker, 'PERR# is not asserted');
    } else if (reporter !== taker) {
      this.context.report(reporter === bus.initiator ? 'MP30' : 'TP2', reporter, 'it took no word then');
    } else if (this.readTwoAgo && !this.badTwoAgo) {
      this.context.report('MP30', reporter, 'the word was sound');
    }
  }
}
