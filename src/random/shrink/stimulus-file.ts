import { isNode, LineCounter, visit } from 'yaml';
import { z } from 'zod';
import { InputError, messageOf } from '../../cosim/errors';
import { readUnicodeFile } from '../../cosim/text-file';
import { parseYaml } from '../../cosim/yaml-document';
import { Described } from '../described';
import { MAX_SEED } from '../seed';
import { emptyScope, isPlainObject, type Pick, type Scope, SKIP_REST, type Stimulus } from './stimulus';
import { textOfString, textOfValue, VALUE_TAGS } from './value-text';

const VERSION = 1;
const MAX_BYTES = 16 * 2 ** 20;
const MAX_NESTING = 64;
const MAX_NOISE = 2 ** 30;

/** A run given by its values, so that it does not depend on what generated them. */
export interface SavedStimulus {
  readonly bench: string;
  readonly test: string;
  /** For noise and for the design's uninitialised state. */
  readonly seed: number;
  /** The signature of the failure that it showed when it was saved. */
  readonly failure?: string;
  readonly stimulus: Stimulus;
}

/** The pick in its arbitrary's own words, if that has any. */
export function descriptionOf({ origin, value }: Pick): string | undefined {
  return origin?.arbitrary instanceof Described ? origin.arbitrary.describe(value) : undefined;
}

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const commented = (text = ''): string[] =>
  text.match(/[^\p{C}\p{Zl}\p{Zp}]+/gu)?.map((line) => `# ${line}`) ?? [];

function linesOfPick(key: string, pick: Pick, noiseMoved: ReadonlySet<number>): string[] {
  const inner = pick.inner ? linesOfScope(pick.inner, noiseMoved) : [];
  return [
    ...commented(descriptionOf(pick)),
    `- ${key}: ${textOfValue(pick.value)}`,
    ...indented(noiseMoved.has(pick.id) ? [`noise: ${pick.noise}`] : []),
    ...indented(inner.length > 0 ? ['inner:', ...indented(inner)] : []),
  ];
}

function linesOfScope({ draws, lists }: Scope, noiseMoved: ReadonlySet<number>): string[] {
  const drawLines = draws.flatMap((step, index) => {
    if (!('skip' in step)) return linesOfPick('draw', step, noiseMoved);
    return `- skip: ${step.skip >= SKIP_REST && index === draws.length - 1 ? 'rest' : step.skip}`;
  });
  // A call of `items` beyond those in the file gives nothing, so empty lists at the end need no line.
  const listLines = lists.slice(0, lists.findLastIndex((list) => list.length > 0) + 1).flatMap((list) => {
    const items = list.flatMap((pick) => linesOfPick('item', pick, noiseMoved));
    return items.length > 0 ? ['- items:', ...indented(indented(items))] : ['- items: []'];
  });
  return [...drawLines, ...listLines];
}

/** The text of a stimulus file. Only the picks in `noiseMoved` have their place in the noise written down. */
export function stimulusText(saved: SavedStimulus, noiseMoved: ReadonlySet<number>): string {
  const streams = [...saved.stimulus].flatMap(([path, scope]) => {
    const lines = linesOfScope(scope, noiseMoved);
    return lines.length > 0 ? [`${textOfString(path)}:`, ...indented(lines)] : [];
  });
  return [
    `tsuvm-stimulus: ${VERSION}`,
    `bench: ${textOfString(saved.bench)}`,
    `test: ${textOfString(saved.test)}`,
    `seed: ${saved.seed}`,
    ...(saved.failure === undefined ? [] : [`failure: ${textOfString(saved.failure)}`]),
    ...(streams.length > 0 ? ['streams:', ...indented(streams)] : ['streams: {}']),
    '',
  ].join('\n');
}

/** The file's own keys may be typed in any case. Those inside values are the test's, and stay as they are. */
function lowerKeys(value: unknown): unknown {
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key.toLowerCase(), field]));
}

const record = <Shape extends z.ZodRawShape>(shape: Shape) => z.preprocess(lowerKeys, z.strictObject(shape));
const orEmpty = <T>(schema: z.ZodType<T>, empty: unknown) => z.preprocess((value) => value ?? empty, schema);
const noise = z.int().min(0).max(MAX_NOISE).optional();
const name = z.union([z.string(), z.number().transform(String)], 'expected a name');

