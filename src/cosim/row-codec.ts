import { specialise } from './specialise';
import { decodeValue, encodeValue, type Shape, wordCount } from './values';

export type RowLayout = Readonly<Record<string, Shape>>;

interface Field {
  shape: Shape;
  key: string;
  offset: number;
}

function fieldsOf(layout: RowLayout): Field[] {
  let offset = 0;
  return Object.entries(layout).map(([name, shape]) => {
    if (typeof (shape as Shape | undefined)?.width !== 'number')
      throw new TypeError(`${name} is not a signal`);
    const field = { shape, key: JSON.stringify(name), offset };
    offset += wordCount(shape.width);
    return field;
  });
}

function compile<F>(fields: Field[], source: string, given?: unknown): F {
  return specialise({ shapes: fields.map(({ shape }) => shape), decodeValue, encodeValue, given }, source);
}

export function rowWords(layout: RowLayout): number {
  return fieldsOf(layout).reduce((sum, { shape }) => sum + wordCount(shape.width), 0);
}

/** Makes a function that reads a row. With `reuse` it fills one object every time: its own, or the one given. */
export function rowDecoder<Row>(
  layout: RowLayout,
  reuse: boolean | object,
): (words: Uint32Array, at: number) => Row {
  const fields = fieldsOf(layout);
  const reads = fields.map(({ shape, offset }, index) =>
    shape.width <= 32 && !shape.signed
      ? `words[at + ${offset}]`
      : `decodeValue(shapes[${index}], words, at + ${offset})`,
  );
  const literal = (values: string[]): string =>
    `{ ${fields.map(({ key }, index) => `${key}: ${values[index]}`).join(', ')} }`;
  if (!reuse) return compile(fields, `return (words, at) => (${literal(reads)});`);
  const stores = fields.map(({ key }, index) => `row[${key}] = ${reads[index]};`).join(' ');
  const row = reuse === true ? literal(reads.map(() => '0')) : 'given';
  return compile(fields, `const row = ${row}; return (words, at) => { ${stores} return row; };`, reuse);
}

/** Makes a function that writes a row, refusing a value that does not fit its signal. */
export function rowEncoder<Row>(layout: RowLayout): (row: Row, words: Uint32Array, at: number) => void {
  const fields = fieldsOf(layout);
  const writes = fields.map(({ shape, key, offset }, index) => {
    const general = `encodeValue(shapes[${index}], value, words, at + ${offset});`;
    const fits = `typeof value === 'number' && (value & ${2 ** shape.width - 1}) >>> 0 === value`;
    const fast = shape.width <= 32 ? `if (${fits}) words[at + ${offset}] = value; else ` : '';
    return `value = row[${key}]; ${fast}${general}`;
  });
  return compile(fields, `return (row, words, at) => { let value; ${writes.join('\n')} };`);
}
