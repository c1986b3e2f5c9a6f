import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { z } from 'zod';
import { hashFile } from '../cosim/build/cache';
import type { Design } from '../cosim/build/design';
import { InputError } from '../cosim/errors';
import { LINKS } from '../cosim/link';
import type { SavedStimulus } from '../random/shrink/stimulus-file';
import { NAME } from '../report/results';
import type { BenchDefinition, TestDefinition } from '../uvm/bench';
import { corpusFiles, corpusTests } from './corpus';
import { loadDefaultExport, userModules } from './modules';

const DEFAULT_SUITES = { smoke: 1, full: 1 };
const DEFAULT_VARIANT = 'default';

const name = z.string().regex(NAME, 'a name has only letters, digits, _, . and -');
const settings = z.record(z.string(), z.union([z.string(), z.number()])).optional();
const texts = z.array(z.string()).optional();
const run = z.custom((value) => typeof value === 'function', 'expected a function');

const testSchema = z.strictObject({
  run,
  suites: z.record(name, z.int().nonnegative()).optional(),
  tags: texts,
  variant: z.string().optional(),
  maxCycles: z.union([z.number().positive(), z.literal(Infinity)]).optional(),
  plusargs: z.array(z.string().startsWith('+')).optional(),
});

const interfaceSchema = z.strictObject({
  parameters: settings,
  modport: z.string().optional(),
  inputs: texts,
  type: z.string().optional(),
  count: z.int().positive().optional(),
});

// Types are stripped, not checked, when a bench is loaded, so a misspelt option would otherwise do nothing.
const benchSchema = z.strictObject({
  top: z.string(),
  sources: z.array(z.string()).min(1),
  includeDirs: texts,
  defines: settings,
  parameters: settings,
  internals: z.record(z.string(), z.enum(['read', 'write', 'force'])).optional(),
  interfaces: z.record(z.string(), interfaceSchema).optional(),
  pullUps: texts,
  verilatorArgs: texts,
  link: z.enum(LINKS).optional(),
  simulator: z.string().optional(),
  simulatorArgs: z.record(z.string(), z.array(z.string())).optional(),
  variants: z.record(name, z.strictObject({ parameters: settings, defines: settings })).optional(),
  tests: z.record(
    name,
    z.preprocess((test) => (typeof test === 'function' ? { run: test } : test), testSchema),
  ),
});

export interface BenchTest extends TestDefinition<unknown> {
  /** `<bench>/<test>`. */
  name: string;
  suites: Readonly<Record<string, number>>;
  variant: string;
  /** Set if it plays a stimulus file, which also gives its one seed. */
  saved?: SavedStimulus;
}

/** A loaded and checked `bench.ts`. */
export class Bench {
  readonly directory: string;
  readonly variants: string[];
  readonly tests: BenchTest[];
  private readonly definition: BenchDefinition<unknown>;

  constructor(
    readonly root: string,
    readonly name: string,
    readonly file: string,
  ) {
    const parsed = benchSchema.safeParse(loadDefaultExport(file));
    if (!parsed.success) {
      const [issue] = parsed.error.issues;
      const cause = issue.code === 'invalid_key' ? issue.issues[0].message : issue.message;
      throw new InputError(`${file}: ${issue.path.join('.') || 'the default export'}: ${cause}`);
    }
    this.definition = parsed.data as BenchDefinition<unknown>;
    this.directory = dirname(file);
    this.variants = Object.keys(this.definition.variants ?? {});
    if (this.variants.length === 0) this.variants.push(DEFAULT_VARIANT);
    this.tests = Object.entries(this.definition.tests).map(([test, definition]) =>
      this.complete(test, definition as TestDefinition<unknown>),
    );
    this.tests.push(...corpusTests(this));
  }

  /** Fills in a test's defaults. */
  complete(testName: string, test: TestDefinition<unknown>): BenchTest {
    const { suites = DEFAULT_SUITES, variant = this.variants[0] } = test;
    if (!this.variants.includes(variant)) {
      throw new InputError(
        `${this.file}: test ${testName} names the variant ${variant}; there are ${this.variants.join(', ')}`,
      );
    }
    return { ...test, name: `${this.name}/${testName}`, suites, variant };
  }

  test(fullName: string): BenchTest {
    const test = this.tests.find((candidate) => candidate.name === fullName);
    if (test) return test;
    throw new InputError(
      `there is no test ${fullName}; the bench has ${this.tests.map((other) => other.name).join(', ')}`,
    );
  }

  design(variant: string): Design {
    const { tests, variants, ...design } = this.definition;
    const own = variants?.[variant];
    return {
      ...design,
      parameters: { ...design.parameters, ...own?.parameters },
      defines: { ...design.defines, ...own?.defines },
    };
  }

  /** The hash of every testbench file, by its path from the root: modules, and programs among the sequences. */
  sourceHashes(): Record<string, string> {
    const stimulus = join(this.root, 'sequences', this.name);
    const entries = existsSync(stimulus)
      ? readdirSync(stimulus, { recursive: true, withFileTypes: true })
      : [];
    const data = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
    return Object.fromEntries(
      [...userModules(this.file), ...data, ...corpusFiles(this)].map((path) => [
        relative(this.root, path),
        hashFile(path),
      ]),
    );
  }
}