interface Step {
  draw?: unknown;
  noise?: number;
  skip?: number | 'rest';
  items?: { item?: unknown; noise?: number; inner?: Step[] }[];
}

const item = record({ item: z.unknown().optional(), noise, inner: z.lazy(() => steps).optional() }).refine(
  (entry) => 'item' in entry,
  'expected "item:"',
);
const step = record({
  draw: z.unknown().optional(),
  noise,
  skip: z.union([z.int().min(1), z.literal('rest')], 'expected a count or "rest"').optional(),
  items: orEmpty(z.array(item), []).optional(),
}).refine(
  (entry) => ['draw', 'skip', 'items'].filter((key) => key in entry).length === 1,
  'expected one of "draw:", "skip:" and "items:"',
);
const steps: z.ZodType<Step[]> = orEmpty(z.array(step), []);

const file = record({
  'tsuvm-stimulus': z.literal(VERSION, {
    error: ({ input }) =>
      input === undefined
        ? 'missing, so this is no stimulus file'
        : `this tsuvm reads version ${VERSION} only`,
  }),
  bench: name,
  test: name,
  seed: z.int().min(0).max(MAX_SEED),
  failure: z.string().optional(),
  streams: z.record(z.string(), steps).nullable(),
});

/** Looked at before parsing, as the parser recurses. */
function nestsTooDeeply(text: string): boolean {
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\\n]|\\.)*"?|#.*|[[\]{}]|^[ ?-]+/gm)) {
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth = Math.max(0, depth - 1);
    if (depth > MAX_NESTING || (/^[ ?-]/.test(token) && token.length > 4 * MAX_NESTING)) return true;
  }
  return false;
}

function parse(path: string, text: string): z.infer<typeof file> {
  if (nestsTooDeeply(text)) throw new InputError(`${path}: it is nested more than ${MAX_NESTING} deep`);
  const lineCounter = new LineCounter();
  const refuse = (offset: number, message: string): never => {
    throw new InputError(`${path}:${lineCounter.linePos(offset).line}: ${message}`);
  };
  const document = parseYaml(text, { customTags: VALUE_TAGS, lineCounter });
  const [mistake] = [...document.errors, ...document.warnings];
  if (mistake) refuse(mistake.pos[0], messageOf(mistake));
  visit(document, {
    Alias: (_, { range }) => refuse(range?.[0] ?? 0, 'aliases are not supported; write the value out'),
    Scalar(_, { value, source = '', range }) {
      if (typeof value !== 'number' || Number.isSafeInteger(value) || !/^(-?\d+|0x[\da-f]+)$/i.test(source))
        return;
      refuse(range?.[0] ?? 0, `${source} needs more than 53 bits; write !bigint ${source}`);
    },
  });

  const { data, error } = file.safeParse(document.toJS() ?? {});
  if (!error) return data;
  const { path: where, message } = error.issues[0];
  const nodes = where.map((_, index): unknown => document.getIn(where.slice(0, index + 1), true));
  const key = where.findLast((part) => typeof part === 'string');
  return refuse(nodes.findLast(isNode)?.range?.[0] ?? 0, key === undefined ? message : `${key}: ${message}`);
}

export function readStimulusFile(path: string): SavedStimulus {
  const { bench, test, seed, failure, streams } = parse(path, readUnicodeFile(path, MAX_BYTES));
  let id = 0;
  const scopeOf = (entries: Step[] = []): Scope => {
    const scope = emptyScope();
    for (const { draw, noise, skip, items } of entries) {
      if (items) {
        scope.lists.push(
          items.map(({ item, noise, inner }) => ({ id: id++, value: item, noise, inner: scopeOf(inner) })),
        );
      } else if (skip) scope.draws.push({ skip: skip === 'rest' ? SKIP_REST : skip });
      else scope.draws.push({ id: id++, value: draw, noise });
    }
    return scope;
  };
  const stimulus = new Map(
    Object.entries(streams ?? {}).map(([stream, entries]) => [stream, scopeOf(entries)]),
  );
  return { bench, test, seed, failure, stimulus };
}
