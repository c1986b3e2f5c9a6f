import type { CollectionTag, ScalarTag, Tags } from 'yaml';
import { InputError } from '../../cosim/errors';
import { isPlainObject } from './stimulus';

const TYPED_ARRAYS = { Uint8Array, Uint16Array, Uint32Array, Int8Array, Int16Array, Int32Array };
const RESERVED = /^(true|false|null)$/i;

const digits = (value: number | bigint): string => (value > 9 ? `0x${value.toString(16)}` : `${value}`);

export function textOfString(text: string): string {
  return /^[a-z_][\w.-]*$/i.test(text) && !RESERVED.test(text) ? text : JSON.stringify(text);
}

function textOfNumber(value: number): string {
  if (Object.is(value, -0)) return '-0.0';
  if (Number.isSafeInteger(value)) return digits(value);
  if (Number.isNaN(value)) return '.nan';
  return Number.isFinite(value) ? value.toExponential() : `${value < 0 ? '-' : ''}.inf`;
}

/** A value as one line of YAML, with integers above 9 in hex. */
export function textOfValue(value: unknown): string {
  if (typeof value === 'number') return textOfNumber(value);
  if (typeof value === 'bigint') return `!bigint ${digits(value)}`;
  if (typeof value === 'string') return textOfString(value);
  if (typeof value === 'boolean' || value === null) return `${value}`;
  if (value === undefined) return '!undefined ""';
  if (Array.isArray(value)) return `[${Array.from(value, textOfValue).join(', ')}]`;
  if (isPlainObject(value)) {
    const fields = Object.entries(value).map(([key, field]) => `${textOfString(key)}: ${textOfValue(field)}`);
    return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
  }
  const type = value.constructor.name;
  if (type === 'Buffer' || Object.hasOwn(TYPED_ARRAYS, type)) {
    return `!${type} ${textOfValue([...(value as Uint8Array)])}`;
  }
  throw new InputError(
    `stimulus must be plain data to be saved, but it holds a ${type}; make that after the draw`,
  );
}

const bigintTag: ScalarTag = { tag: '!bigint', resolve: (text) => BigInt(text) };
const undefinedTag: ScalarTag = { tag: '!undefined', resolve: () => undefined };

const listTag = (type: string, from: (numbers: number[]) => ArrayLike<number>): CollectionTag => ({
  tag: `!${type}`,
  collection: 'seq',
  resolve(list, onError) {
    const numbers = list.toJSON() as number[];
    const typed = from(numbers);
    if (numbers.some((number, index) => typed[index] !== number))
      onError(`a value does not fit in a ${type}`);
    return typed;
  },
});

/** What a YAML parser needs in order to read `textOfValue`. */
export const VALUE_TAGS: Tags = [
  bigintTag,
  undefinedTag,
  listTag('Buffer', (numbers) => Buffer.from(numbers)),
  ...Object.entries(TYPED_ARRAYS).map(([type, Typed]) => listTag(type, (numbers) => new Typed(numbers))),
];
