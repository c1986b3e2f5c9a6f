// X and Z, on the simulators that have them. Their replies give every list of values twice: the values, and
// then a mask of the unknown bits, under which a 1 is X and a 0 is Z. Verilator's path uses none of this.
import { CheckFailure } from './errors';
import { NONE } from './protocol';
import { rowDecoder, rowWords } from './row-codec';
import type { Session } from './session';
import type { Row, Signals } from './signal';
import { formatTime } from './time';
import { decodeValue, type Shape, type Value, wordCount } from './values';

/**
 * Says which bits of a row may be X or Z: a mask for a column, or `true` for all of it. They then read as 0.
 * It is called only for a row that has such bits, so never on Verilator.
 */
export type DontCare<S extends Signals> = (row: Readonly<Row<S>>) => {
  [Name in keyof S]?: boolean | Value;
};

const LONGEST_SHOWN = 64;
const unknownColumns = new WeakMap<object, Record<string, string>>();

/** The bits of a column of a tap's row or a feed's response, such as `'10xz'`, if any of them is X or Z. */
export function unknownBits<R extends object>(row: R, column: keyof R & string): string | undefined {
  return unknownColumns.get(row)?.[column];
}

/** A copy of a row to show, in which a column with X or Z stands as its bits. */
export function shownRow(row: Readonly<Record<string, Value>>): Record<string, Value | string> {
  return Object.fromEntries(
    Object.keys(row).map((column) => [column, unknownBits(row, column) ?? row[column]]),
  );
}

/** The most significant bit first. */
export function formatBits(width: number, value: bigint, unknown: bigint): string {
  const [digits, mask] = [value, unknown].map((bits) => bits.toString(2).padStart(width, '0'));
  return digits.replace(/./g, (digit, at: number) => (mask[at] === '0' ? digit : digit === '1' ? 'x' : 'z'));
}

/** One letter stands for all the bits, and `_` is left out. */
export function parseBits({ name, width }: Shape, text: string): [value: bigint, unknown: bigint] {
  const given = String(text).toLowerCase().replaceAll('_', '');
  const bits = /^[xz]$/.test(given) ? given.repeat(width) : given;
  if (bits.length !== width || /[^01xz]/.test(bits))
    throw new RangeError(`${name} takes ${width} of the bits 0, 1, x and z, or one x or z; got ${text}`);
  const plane = (ones: string): bigint =>
    BigInt(`0b${bits.replace(/./g, (bit) => `${+ones.includes(bit)}`)}`);
  return [plane('1x'), plane('xz')];
}

export function readPlane({ name, width }: Shape, words: Uint32Array, at: number): bigint {
  return BigInt(decodeValue({ name, width, signed: false }, words, at));
}

export function anySet(words: Uint32Array, at: number, count: number): boolean {
  for (let index = at; index < at + count; index++) if (words[index] !== 0) return true;
  return false;
}

/** `what` names the signal and says what it holds. */
export function unknownValue(what: string, time: number): CheckFailure {
  const signature = `${what.split(' ', 1)[0]} is X or Z`;
  return new CheckFailure(`X or Z at ${formatTime(time)}: ${what}`, signature);
}

export function readAsNumber(name: string, bits: string, time: number): CheckFailure {
  const shown = bits.length > LONGEST_SHOWN ? `${bits.slice(0, LONGEST_SHOWN)}...` : bits;
  return unknownValue(`${name} is ${shown}, and was read as a number`, time);
}

function refuseReading(row: object, column: string, failure: () => Error): void {
  const get = (): never => {
    throw failure();
  };
  Object.defineProperty(row, column, { get, enumerable: true, configurable: true });
}

function store(row: object, column: string, value: Value): void {
  Object.defineProperty(row, column, { value, enumerable: true, configurable: true, writable: true });
}

/** Reads rows in which a column with unknown bits is no error until someone reads it. */
export class FourStateRows<S extends Signals> {
  /** In words, both planes. */
  readonly length: number;
  private readonly decodeKnown: (words: Uint32Array, at: number) => Row<S>;

  constructor(
    private readonly session: Session,
    private readonly signals: S,
    private readonly dontCare?: DontCare<S>,
  ) {
    this.length = 2 * rowWords(signals);
    this.decodeKnown = rowDecoder(signals, false);
  }

  readonly decode = (words: Uint32Array, at: number): Row<S> => this.decodeExcusing(words, at, []);

  /**
   * A tap's row is followed by the signal that left its condition open, if one did. That is as it should be
   * during a reset, so the listener gets the row, and may read its inputs to find that out.
   */
  readonly decodeTapRow = (words: Uint32Array, at: number): Row<S> => {
    const excused: string[] = [];
    const row = this.decodeExcusing(words, at, excused);
    if (words[at + this.length] === NONE) return row;
    const name = this.session.signalNames[words[at + this.length]];
    if (excused.includes(name)) return row;
    const { now } = this.session;
    const failure = (): Error =>
      unknownValue(`${name} is unknown where a tap's condition depends on it`, now);
    const outputs = Object.entries(this.signals).filter(([, signal]) => !Reflect.get(signal, 'writable'));
    if (outputs.length === Object.keys(this.signals).length) throw failure();
    for (const [column] of outputs) refuseReading(row, column, failure);
    return row;
  };

  private decodeExcusing(words: Uint32Array, at: number, excused: string[]): Row<S> {
    const row = this.decodeKnown(words, at);
    const plane = this.length / 2;
    if (!anySet(words, at + plane, plane)) return row;
    const { now } = this.session;
    const texts = Object.create(null) as Record<string, string>;
    const columns = Object.entries(this.signals).flatMap(([column, signal]) => {
      const [value, unknown] = [at, at + plane].map((start) => readPlane(signal, words, start));
      at += wordCount(signal.width);
      if (unknown === 0n) return [];
      texts[column] = formatBits(signal.width, value, unknown);
      refuseReading(row, column, () => readAsNumber(signal.name, texts[column], now));
      return [{ column, signal, value, unknown }];
    });
    unknownColumns.set(row, texts);
    const masks: Partial<Record<string, boolean | Value>> = this.dontCare?.(row) ?? {};
    for (const { column, signal, value, unknown } of columns) {
      const mask = masks[column] === true ? unknown : BigInt(masks[column] ?? 0);
      if ((unknown & ~mask) !== 0n) continue;
      const known = signal.signed ? BigInt.asIntN(signal.width, value & ~unknown) : value & ~unknown;
      store(row, column, signal.width > 32 ? known : Number(known));
      excused.push(signal.name);
    }
    return row;
  }
}
