import { PCI_RULES, type PciRule, type PciViolation } from './rules';

/** A rule, as broken by anyone or by one slot. */
export type PciExpectedViolation = PciRule | { readonly rule: PciRule; readonly slot?: number };

interface Allowance {
  readonly rule: PciRule;
  readonly slot?: number;
  readonly seen: PciViolation[];
}

/** The violations that a test has said it will cause, or will put up with. */
export class Expectations {
  private allowances: Allowance[] = [];

  /** Allows the violations until the returned function is called, which gives what came of each. */
  open(expected: readonly PciExpectedViolation[]): () => readonly Allowance[] {
    const added = expected.map((entry): Allowance => {
      const allowance = { ...(typeof entry === 'string' ? { rule: entry } : entry), seen: [] };
      if (!Object.hasOwn(PCI_RULES, allowance.rule))
        throw new RangeError(`"${allowance.rule}" is not a PCI rule`);
      return allowance;
    });
    this.allowances.push(...added);
    return () => {
      this.allowances = this.allowances.filter((allowance) => !added.includes(allowance));
      return added;
    };
  }

  /** Whether anyone allowed this violation. */
  absorb(violation: PciViolation): boolean {
    const matches = this.allowances.filter(
      ({ rule, slot }) => rule === violation.rule && (slot === undefined || slot === violation.slot),
    );
    for (const { seen } of matches) seen.push(violation);
    return matches.length > 0;
  }
}
