import { LINE, NOBODY, OWNED, SEVERAL } from './bus-state';
import { signalName } from './format';
import type { RuleContext } from './rules';

/** For each signal of `OWNED`, its bit in the lines word if it is sustained tri-state. */
const SUSTAINED = OWNED.map((name) => (name === 'ad' || name === 'cbe' || name === 'par' ? 0 : LINE[name]));
const TARGET_SIGNALS: readonly string[] = ['trdy', 'stop', 'devsel'];
const [NONE, MANY] = [NOBODY, SEVERAL];

/** Who may drive what and when: contention, turnaround, release, grants and parking. */
export class DriverRules {
  private parkedClocks = 0;

  constructor(private readonly context: RuleContext) {}

  step(): void {
    const { now, before, stage } = this.context.bus;
    if (now.contenders !== 0) this.contention();
    if (!before.reset) {
      // One bit for each signal whose driver changed.
      const changed = now.owners ^ before.owners;
      for (let signal = 0, rest = changed; rest !== 0; signal++, rest >>>= 4) {
        if ((rest & 15) !== 0) this.handOver(signal);
      }
      if (now.perrOwner !== before.perrOwner) this.handOver(8);
      if (now.lockOwner !== before.lockOwner) this.handOver(9);
    }
    const { grants } = now;
    if ((grants & (grants - 1)) !== 0) this.context.report('double-grant', NONE, 'several GNT# are asserted');
    if (stage === 'idle' && before.idle) this.parking();
    else this.parkedClocks = 0;
  }

  private contention(): void {
    const { bus, devices } = this.context;
    const signals = OWNED.filter((_, signal) => bus.now.owner(signal) === MANY).map(signalName);
    const names = devices.flatMap(({ name }, slot) =>
      (bus.now.contenders >> slot) & 1 ? [name ?? `slot ${slot}`] : [],
    );
    this.context.report('contention', NONE, `${names.join(' and ')} drive ${signals.join(', ')}`);
  }

  private handOver(signal: number): void {
    const { bus } = this.context;
    const from = bus.before.owner(signal);
    const to = bus.now.owner(signal);
    if (from === NONE || from === MANY || to === MANY) return;
    if (to !== NONE) {
      const detail = `it drives ${signalName(OWNED[signal])} on the clock after slot ${from} did`;
      this.context.report('turnaround', to, detail);
    }
    if ((bus.before.lines & SUSTAINED[signal]) !== 0) {
      const name = OWNED[signal];
      const asTarget = name === 'perr' ? from !== bus.initiator : TARGET_SIGNALS.includes(name);
      this.context.report(
        asTarget ? 'TP1' : 'MP1',
        from,
        `it let go of ${signalName(name)} while it was low`,
      );
    }
  }

  private parking(): void {
    const { now, before } = this.context.bus;
    const { grants } = before;
    const driver = now.adOwner === NONE ? now.cbeOwner : now.adOwner;
    if (driver !== NONE && driver !== MANY && ((grants >> driver) & 1) === 0) {
      this.context.report('MP21', driver, 'it still drives the bus');
    }
    this.parkedClocks = grants !== 0 && grants === now.grants ? this.parkedClocks + 1 : 0;
    if (this.parkedClocks < 8) return;
    const parked = 31 - Math.clz32(grants);
    if (now.adOwner !== parked || now.cbeOwner !== parked || now.partial) {
      this.context.report('MP22', parked, 'the bus still floats');
    }
  }
}
