import type { PciDeviceFacts } from '../types';
import type { BusState } from './bus-state';
import { DriverRules } from './driver-rules';
import { formatClocks } from './format';
import { InitiatorRules } from './initiator-rules';
import { LockRules } from './lock-rules';
import { ParityRules } from './parity-rules';
import { RetryRules } from './retry-rules';
import { PCI_RULES, type PciRule, type PciViolation, type RuleContext } from './rules';
import { TargetRules } from './target-rules';

const CLOCKS_SHOWN = 12;

/** Holds each clock of a bus to every rule. A slot's breach of a rule is reported once a transaction. */
export class Checker implements RuleContext {
  private readonly drivers = new DriverRules(this);
  private readonly initiator = new InitiatorRules(this);
  private readonly target = new TargetRules(this);
  private readonly parity = new ParityRules(this);
  private readonly locks = new LockRules(this);
  private readonly retries = new RetryRules(this);
  private readonly lastReported = new Map<string, number>();

  constructor(
    readonly bus: BusState,
    readonly devices: readonly PciDeviceFacts[],
    private readonly onViolation: (violation: PciViolation) => void,
    /** Asked first, so that no message is made for a violation that the test allows. */
    private readonly excused?: (rule: PciRule, slot: number) => boolean,
  ) {}

  step(): void {
    if (this.bus.stage === 'reset') {
      this.parity.reset();
      this.locks.reset();
      this.retries.forget();
      return;
    }
    this.drivers.step();
    // With two initiators at once, no other rule has anyone to speak of.
    if (this.bus.initiator >= this.devices.length) return;
    this.initiator.step();
    this.target.step();
    this.parity.step();
    this.locks.step();
    this.retries.step();
  }

  forgetRetries(slot: number): void {
    this.retries.forget(slot);
  }

  finish(): void {
    this.retries.finish();
  }

  report(rule: PciRule, slot: number, detail: string): void {
    if (this.excused?.(rule, slot)) return;
    const key = `${rule} ${slot}`;
    if (this.lastReported.get(key) === this.bus.count) return;
    this.lastReported.set(key, this.bus.count);
    const device = this.devices[slot] as PciDeviceFacts | undefined;
    const culprit = device ? ` by ${device.name ?? `slot ${slot}`}` : '';
    const clocks = formatClocks(this.bus.recent(CLOCKS_SHOWN));
    this.onViolation({
      rule,
      slot: device && slot,
      time: this.bus.now.time,
      message: `PCI rule ${rule} (${PCI_RULES[rule]}) broken${culprit}: ${detail}\n${clocks}`,
    });
  }
}
