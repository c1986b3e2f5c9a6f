import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { z } from 'zod';
import { InputError, messageOf } from '../../../cosim/errors';
import { PCI_COMMANDS } from '../commands';
import type { PciDevice, PciInitiatorFeatures } from './device';
import type { PciTargetFeatures } from './target-device';

const aFunction = z.custom((value) => typeof value === 'function', 'expected a function');

const commands = z.array(z.enum(PCI_COMMANDS));
const flag = z.boolean();
const barIndex = z.int().min(0).max(5);

const initiatorSchema = z.strictObject({
  commands,
  bursts: z.array(z.enum(['memory', 'io', 'config'])).optional(),
  dualAddress: flag.optional(),
  lock: flag.optional(),
} satisfies Record<keyof PciInitiatorFeatures, unknown>);

const targetSchema = z
  .strictObject({
    memoryBar: barIndex,
    ioBar: barIndex,
    serr: flag,
    interrupt: flag,
    specialCycles: flag,
    fastBackToBack: flag,
    lock: flag,
    type1Address: z.uint32(),
    rom: flag,
    functions: z.array(z.int().min(0).max(7)),
    fixedAddresses: flag,
    allocatedVendorId: z.int().min(0).max(0xfffe),
    responses: z.partialRecord(
      z.enum(['late', 'disconnect', 'late-disconnect', 'second-word-disconnect', 'retry', 'abort']),
      commands,
    ),
  } satisfies Record<keyof PciTargetFeatures, unknown>)
  .partial();

// A device file is run without a type check, and a misspelt feature would silently excuse its items.
const deviceSchema = z.looseObject({
  name: z.string().regex(/^[\w.-]+$/, 'a name has only letters, digits, _, . and -'),
  top: z.string(),
  sources: z.array(z.string()).min(1),
  clock: aFunction,
  attach: aFunction,
  features: z.strictObject({
    initiator: initiatorSchema.optional(),
    target: targetSchema.optional(),
  }),
});

/** The builds that a device file exports as its default: one `PciDevice`, or a list. */
export function loadDevice(file: string): PciDevice[] {
  if (!existsSync(file) || !statSync(file).isFile()) throw new InputError(`there is no device file ${file}`);
  const load = createRequire(__filename);
  load('tsx/cjs');
  let exported: unknown;
  try {
    exported = (load(file) as { default?: unknown }).default;
  } catch (error) {
    throw new InputError(`cannot load ${file}: ${messageOf(error)}`);
  }
  const builds = [exported ?? []].flat();
  if (builds.length === 0)
    throw new InputError(`${file} must export a definePciDevice(...), or a list, as its default`);
  for (const build of builds) {
    const { error } = deviceSchema.safeParse(build);
    if (error) throw new InputError(`${file} does not describe a PCI device:\n${z.prettifyError(error)}`);
  }
  return builds as PciDevice[];
}
