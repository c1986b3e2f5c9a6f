import { PCI_RULES, type PciRule } from './rules';

/** A rule, as broken by anyone or by one slot. */
export type PciExpectedViolation = PciRule | { readonly rule: PciRule; readonly slot?: number };

interface Allowance {
  readonly rule: PciRule;
  readonly slot?: number;
  count: number;
}

/** The violations that a test has said it will cause, or will put up with. */
export class Expectations {
  private allowed: Allowance[] = [];

  /** Allows and counts the violations until `close` is called. */
  open(expected: readonly PciExpectedViolation[]): { allowances: readonly Allowance[]; close(): void } {
    const allowances = expected.map((entry): Allowance => {
      const { rule, slot } = typeof entry === 'string' ? { rule: entry, slot: undefined } : entry;
      if (!Object.hasOwn(PCI_RULES, rule)) throw new RangeError(`"${rule}" is not a PCI rule`);
      return { rule, slot, count: 0 };
    });
    this.allowed.push(...allowances);
    const close = (): void => {
      this.allowed = this.allowed.filter((allowance) => !allowances.includes(allowance));
    };
    return { allowances, close };
  }

  /** Whether anyone allowed this violation. */
  absorb(broken: PciRule, culprit: number): boolean {
    const matches = this.allowed.filter(
      ({ rule, slot }) => rule === broken && (slot === undefined || slot === culprit),
    );
    for (const allowance of matches) allowance.count++;
    return matches.length > 0;
  }
}
