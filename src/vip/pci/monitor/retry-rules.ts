import { PCI_COMMANDS } from '../commands';
import { hex } from './format';
import type { RuleContext } from './rules';

interface Access {
  readonly command: number;
  readonly address: number;
  readonly addressHigh: number;
  readonly enables: number;
  /** The enabled bytes of a write. */
  readonly data: number;
}

/** Longer than any retry interval of our own initiator. */
const PATIENCE = 300;

const LANES = Array.from({ length: 16 }, (_, enables) =>
  [0, 1, 2, 3].reduce((bits, lane) => ((enables >> lane) & 1 ? bits | (0xff << (8 * lane)) : bits), 0),
);

function describe({ command, address, enables, data }: Access): string {
  const written = command & 1 ? `, data ${hex(data)}` : '';
  return `${PCI_COMMANDS[command]} at ${hex(address)} (byte enables ${hex(enables, 1)}${written})`;
}

/** What an initiator owes after a retry. */
export class RetryRules {
  /** For each slot, the accesses that it has yet to repeat. */
  private readonly owed: Access[][] = Array.from({ length: 16 }, () => []);
  private readonly quietClocks = new Int32Array(16);
  /** A bit for each slot that may owe something. */
  private debtors = 0;
  private compared = false;
  private pausing = -1;
  private pauseClock = 0;
  private pausedEarly = false;

  constructor(private readonly context: RuleContext) {}

  /** Excuses the repeats that a slot owes, or that every slot owes. */
  forget(slot?: number): void {
    for (const accesses of slot === undefined ? this.owed : [this.owed[slot]]) accesses.length = 0;
    if (slot === undefined) this.pausing = -1;
  }

  step(): void {
    const { bus } = this.context;
    if (this.pausing >= 0) this.checkPause();
    if (this.debtors !== 0) this.countQuietClocks();
    if (bus.stage === 'address') this.compared = false;
    if (bus.stage !== 'data') return;
    if (!this.compared && bus.now.irdy) {
      this.compared = true;
      if (this.owed[bus.initiator].length > 0) this.compare();
    }
    if (bus.retried) {
      this.owed[bus.initiator].push(this.access());
      this.debtors |= 1 << bus.initiator;
      this.quietClocks[bus.initiator] = 0;
      this.pausing = bus.initiator;
      this.pauseClock = 0;
      this.pausedEarly = ((bus.now.requests >> bus.initiator) & 1) === 0;
    }
  }

  /** At the end of a test, an access counts as dropped if its initiator has long stopped asking for the bus. */
  finish(): void {
    this.owed.forEach((accesses, slot) => {
      if (accesses.length > 0 && this.quietClocks[slot] >= PATIENCE) {
        this.context.report('MP19', slot, `${describe(accesses[0])} was never repeated`);
      }
    });
  }

  private countQuietClocks(): void {
    const { requests } = this.context.bus.now;
    for (let slot = 0; this.debtors >> slot !== 0; slot++) {
      if (this.owed[slot].length === 0) this.debtors &= ~(1 << slot);
      else this.quietClocks[slot] = (requests >> slot) & 1 ? 0 : this.quietClocks[slot] + 1;
    }
  }

  private access(): Access {
    const { command, address, addressHigh, write, now } = this.context.bus;
    return {
      command,
      address,
      addressHigh,
      enables: now.enables,
      data: write ? now.ad & LANES[now.enables] : 0,
    };
  }

  private compare(): void {
    const { bus, devices } = this.context;
    const owed = this.owed[bus.initiator];
    const seen = this.access();
    const index = owed.findIndex(
      (access) =>
        access.command === seen.command &&
        access.address === seen.address &&
        access.addressHigh === seen.addressHigh &&
        access.enables === seen.enables &&
        access.data === seen.data,
    );
    if (index >= 0) {
      owed.splice(index, 1);
    } else if (!devices[bus.initiator]?.interleavesRetries) {
      this.context.report('MP19', bus.initiator, `${describe(owed[0])} came back as ${describe(seen)}`);
      owed.length = 0;
    }
  }

  private checkPause(): void {
    const { now } = this.context.bus;
    const slot = this.pausing;
    if (now.gaveUp) this.owed[slot].pop();
    const requesting = ((now.requests >> slot) & 1) === 1;
    if (requesting) this.context.report('request-pause', slot, 'REQ# is asserted');
    if (requesting || this.pausedEarly || ++this.pauseClock === 2) this.pausing = -1;
  }
}
