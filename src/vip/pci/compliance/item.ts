import type { ComplianceBench } from './bench';
import type { PciFeatures } from './device';

/** One line of the checklist. */
export interface ComplianceItem {
  /** `1.2#7`, or a rule's name such as `CO4`. */
  readonly id: string;
  readonly title: string;
  /** Why it does not apply to a device with these features, if it does not. */
  notApplicable(features: PciFeatures): string | undefined;
  /** It starts straight after reset, with the header not yet configured. */
  readonly unconfigured?: boolean;
  /** It passes only if it returns having called both `saw` (or `sawThat`) and an `expect` method. */
  run(bench: ComplianceBench): Promise<void>;
}

export interface ComplianceScenario {
  /** `1.2`, or `CO`. */
  readonly id: string;
  readonly title: string;
  readonly items: readonly ComplianceItem[];
}

export type UnnumberedItem = Omit<ComplianceItem, 'id'>;

/** Numbers the items from 1, in the checklist's order: `1.2#7` in a scenario, `CO7` in a list of rules. */
export function scenario(id: string, title: string, items: readonly UnnumberedItem[]): ComplianceScenario {
  const prefix = /\d$/.test(id) ? `${id}#` : id;
  return { id, title, items: items.map((item, index) => ({ ...item, id: `${prefix}${index + 1}` })) };
}
