import { specialise } from '../cosim/specialise';
import { formatValue, isList } from './format';

const DIFFERENCES_SHOWN = 16;

type Fields = Record<string, unknown>;

/** Maps and sets have no fields, so they would all look alike. */
function asFields(value: object): Fields {
  return (value instanceof Map || value instanceof Set ? [...value] : value) as Fields;
}

function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** A date, or an instance whose fields are all private, would equal any other. */
function refuseOpaque(value: object): void {
  const type = (Object.getPrototypeOf(value) as object | null)?.constructor ?? Object;
  if (type !== Object && Object.keys(value).length === 0)
    throw new TypeError(`a ${type.name} has no public fields to compare; make plain data of it`);
}

/** Deep equality of plain data. A field that is undefined counts as absent, and 5 equals 5n. */
export function isEqual(expected: unknown, actual: unknown): boolean {
  if (expected === actual) return true;
  if (typeof expected !== 'object' || typeof actual !== 'object' || expected === null || actual === null) {
    return isNumeric(expected) && isNumeric(actual) && expected == actual;
  }
  const a = asFields(expected);
  const b = asFields(actual);
  if (isList(a) || isList(b)) {
    if (!isList(a) || !isList(b) || a.length !== b.length) return false;
    for (let index = 0; index < a.length; index++) if (!isEqual(a[index], b[index])) return false;
    return true;
  }
  let hasFields = false;
  for (const name in a) {
    if (a[name] !== b[name] && !isEqual(a[name], b[name])) return false;
    hasFields = true;
  }
  for (const name in b) if (a[name] === undefined && b[name] !== undefined) return false;
  if (!hasFields) [a, b].forEach(refuseOpaque);
  return true;
}

/** `isEqual`, made fast for objects with the very fields of `example`. Others take the general way. */
export function equalityLike(example: unknown): typeof isEqual {
  if (typeof example !== 'object' || example === null || isList(asFields(example))) return isEqual;
  const keys = Object.keys(example).map((key) => JSON.stringify(key));
  if (keys.length === 0) return isEqual;
  const same = keys.map((key) => `a[${key}] === b[${key}] && a[${key}] !== undefined`);
  return specialise(
    { isEqual },
    `const size = (item) => { let count = 0; for (const _ in item) count++; return count; };
    return (a, b) =>
      (!!a && !!b && ${[...same, `size(a) === ${keys.length}`, `size(b) === ${keys.length}`].join(' && ')}) || isEqual(a, b);`,
  );
}

interface Difference {
  path: string;
  expected: unknown;
  actual: unknown;
}

function differences(expected: unknown, actual: unknown, path: string): Difference[] {
  if (isEqual(expected, actual)) return [];
  const here = [{ path, expected, actual }];
  if (typeof expected !== 'object' || typeof actual !== 'object' || expected === null || actual === null)
    return here;
  const a = asFields(expected);
  const b = asFields(actual);
  if (isList(a) !== isList(b)) return here;
  const pathOf = (name: string): string =>
    isList(a) ? `${path}[${name}]` : path === '' ? name : `${path}.${name}`;
  const names = [...new Set([...Object.keys(a), ...Object.keys(b)])];
  const found = names.flatMap((name) => differences(a[name], b[name], pathOf(name)));
  return found.length > 0 ? found : here;
}

/** A headline that names the fields that differ, then a line for each. */
export function describeMismatch(what: string, expected: unknown, actual: unknown): string {
  const found = differences(expected, actual, '');
  const both = (difference: Difference): string =>
    `expected ${formatValue(difference.expected)}, got ${formatValue(difference.actual)}`;
  if (found[0].path === '') return `${what} differs: ${both(found[0])}`;
  const fields = new Set(found.map(({ path }) => path.replace(/\[\d+\]/g, '[]')));
  return [
    `${what} differs in ${[...fields].join(', ')}`,
    ...found.slice(0, DIFFERENCES_SHOWN).map((difference) => `${difference.path}: ${both(difference)}`),
    ...(found.length > DIFFERENCES_SHOWN ? [`and ${found.length - DIFFERENCES_SHOWN} more`] : []),
    `expected: ${formatValue(expected)}`,
    `actual:   ${formatValue(actual)}`,
  ].join('\n  ');
}
