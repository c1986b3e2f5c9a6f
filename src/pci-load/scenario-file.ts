import { statSync } from 'node:fs';
import { parse } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../cosim/errors';
import { readYaml, type YamlFile } from '../coverage/yaml-file';
import { MAX_SEED } from '../random/seed';
import { bufferPeriod, type PciLoadScenario } from './scenario';

const FORMAT = '1';
/** The YAML parser takes quadratic time over a mapping's keys. */
const MAX_KIB = 64;
const MAX_MASTERS = 32;
const MAX_LOADS = 50;
const MAX_CLOCKS = 1e9;
const MAX_SLOTS = 10_000;
const DEFAULT_SLOTS = 200;
export const MAX_SEEDS = 1000;

const DECIMAL = /^\+?(\d+(_\d+)*(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** Four thousand in much of the world, so it must not pass for the whole number 4. */
const DOTTED_THOUSANDS = /^\d{1,3}\.000$/;

const shown = (text: string): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);

/** A scalar that `convert` gives a value for. Whatever is wrong with it, the message says what was wanted. */
function field<T>(wanted: string, convert: (text: string) => T | undefined): z.ZodType<T> {
  return z
    .string({ error: ({ input }) => `${input === undefined ? 'missing; ' : ''}expected ${wanted}` })
    .transform((text, context) => {
      const value = convert(text.trim());
      if (value !== undefined) return value;
      context.addIssue(`expected ${wanted}, got ${shown(text)}`);
      return z.NEVER;
    });
}

function numberIn(text: string, min: number, max: number): number | undefined {
  const value = DECIMAL.test(text) ? Number(text.replaceAll('_', '')) : NaN;
  return value >= min && value <= max ? value : undefined;
}

const real = (what: string, min: number, max: number): z.ZodType<number> =>
  field(`${what}, as a plain number from ${min} to ${max}`, (text) => numberIn(text, min, max));

const whole = (what: string, min: number, max: number): z.ZodType<number> =>
  field(`${what}, as a whole number from ${min} to ${max}`, (text) => {
    const value = numberIn(text, min, max);
    return Number.isInteger(value) && !DOTTED_THOUSANDS.test(text) ? value : undefined;
  });

const word = <const Word extends string>(...words: Word[]): z.ZodType<Word> =>
  field(words.join(' or '), (text) => words.find((known) => known === text.toLowerCase()));

const label = (most: number): z.ZodType<string> =>
  field(`one line of 1 to ${most} characters`, (text) =>
    text !== '' && text.length <= most && !/\p{Cc}/u.test(text) ? text : undefined,
  );

/** A misspelt key is the cause of the missing one, so it is reported first. */
function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const known = Object.keys(shape);
  return z.preprocess((value, context) => {
    const keys =
      typeof value === 'object' && value !== null && !Array.isArray(value) ? Object.keys(value) : [];
    const unknown = keys.find((key) => !known.includes(key));
    if (unknown !== undefined)
      context.addIssue(`unknown field ${shown(unknown)}; the fields are ${known.join(', ')}`);
    return value;
  }, z.object(shape));
}

const waitStates = field('0 to 8 wait states, or a range from 0 such as 0-2 for random ones', (text) => {
  const match = /^(0\s*[-–]\s*)?([0-8])$/.exec(text);
  return match ? { waits: Number(match[2]), randomWaits: match[1] !== undefined } : undefined;
});

const masterSchema = section({
  name: label(40).optional(),
  direction: word('read', 'write'),
  priority: whole('a priority', 0, 1_000_000).default(0),
  buffer: whole('bytes', 1, 2 ** 30),
  rate: real('bytes a second', 1, 1e12),
  waits: waitStates.prefault('0'),
  'latency-timer': whole('clocks', 0, MAX_CLOCKS),
  start: whole('a clock', 0, MAX_CLOCKS).optional(),
});

