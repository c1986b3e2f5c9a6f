import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { METRICS } from './analysis-types';
import { readYaml, type YamlFile } from './yaml-file';

const text = (what: string): z.ZodString => z.string(`${what} is needed`).trim().min(1, `${what} is needed`);
const patterns = z.preprocess(
  (value) => (typeof value === 'string' ? [value].filter(Boolean) : value),
  z.array(text('a name')),
);
const filePath = (given: string): string => given.replaceAll('\\', '/').replace(/^\.\/|\/$/g, '');
const filePatterns = patterns.transform((list) => list.map(filePath));
const word = <Word extends string>(words: readonly Word[]): z.ZodType<Word> =>
  z.string().toLowerCase().pipe(z.enum(words));
const percent = z
  .string()
  .regex(/^\d+(\.\d+)?\s*%?$/, 'a goal is a percentage such as 95 or 99.5')
  .transform((value) => parseFloat(value))
  .pipe(z.number().max(100, 'a goal is at most 100'));

const goalSet = z.strictObject({
  ...(Object.fromEntries(METRICS.map((metric) => [metric, percent.optional()])) as Record<
    (typeof METRICS)[number],
    z.ZodOptional<typeof percent>
  >),
  groups: z.record(z.string(), percent).optional(),
});

const goalsSchema = z.strictObject({
  sources: filePatterns.optional(),
  exclude: filePatterns.optional(),
  goals: goalSet.optional(),
  suites: z.record(z.string(), goalSet).optional(),
});

const waiverSchema = z
  .strictObject({
    reason: text('a reason'),
    bins: patterns.optional(),
    assertions: patterns.optional(),
    file: text('a path').transform(filePath).optional(),
    toggles: patterns.optional(),
    text: text('text').optional(),
    after: text('text').optional(),
    through: text('text').optional(),
    branch: word(['if', 'else']).optional(),
    every: word(['true', 'false'])
      .transform((value) => value === 'true')
      .optional(),
  })
  .superRefine((waiver, context) => {
    const { bins, assertions, toggles, text, file, after, through, branch, every } = waiver;
    if ([bins, assertions, toggles, text].filter((target) => target !== undefined).length !== 1) {
      context.addIssue('a waiver has exactly one of bins, assertions, toggles and text');
    } else if ((file === undefined) !== (toggles === undefined && text === undefined)) {
      context.addIssue('file goes with text or toggles, and each of them needs it');
    } else if (text === undefined && (after ?? through ?? branch ?? every) !== undefined) {
      context.addIssue('after, through, branch and every go with text');
    }
  });

const featureSchema = z.strictObject({
  feature: text('a name'),
  spec: z.string().optional(),
  description: z.string().trim().optional(),
  tests: patterns.default([]),
  bins: patterns.default([]),
  assertions: patterns.default([]),
});

export type Goals = z.infer<typeof goalsSchema>;
export type Waiver = z.infer<typeof waiverSchema> & { place: string };
export type Feature = z.infer<typeof featureSchema>;

export interface BenchSettings {
  goals: Goals;
  waivers: Waiver[];
  plan?: Feature[];
}

/** Reads goals.yaml, waivers.yaml and testplan.yaml of coverage/<bench>/. A bad one goes into `problems`. */
export function readBenchSettings(root: string, bench: string, problems: string[]): BenchSettings {
  const folder = path.join(root, 'coverage', bench);
  const present = existsSync(folder) ? readdirSync(folder) : [];
  const read = <T>(name: string, schema: z.ZodType<T>, empty?: unknown): YamlFile<T> | undefined => {
    // Goals that went unchecked because of `.yml` or a capital would be a silent pass.
    const found = present.filter((file) => file.toLowerCase().replace(/\.yml$/, '.yaml') === `${name}.yaml`);
    try {
      if (found.length > 1) throw new Error(`coverage/${bench} has both ${found.join(' and ')}`);
      if (found.length > 0)
        return readYaml(path.join(folder, found[0]), `coverage/${bench}/${found[0]}`, schema, empty);
    } catch (error) {
      problems.push((error as Error).message);
    }
    return undefined;
  };
  // Only the waivers may be empty: goals lost by accident would pass everything.
  const goals = read('goals', goalsSchema);
  const waivers = read('waivers', z.array(waiverSchema), []);
  return {
    goals: goals?.data ?? {},
    waivers: waivers?.data.map((waiver, i) => ({ ...waiver, place: waivers.place([i]) })) ?? [],
    plan: read('testplan', z.array(featureSchema))?.data,
  };
}
