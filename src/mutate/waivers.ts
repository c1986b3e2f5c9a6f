// coverage/<bench>/equivalents.yaml: the mutants that no test could tell from the design, each with its reason.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { z } from 'zod';
import { InputError, messageOf } from '../cosim/errors';
import { readYaml } from '../coverage/yaml-file';
import type { Mutant, WaiverTarget } from './mutant';

const text = (what: string): z.ZodString => z.string(`${what} is needed`).trim().min(1, `${what} is needed`);

const waiverSchema = z.strictObject({
  file: text('a path').transform((path) => path.replaceAll('\\', '/').replace(/^\.\//, '')),
  line: text("the line's text"),
  from: text('the original'),
  to: text('the replacement'),
  nth: z
    .string()
    .regex(/^[1-9]\d{0,5}$/, 'expected a number from 1')
    .transform(Number)
    .optional(),
  reason: text('a reason'),
});

export interface Waivers {
  /** By the mutant's id. */
  byMutant: Map<string, { reason: string; place: string }>;
  problems: string[];
}

const keyOf = ({ file, line, from, to, nth = 1 }: WaiverTarget): string =>
  JSON.stringify([file, nth, ...[line, from, to].map((code) => code.replace(/\s/g, ''))]);

export function waiverText(target: WaiverTarget): string {
  return stringify([{ ...target, reason: '' }], { lineWidth: 0 });
}

/** `mutants` are all that the design has, so a waiver is stale only if the source has changed. */
export function readWaivers(root: string, bench: string, mutants: readonly Mutant[]): Waivers {
  const folder = join(root, 'coverage', bench);
  const names = (existsSync(folder) ? readdirSync(folder) : []).filter((name) =>
    /^equivalents\.ya?ml$/i.test(name),
  );
  const ids = new Map(mutants.flatMap(({ id, target }) => (target ? [[keyOf(target), id] as const] : [])));
  const waivers: Waivers = { byMutant: new Map(), problems: [] };
  try {
    for (const name of names) {
      const file = readYaml(join(folder, name), `coverage/${bench}/${name}`, z.array(waiverSchema), []);
      file.data.forEach(({ reason, ...target }, index) => {
        const [id, place] = [ids.get(keyOf(target)), file.place([index])];
        if (id === undefined)
          waivers.problems.push(`${place}: the design has no such mutant; has its line changed?`);
        else waivers.byMutant.set(id, { reason, place });
      });
    }
  } catch (error) {
    throw new InputError(messageOf(error));
  }
  return waivers;
}
