import { inRange, oneOf } from './limits';
import type { PciTargetPlan } from './types';

/** The position of a speed is its number of clocks. */
export const DECODES = [undefined, 'fast', 'medium', 'slow', 'subtractive'] as const;

const PLAN_DECODES = [...DECODES, 'none'] as const;
const NEVER = 7;
const TERMINATIONS = [
  undefined,
  'disconnect-with-data',
  'disconnect-without-data',
  'target-abort',
  'retry',
] as const;
const WITHOUT_DATA = 2;
const FAULTS = [undefined, 'bad-parity', 'perr', 'serr'] as const;

function packWaits(waits: number | readonly number[]): number {
  if (typeof waits === 'number') return inRange('waits', waits, 0, 15) * 0x1111_1111;
  inRange('the number of waits', waits.length, 0, 8);
  return (
    waits.reduce((word, clocks, index) => word | (inRange('waits', clocks, 0, 15) << (4 * index)), 0) >>> 0
  );
}

/** The row that pci_target.sv reads as a plan. */
export function packPlan(plan: PciTargetPlan): { control: number; waits: number } {
  const decode = oneOf('decode', plan.decode, PLAN_DECODES);
  const termination = oneOf('termination', plan.termination, TERMINATIONS);
  const retry = plan.termination === 'retry';
  const control =
    (plan.decode === 'none' ? NEVER : decode) |
    (inRange('initialWaits', plan.initialWaits ?? 0, 0, 31) << 3) |
    ((retry ? WITHOUT_DATA : termination) << 8) |
    (retry ? 0 : inRange('terminateAt', plan.terminateAt ?? 0, 0, 255) << 10) |
    (oneOf('fault', plan.fault, FAULTS) << 18) |
    (inRange('faultAt', plan.faultAt ?? 0, 0, 255) << 20);
  return { control, waits: packWaits(plan.waits ?? 0) };
}
