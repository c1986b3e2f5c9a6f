import { formatBits, parseBits, readPlane } from './four-state';
import { Op } from './protocol';
import type { Request } from './request';
import type { Session } from './session';
import type { Trigger } from './task';
import { decodeValue, encodeValue, type Value, wordCount } from './values';

/** A test of some bits of a signal, made by `signal.is` or `signal.isNot`, that the simulator can evaluate. */
export interface Match {
  readonly signal: Signal<Value>;
  readonly mask: number;
  readonly value: number;
  readonly negated: boolean;
}

/** Holds when a signal is not zero, when a match holds, or when any in a list does. */
export type Condition = Signal | Match | readonly (Signal | Match)[];

/** A signal of the design. Its value is a number up to 32 bits, and a bigint beyond. */
export interface Signal<T extends Value = number> {
  readonly name: string;
  readonly width: number;
  readonly signed: boolean;
  /** After an edge or a timer, the value from just before that instant; otherwise the settled value. */
  readonly value: T;
  /** Whether every bit is 0 or 1. If not, reading `value` fails the test. Always so on Verilator. */
  readonly known: boolean;
  /** The value as text, such as `'10xz'`, the most significant bit first. */
  readonly bits: string;
  /** One of its bits as a signal, counted from the least significant. */
  bit(index: number): Signal;
  /** Waits for the next rising edge, or the next at which `when` holds. */
  rising(when?: Condition): Trigger;
  falling(when?: Condition): Trigger;
  /** Waits for `count` rising edges, in one round trip. */
  cycles(count: number): Trigger;
  /** Waits until the settled value differs from the one that this task reads now. */
  changed(): Trigger;
  /** Waits until the settled value, under `mask`, is `value`; takes no time if it already is. */
  until(value: number, mask?: number): Trigger;
  is(value: number, mask?: number): Match;
  isNot(value: number, mask?: number): Match;
}

/** A signal that the testbench drives. A write takes effect after the current edge. */
export interface Input<T extends Value = number> extends Signal<T> {
  readonly writable: true;
  get value(): T;
  set value(value: T | number | boolean);
  /** Takes a letter for each bit, or one `x` or `z` for all. Verilator takes only 0 and 1. */
  bits: string;
}

export interface PortInfo {
  name: string;
  width: number;
  signed: boolean;
  direction: 'input' | 'output';
}

const scratch = new Uint32Array(1);

export class Port implements Signal<Value> {
  readonly name: string;
  readonly width: number;
  readonly signed: boolean;
  readonly writable: boolean;
  /** Set by what makes the design's signals. */
  sliceBit: ((index: number) => Port) | undefined = undefined;
  private readonly edgeDescriptions: readonly [falling: string, rising: string];

  constructor(
    protected readonly session: Session,
    info: PortInfo,
    readonly id: number,
    protected readonly offset: number,
  ) {
    this.name = info.name;
    this.width = info.width;
    this.signed = info.signed;
    this.writable = info.direction === 'input';
    this.edgeDescriptions = [`a falling edge of ${info.name}`, `a rising edge of ${info.name}`];
  }

  get value(): Value {
    const { words, valuesStart } = this.session.reply;
    return decodeValue(this, words, valuesStart + this.offset);
  }

  set value(value: Value | boolean) {
    const { request } = this.session;
    if (!this.writable) inputId(this);
    const start = request.reserve(2 + wordCount(this.width));
    request.words[start] = Op.Write;
    request.words[start + 1] = this.id;
    try {
      encodeValue(this, value, request.words, start + 2);
    } catch (error) {
      request.length = start;
      throw error;
    }
  }

  get known(): boolean {
    return true;
  }

  get bits(): string {
    const { words, valuesStart } = this.session.reply;
    return formatBits(this.width, readPlane(this, words, valuesStart + this.offset), 0n);
  }

  set bits(text: string) {
    const [value, unknown] = parseBits(this, text);
    if (unknown !== 0n) throw new RangeError(`Verilator has no X or Z, so ${this.name} cannot be ${text}`);
    this.value = value;
  }