const busSchema = section({
  mhz: real('megahertz', 1, 1000).default(33),
  bits: whole('a width', 8, 1024)
    .refine((bits) => bits % 8 === 0, 'expected a multiple of 8, such as 32 or 64')
    .default(32),
  arbitration: word('fixed', 'rotating'),
  grant: word('clocked', 'instant').default('clocked'),
});

const loadSteps = whole('a list of loads such as [0.5, 1], or how many equal steps', 1, MAX_LOADS).transform(
  (steps) => Array.from({ length: steps }, (_, step) => (step + 1) / steps),
);
const loadList = z
  .array(real('a fraction of the rates', 0.001, 1))
  .min(1, 'expected at least one load')
  .max(MAX_LOADS, `the limit is ${MAX_LOADS} loads`)
  .transform((loads) => [...new Set(loads)].sort((a, b) => a - b));
/** A union would say only that neither form fits. */
const loadsSchema = z.unknown().transform((value, context) => {
  const { data, error } = (Array.isArray(value) ? loadList : loadSteps).safeParse(value);
  if (error) context.addIssue(error.issues[0].message);
  return data ?? z.NEVER;
});

const format = field(`${FORMAT}, the format that this tsuvm reads`, (text) => text === FORMAT || undefined);

const contentSchema = section({
  format: z.unknown(),
  title: label(200).optional(),
  clocks: whole('the length of a trial', 1, MAX_CLOCKS),
  loads: loadsSchema.prefault('5'),
  seed: whole('a seed', 0, MAX_SEED).default(1),
  seeds: whole('a count', 1, MAX_SEEDS).default(10),
  slot: whole('clocks', 1, MAX_CLOCKS).optional(),
  bins: whole('a count', 1, 100).default(10),
  bus: busSchema,
  masters: z
    .array(masterSchema)
    .min(1, 'expected at least one master')
    .max(MAX_MASTERS, `the limit is ${MAX_MASTERS} masters`),
});

/** The format comes first: a newer file may well have fields that this one lacks. */
const fileSchema = z
  .looseObject({ format })
  .transform((content): unknown => content)
  .pipe(contentSchema);

function readContent(file: string): YamlFile<z.output<typeof contentSchema>> {
  const found = statSync(file, { throwIfNoEntry: false });
  if (!found?.isFile()) throw new InputError(`cannot read ${file}: ${found ? 'not a file' : 'no such file'}`);
  if (found.size > MAX_KIB * 1024) throw new InputError(`${file}: it is larger than ${MAX_KIB} KiB`);
  try {
    return readYaml(file, file, fileSchema);
  } catch (error) {
    throw new InputError(messageOf(error), { cause: error });
  }
}

/** Reads a scenario in YAML or JSON. A mistake is an `InputError` that names its line and its field. */
export function readPciLoadScenario(file: string): PciLoadScenario {
  const content = readContent(file);
  const refuse = (path: readonly (string | number)[], message: string): never => {
    throw new InputError(`${content.place(path)}: ${path.at(-1)}: ${message}`);
  };
  const { format, title = parse(file).name, slot: givenSlot, masters: given, ...rest } = content.data;
  const slot = givenSlot ?? Math.ceil(rest.clocks / DEFAULT_SLOTS);
  const shortestSlot = Math.ceil(rest.clocks / MAX_SLOTS);
  if (slot < shortestSlot)
    refuse(['slot'], `the limit is ${MAX_SLOTS} slots in a trial, so a slot needs ${shortestSlot} clocks`);

  const names = new Set<string>();
  const masters = given.map((master, index) => {
    const { name = `master ${index + 1}`, waits, 'latency-timer': latencyTimer, ...own } = master;
    if (names.has(name)) refuse(['masters', index, 'name'], `two masters are called ${shown(name)}`);
    names.add(name);
    if (bufferPeriod(own, rest.bus.mhz, 1) < 1)
      refuse(
        ['masters', index, 'rate'],
        'this is more than a buffer a clock; lower it or enlarge the buffer',
      );
    return { name, ...own, ...waits, latencyTimer };
  });
  return { title, ...rest, slot, masters };
}
