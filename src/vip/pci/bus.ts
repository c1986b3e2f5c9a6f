import type { Signal } from '../../cosim/signal';
import { AnalysisPort } from '../../uvm/analysis';
import type { Component } from '../../uvm/component';
import { type DigestWriter, Monitor } from '../../uvm/monitor';
import { packArbiter } from './arbiter';
import { inRange } from './limits';
import { BusState } from './monitor/bus-state';
import { Checker } from './monitor/checker';
import { Expectations, type PciExpectedViolation } from './monitor/expectations';
import { formatPciTransaction } from './monitor/format';
import type { PciRule, PciViolation } from './monitor/rules';
import { TransactionBuilder } from './monitor/transaction-builder';
import type { PciBusPins } from './pins';
import type { PciArbiterSettings, PciClock, PciDeviceFacts, PciSignalEvent, PciTransaction } from './types';

const SLOTS = 8;
/** The last word of a transaction is answered by PERR# two clocks later, which ends on the third. */
const TRAILING_CLOCKS = 3;

export interface PciBusConfig {
  readonly clock: Signal;
  readonly pins: PciBusPins;
  /** What is known of the designs on the bus, by slot. Active agents declare themselves. */
  readonly devices?: Readonly<Record<number, PciDeviceFacts>>;
  readonly arbiter?: PciArbiterSettings;
  /** With `report`, an unexpected violation only goes out on `violations`. Default `fail`. */
  readonly onViolation?: 'fail' | 'report';
}

/**
 * Monitors a bus from its first reset, holds it to the protocol's rules, and sets its arbiter.
 *
 * `starts`, `transfers`, `observed` and `settled` carry the same transaction object as it grows.
 */
export class PciBus extends Monitor<PciTransaction, PciBusConfig> {
  /** At the (last) address phase. */
  readonly starts = new AnalysisPort<PciTransaction>();
  /** On each clock that moves a word, which is then the last of `phases`. */
  readonly transfers = new AnalysisPort<PciTransaction>();
  /** Two clocks after `observed`, when the parity, PERR# and SERR# flags are final. */
  readonly settled = new AnalysisPort<PciTransaction>();
  readonly events = new AnalysisPort<PciSignalEvent>();
  /** The violations that were neither expected nor waived. */
  readonly violations = new AnalysisPort<PciViolation>();
  /** Every clock. The object is reused: copy the fields that you keep. */
  readonly clocks = new AnalysisPort<PciClock>();
  /** By slot. A test may change them as it goes. */
  readonly devices: readonly PciDeviceFacts[] = Array.from({ length: SLOTS }, () => ({}));

  private readonly state = new BusState();
  private readonly expectations = new Expectations();
  private readonly checker = new Checker(
    this.state,
    this.devices,
    (violation) => this.violated(violation),
    (rule, slot) => this.expectations.absorb(rule, slot),
  );
  private wasReset = false;

  constructor(parent: Component<unknown>, name: string, config: PciBusConfig) {
    super(parent, name, config);
    for (const [slot, facts] of Object.entries(config.devices ?? {})) this.declare(Number(slot), facts);
    if (config.arbiter ?? config.pins.arbiter) this.arbitrate(config.arbiter ?? {});
  }

  override connect(): void {
    const { config, state, checker, clocks } = this;
    const builder = new TransactionBuilder(state, {
      started: (transaction) => this.starts.write(transaction),
      transferred: (transaction) => this.transfers.write(transaction),
      ended: (transaction) => this.publish(transaction),
      settled: (transaction) => this.settle(transaction),
      signalled: (event) => this.events.write(event),
    });
    const { ad, lines, owners, slots } = config.pins;
    this.sim.tap({ clock: config.clock, signals: { ad, lines, owners, slots } }, (row, time) => {
      if (!this.wasReset) {
        if (!BusState.inReset(row.lines)) return;
        this.wasReset = true;
      }
      state.step(time, row.ad, row.lines, row.owners, row.slots);
      checker.step();
      builder.step();
      clocks.write(state.now);
    });
  }

  /** Adds to what is known of the device in a slot. */
  declare(slot: number, facts: PciDeviceFacts): void {
    Object.assign(this.devices[inRange('slot', slot, 0, SLOTS - 1)], facts);
  }

  /** Replaces the arbiter's settings. */
  arbitrate(settings: PciArbiterSettings): void {
    const { arbiter } = this.config.pins;
    if (arbiter === undefined) throw new Error(`${this.path} has no arbiter pin, so it cannot arbitrate`);
    arbiter.value = packArbiter(settings);
  }

  /** Runs `body`, and three clocks more. Each of the rules may be broken meanwhile, and must be. */
  async expecting<T>(expected: readonly PciExpectedViolation[], body: () => Promise<T>): Promise<T> {
    const scope = this.expectations.open(expected);
    try {
      const result = await body();
      await this.config.clock.cycles(TRAILING_CLOCKS);
      for (const { rule, slot, count } of scope.allowances) {
        const who = slot === undefined ? 'nobody broke it' : `slot ${slot} kept it`;
        this.expectTrue(count > 0, `a violation of PCI rule ${rule} was expected, and ${who}`);
      }
      return result;
    } finally {
      scope.close();
    }
  }

  /** Lets a rule be broken, by one slot or by any, until the returned function is called. */
  waive(rule: PciRule, { slot, reason }: { slot?: number; reason: string }): () => void {
    this.log.debug(`PCI rule ${rule} is waived: ${reason}`);
    const scope = this.expectations.open([{ rule, slot }]);
    return () => scope.close();
  }

  /** Excuses a design from repeating what was retried (MP19), as after its own reset. */
  forgetRetries(slot: number): void {
    this.checker.forgetRetries(inRange('slot', slot, 0, SLOTS - 1));
  }

  override describe(transaction: PciTransaction): string {
    return formatPciTransaction(transaction, this.devices);
  }

  override check(): void {
    if (!this.wasReset) this.fail('RST# was never asserted on a clock edge, so the bus was not monitored');
    this.checker.finish();
  }

  protected override digest(transaction: PciTransaction, digest: DigestWriter): void {
    digest.word(transaction.address);
    digest.word(
      (transaction.clocks << 12) |
        (this.state.command << 8) |
        (transaction.initiator << 4) |
        (transaction.target ?? 15),
    );
    for (const { data, byteEnables, clock } of transaction.phases) {
      digest.word(data);
      digest.word((clock << 4) | byteEnables);
    }
  }

  private settle(transaction: PciTransaction): void {
    // The log's first line for it came too early to show these.
    if (transaction.serr || transaction.phases.some((phase) => phase.badParity || phase.perr)) {
      this.context.transactions.record(this, transaction, this.sim.now);
    }
    this.settled.write(transaction);
  }

  private violated(violation: PciViolation): void {
    this.violations.write(violation);
    if (this.config.onViolation !== 'report') this.fail(violation.message, `PCI rule ${violation.rule}`);
  }
}
