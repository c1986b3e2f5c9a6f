// Signal values to and from the protocol's words: a number up to 32 bits, a bigint beyond.

export type Value = number | bigint;

/** What a signal's value depends on. */
export interface Shape {
  readonly name: string;
  readonly width: number;
  readonly signed: boolean;
}

export function wordCount(width: number): number {
  return (width + 31) >>> 5;
}

export function decodeValue({ width, signed }: Shape, words: Uint32Array, at: number): Value {
  if (width <= 32) return signed ? (words[at] << (32 - width)) >> (32 - width) : words[at];
  let value = 0n;
  for (let index = wordCount(width) - 1; index >= 0; index--)
    value = (value << 32n) | BigInt(words[at + index]);
  return signed ? BigInt.asIntN(width, value) : value;
}

/** Refuses a value that does not fit. A signed signal also takes the unsigned form of its bits. */
export function encodeValue(shape: Shape, value: Value | boolean, words: Uint32Array, at: number): void {
  const { width, signed } = shape;
  if (
    typeof value === 'number' &&
    width <= 32 &&
    value >>> 0 === value &&
    (width === 32 || value >>> width === 0)
  ) {
    words[at] = value;
    return;
  }
  const integer = typeof value === 'bigint' || typeof value === 'boolean' || Number.isSafeInteger(value);
  const exact = integer ? BigInt(value) : 0n;
  let bits = BigInt.asUintN(width, exact);
  if (!integer || (bits !== exact && !(signed && BigInt.asIntN(width, exact) === exact))) {
    const kind = `${width}-bit ${signed ? 'signed' : 'unsigned'}`;
    throw new RangeError(`${String(value)} does not fit the ${kind} signal ${shape.name}`);
  }
  for (let index = 0; index < wordCount(width); index++, bits >>= 32n) {
    words[at + index] = Number(bits & 0xffff_ffffn);
  }
}
