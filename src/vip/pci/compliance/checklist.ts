import { DATA_SCENARIOS } from './initiator-data';
import { OWNERSHIP_SCENARIOS } from './initiator-ownership';
import { TERMINATION_SCENARIOS } from './initiator-terminations';
import type { ComplianceScenario } from './item';
import { TARGET_SCENARIOS } from './target-scenarios';

/** Every scenario and list of rules, in the checklist's order. */
export const CHECKLIST: readonly ComplianceScenario[] = [
  ...TERMINATION_SCENARIOS,
  ...DATA_SCENARIOS,
  ...OWNERSHIP_SCENARIOS,
  ...TARGET_SCENARIOS,
];
