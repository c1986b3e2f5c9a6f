// Arbitraries for registers, values and text. The first choice of each is the simplest: shrinking goes there.
import fc from 'fast-check';

/** Assembly statements with `; ` between them. */
export type Code = fc.Arbitrary<string>;

/** An instruction, and what must run some time before it. Only the instruction can raise an exception. */
export interface Operation {
  readonly setUp: string;
  readonly instruction: string;
}

export const join = (...statements: readonly string[]): string => statements.filter(Boolean).join('; ');
export const hex = (value: number): string => `0x${(value >>> 0).toString(16)}`;
export const whole = ({ setUp, instruction }: Operation): string => join(setUp, instruction);
export const int = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });
export const oneOf = <const T>(values: readonly T[]): fc.Arbitrary<T> =>
  int(0, values.length - 1).map((at) => values[at]);
export const chance = (probability: number): fc.Arbitrary<boolean> =>
  int(0, 999).map((draw) => draw >= 1000 * (1 - probability));
export const listOf = <T>(
  element: fc.Arbitrary<T>,
  minLength: number,
  maxLength: number,
): fc.Arbitrary<T[]> => fc.array(element, { minLength, maxLength, size: 'max' });

export function weighted<T>(
  ...choices: readonly (readonly [weight: number, arbitrary: fc.Arbitrary<T>])[]
): fc.Arbitrary<T> {
  const present = choices.filter(([weight]) => weight > 0);
  return fc.oneof(
    { withCrossShrink: true },
    ...present.map(([weight, arbitrary]) => ({ weight: Math.ceil(weight * 100), arbitrary })),
  );
}

/** Draws each of the parts and makes one value of them. */
export function made<Parts extends unknown[], T>(
  parts: { [K in keyof Parts]: fc.Arbitrary<Parts[K]> },
  make: (...parts: Parts) => T,
): fc.Arbitrary<T> {
  return fc.tuple<Parts>(...parts).map((values) => make(...values));
}

const names = (numbers: readonly number[]): string[] => numbers.map((number) => `r${number}`);
const span = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** Most operands come from these few, so that instructions depend on each other. */
const BUSY = Array.from({ length: 10 }, () => span(1, 5)).flat();
export const STEADY_REGISTERS = [...span(1, 8), ...span(10, 24)];

/** Keeps its value until the item itself changes it. */
export const steady = oneOf(names([...BUSY, ...STEADY_REGISTERS]));
export const destination = oneOf(names([...BUSY, ...STEADY_REGISTERS, 27, 29, 30, 31]));
export const source = oneOf(names([0, ...BUSY, ...span(0, 31)]));

export const anyWord = int(0, 0xffff_ffff);
export const cornerWord = weighted(
  [10, oneOf([0, 1, -1, 0x7fff_ffff, 0x8000_0000])],
  [
    2,
    oneOf([2, 31, 32, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0xffff, 0x1_0000, 0xb505, -2, -0x8000, 0x8000_0001]),
  ],
  [1, int(0, 31).map((bit) => 1 << bit)],
  [4, anyWord],
);
export const signedImmediate = weighted([3, oneOf([0, 1, -1, 0x7fff, -0x8000])], [4, int(-0x8000, 0x7fff)]);
export const unsignedImmediate = signedImmediate.map((value) => hex(value & 0xffff));

/** Puts a value in a register, in as few instructions as it takes and without touching a flag. */
export function set(register: string, value: number): string {
  const [high, low] = [value >>> 16, value & 0xffff];
  if (high === 0) return `l.ori ${register},r0,${hex(low)}`;
  if ((value << 16) >> 16 === (value | 0)) return `l.xori ${register},r0,${value | 0}`;
  return join(
    `l.movhi ${register},${hex(high)}`,
    low === 0 ? '' : `l.ori ${register},${register},${hex(low)}`,
  );
}

export const setAddress = (register: string, label: string): string =>
  `l.movhi ${register},hi(${label}); l.ori ${register},${register},lo(${label})`;

export const setSpr = (register: number, value: number): string =>
  value === 0 ? `l.mtspr r0,r0,${hex(register)}` : `${set('r26', value)}; l.mtspr r0,r26,${hex(register)}`;

export const EXIT = 'l.ori r3,r0,0; l.nop 1; halt: l.j halt; l.nop';