  bit(index: number): Signal {
    if (!Number.isInteger(index) || index < 0 || index >= this.width)
      throw new RangeError(`${this.name} has bits 0 to ${this.width - 1}, and no bit ${index}`);
    if (this.sliceBit === undefined) throw new TypeError(`the bits of ${this.name} are not signals here`);
    return this.sliceBit(index) as Signal;
  }

  rising(when?: Condition): Trigger {
    return this.edges(1, 1, when);
  }

  falling(when?: Condition): Trigger {
    return this.edges(0, 1, when);
  }

  cycles(count: number): Trigger {
    if (!Number.isSafeInteger(count) || count < 0) {
      throw new RangeError(`${this.name}.cycles needs a whole number of cycles, got ${count}`);
    }
    return count === 0 ? this.session.scheduler.yield() : this.edges(1, count);
  }

  changed(): Trigger {
    const { words, valuesStart } = this.session.reply;
    const start = valuesStart + this.offset;
    const wait = this.session.wait(Op.WaitChange, `a change of ${this.name}`);
    this.session.request.word(this.id).list(words.subarray(start, start + wordCount(this.width)));
    return wait.promise;
  }

  until(value: number, mask?: number): Trigger {
    const condition = conditionWords(this.is(value, mask));
    const wait = this.session.wait(Op.WaitLevel, `${this.name} to be ${value}`);
    this.session.request.list(condition);
    return wait.promise;
  }

  is(value: number, mask = 0xffff_ffff): Match {
    if (this.width > 32)
      throw new RangeError(`a condition needs at most 32 bits, and ${this.name} has ${this.width}`);
    encodeValue(this, value, scratch, 0);
    return { signal: this, mask: mask >>> 0, value: (scratch[0] & mask) >>> 0, negated: false };
  }

  isNot(value: number, mask?: number): Match {
    return { ...this.is(value, mask), negated: true };
  }

  private edges(level: 0 | 1, count: number, when?: Condition): Trigger {
    const id = this.width === 1 ? this.id : bitId(this);
    const condition = conditionWords(when);
    const wait = this.session.wait(Op.WaitEdges, this.edgeDescriptions[level]);
    this.session.request.word(id).word(level).wide(count).list(condition);
    return wait.promise;
  }
}

export function signalId(signal: Signal<Value>): number {
  if (!(signal instanceof Port)) throw new TypeError(`expected a signal of the design, got ${typeof signal}`);
  return signal.id;
}

export function inputId(signal: Signal<Value>): number {
  const id = signalId(signal);
  if (!(signal as Port).writable) throw new TypeError(`${signal.name} is an output, so it cannot be driven`);
  return id;
}

export function bitId(signal: Signal<Value>): number {
  const id = signalId(signal);
  if (signal.width !== 1)
    throw new RangeError(`${signal.name} must be one bit wide here, and has ${signal.width}`);
  return id;
}

/** A signal alone stands for its being other than zero. */
export function asMatch(term: Signal | Match): Match {
  return 'mask' in term ? term : term.isNot(0);
}

/** Whether a match holds for a sampled value of its signal. */
export function matches({ mask, value, negated }: Match, sampled: number): boolean {
  return ((sampled & mask) >>> 0 === value) !== negated;
}

const NO_TERMS = [0];

/** Checks a condition and encodes it, before anything is added to a request. */
export function conditionWords(condition: Condition | undefined): number[] {
  if (condition === undefined) return NO_TERMS;
  const terms = [condition].flat().map(asMatch);
  if (terms.length === 0) throw new RangeError('a condition needs at least one signal');
  return [
    terms.length,
    ...terms.flatMap((term) => [signalId(term.signal), term.mask, term.value, +term.negated]),
  ];
}

export function appendList(request: Request, ids: number[]): void {
  request.word(ids.length).list(ids);
}

export type Signals = Readonly<Record<string, Signal<Value>>>;
export type Inputs = Readonly<Record<string, Input<Value>>>;

/** The values of a set of named signals. */
export type Row<S extends Signals> = { -readonly [Name in keyof S]: S[Name]['value'] };
