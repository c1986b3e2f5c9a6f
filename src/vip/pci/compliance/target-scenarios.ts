import { BASE_ADDRESSES, CONTROL, ORGANISATION } from './config-rules';
import type { ComplianceScenario } from './item';
import { CONFIGURATION, INTERRUPTS, IO_BYTES, RESERVED, SPECIAL } from './target-decoding';
import { BACK_TO_BACK, EXCLUSIVE, INITIATOR_WAITS, MEMORY_CYCLES } from './target-memory';
import { CONFIG_PARITY, IO_PARITY, MEMORY_PARITY, SPECIAL_PARITY } from './target-parity';
import { TERMINATIONS } from './target-terminations';

/** Scenarios 2.1 to 2.14, then the CO, DC and BA rules. */
export const TARGET_SCENARIOS: readonly ComplianceScenario[] = [
  INTERRUPTS,
  SPECIAL,
  SPECIAL_PARITY,
  IO_BYTES,
  RESERVED,
  CONFIGURATION,
  IO_PARITY,
  CONFIG_PARITY,
  MEMORY_CYCLES,
  MEMORY_PARITY,
  BACK_TO_BACK,
  EXCLUSIVE,
  INITIATOR_WAITS,
  TERMINATIONS,
  ORGANISATION,
  CONTROL,
  BASE_ADDRESSES,
];
