import { type Build, buildDesign } from '../../../cosim/build/build';
import type { BuildContext } from '../../../cosim/build/design';
import { InputError } from '../../../cosim/errors';
import { runTest } from '../../../uvm/run';
import type { Test } from '../../../uvm/test-root';
import { ComplianceBench } from './bench';
import { CHECKLIST } from './checklist';
import type { PciDevice } from './device';
import type { ComplianceItem } from './item';

export type PciComplianceStatus = 'passed' | 'failed' | 'not-applicable';

export interface PciComplianceResult {
  readonly id: string;
  readonly title: string;
  readonly status: PciComplianceStatus;
  /** What the monitor saw, what went wrong, or which feature is missing. Each line names its build. */
  readonly reason: string;
}

export interface ComplianceOptions {
  readonly seed: number;
  /** Items (`1.2#7`, `CO4`) or whole scenarios (`1.2`, `CO`). Default: all. */
  readonly only?: readonly string[];
  readonly wavesPath?: (device: PciDevice) => string;
  readonly onProgress?: (line: string) => void;
}

type Verdict = Pick<PciComplianceResult, 'status' | 'reason'>;

/** Every item has its own limit, so the run needs none. */
const MAX_CYCLES = 2 ** 40;

export function selectItems(only: readonly string[] | undefined): ComplianceItem[] {
  const named = CHECKLIST.flatMap(({ id, items }) => items.map((item) => ({ item, names: [id, item.id] })));
  const wanted = only?.map((name) => name.toUpperCase());
  const unknown = wanted?.find((name) => !named.some(({ names }) => names.includes(name)));
  if (unknown !== undefined) {
    const scenarios = CHECKLIST.map(({ id }) => id).join(', ');
    throw new InputError(
      `the checklist has no item or scenario "${unknown}"; name an item such as 1.2#7, or one of ${scenarios}`,
    );
  }
  return named
    .filter(({ names }) => wanted?.some((name) => names.includes(name)) ?? true)
    .map(({ item }) => item);
}

/** Runs the checklist on each build of a device. An item passes if it applies to some build and fails on none. */
export async function runChecklist(
  devices: readonly PciDevice[],
  context: BuildContext,
  options: ComplianceOptions,
): Promise<PciComplianceResult[]> {
  const items = selectItems(options.only);
  const verdicts = new Map(items.map((item): [ComplianceItem, Verdict[]] => [item, []]));
  for (const device of devices) {
    const record = (item: ComplianceItem, status: PciComplianceStatus, reason: string): void => {
      verdicts.get(item)?.push({ status, reason: `${device.name}: ${reason}` });
      if (status === 'failed')
        options.onProgress?.(`FAIL ${item.id} on ${device.name}: ${reason.split('\n', 1)[0]}`);
    };
    const pending: ComplianceItem[] = [];
    for (const item of items) {
      const reason = item.notApplicable(device.features);
      if (reason === undefined) pending.push(item);
      else record(item, 'not-applicable', reason);
    }
    if (pending.length === 0) continue;
    const build = await buildDesign(device, {
      ...context,
      onBuild: () => options.onProgress?.(`building ${device.name}`),
    });
    options.onProgress?.(`running ${pending.length} items on ${device.name}`);
    while (pending.length > 0) {
      const { passes, failure } = await runUntilFailure(build, device, pending, options);
      for (const evidence of passes) record(pending.shift()!, 'passed', `saw ${evidence.join('; ')}`);
      if (failure !== undefined) record(pending.shift()!, 'failed', failure);
    }
  }
  return [...verdicts].map(([{ id, title }, each]) => ({ id, title, ...combine(each) }));
}

/** Items share a simulator, with a reset between them. A failure ends it, so that it cannot spoil the next item. */
async function runUntilFailure(
  build: Build,
  device: PciDevice,
  items: readonly ComplianceItem[],
  options: ComplianceOptions,
): Promise<{ passes: (readonly string[])[]; failure?: string }> {
  const passes: (readonly string[])[] = [];
  const run = async (test: Test): Promise<void> => {
    const bench = test.create(ComplianceBench, 'compliance', { test, device });
    for (const item of items) passes.push(await bench.perform(item));
  };
  const { seed, wavesPath } = options;
  const { failure } = await runTest(
    build,
    { run, maxCycles: MAX_CYCLES },
    { seed, parameters: device.parameters, wavesPath: wavesPath?.(device) },
  );
  if (failure === undefined) return { passes };
  // A check at the end of the run counts against the last item.
  return {
    passes: passes.slice(0, items.length - 1),
    failure: [failure.message, failure.stack].filter(Boolean).join('\n'),
  };
}

function combine(verdicts: readonly Verdict[]): Verdict {
  const status =
    (['failed', 'passed'] as const).find((wanted) => verdicts.some((each) => each.status === wanted)) ??
    'not-applicable';
  return {
    status,
    reason: verdicts
      .filter((each) => each.status === status)
      .map(({ reason }) => reason)
      .join('\n'),
  };
}
