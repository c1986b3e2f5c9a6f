import { readFileSync, statSync } from 'node:fs';
import { isNode, LineCounter } from 'yaml';
import type { z } from 'zod';
import { decodeText } from '../cosim/text-file';
import { parseYaml } from '../cosim/yaml-document';

const MAX_BYTES = 1 << 20;
const TOO_DEEP = 'it is nested more than 8 deep';

function decode(bytes: Buffer): string {
  const text = decodeText(bytes);
  const garbled = text.split('\n').findIndex((line) => line.includes('\uFFFD'));
  if (garbled >= 0) throw new Error(`line ${garbled + 1} is not UTF-8 or UTF-16 text; save it as UTF-8`);
  // Text copied from a web page has no-break spaces where YAML needs plain ones.
  return text.replaceAll('\u00a0', ' ');
}

/** Keys are lower case, in whatever case they were typed. */
function lowerKeys(value: unknown, depth = 0): unknown {
  if (depth > 8) throw new Error(TOO_DEEP);
  if (Array.isArray(value)) return value.map((element) => lowerKeys(element, depth + 1));
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(([key, inner]) => [
    key.toLowerCase(),
    lowerKeys(inner, depth + 1),
  ]);
  if (new Set(entries.map(([key]) => key)).size < entries.length)
    throw new Error('two keys differ only in case');
  return Object.fromEntries(entries) as unknown;
}

/** In the words of the file, for a value of the wrong shape. Other mistakes keep their message. */
function shapeMistake(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'invalid_type') return undefined;
  if (issue.expected === 'array') return 'expected a list, with "- " before each entry';
  return ['object', 'record'].includes(issue.expected) ? 'expected lines of "name: value"' : undefined;
}

export interface YamlFile<T> {
  data: T;
  /** `file:line` of the value at this path. */
  place(path: readonly PropertyKey[]): string;
}

/** Reads and checks a file that people write. Every scalar is a string. Errors name `shownAs` and the line. */
export function readYaml<T>(
  file: string,
  shownAs: string,
  schema: z.ZodType<T>,
  empty?: unknown,
): YamlFile<T> {
  const lineCounter = new LineCounter();
  const at = (offset: number): string => `${shownAs}:${lineCounter.linePos(offset).line}`;
  let place = shownAs;
  try {
    if (statSync(file).size > MAX_BYTES) throw new Error('it is larger than 1 MiB');
    const document = parseYaml(decode(readFileSync(file)), { schema: 'failsafe', lineCounter });
    // A warning is an unknown tag: unquoted source text such as `!ready` would silently lose its first word.
    const [mistake] = [...document.errors, ...document.warnings];
    if (mistake) {
      place = at(mistake.pos[0]);
      if (mistake.code === 'RESOURCE_EXHAUSTION') throw new Error(TOO_DEEP);
      throw new Error(
        `${mistake.message} (indent with spaces; quote text that holds ": " or starts with a symbol)`,
      );
    }
    const placeOf = (path: readonly PropertyKey[]): string => {
      const node = document.getIn(path, true);
      if (isNode(node) && node.range) return at(node.range[0]);
      return path.length > 0 ? placeOf(path.slice(0, -1)) : shownAs;
    };
    const content = lowerKeys(document.toJS()) || empty;
    if (content === undefined) throw new Error('it is empty; fill it in or delete it');
    const { data, error } = schema.safeParse(content, { error: shapeMistake });
    if (!error) return { data, place: placeOf };
    const { path, message } = error.issues[0];
    place = placeOf(path);
    const key = path.findLast((step) => typeof step === 'string');
    throw new Error(key ? `${key}: ${message}` : message);
  } catch (error) {
    throw new Error(`${place}: ${(error as Error).message}`, { cause: error });
  }
}
