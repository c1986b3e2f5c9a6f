// Operations that touch neither memory nor the flow of control.
import fc from 'fast-check';
import { rand } from 'tsuvm';
import { decode, encode, INSTRUCTIONS, type Instruction } from 'tsuvm/or1k';
import {
  anyWord,
  type Code,
  cornerWord,
  destination,
  hex,
  int,
  join,
  made,
  oneOf,
  type Operation,
  set,
  signedImmediate,
  source,
  steady,
  STEADY_REGISTERS,
  weighted,
  whole,
} from './pieces';

const OTHERS = /^l\.(j|b|rfe|nop|sys|trap|.sync|m[ft]spr)/;
const COMPUTING = INSTRUCTIONS.filter(
  ({ mnemonic, syntax }) => !syntax.includes('(') && !OTHERS.test(mnemonic),
);
const COMPARING = COMPUTING.filter(({ mnemonic }) => mnemonic.startsWith('l.sf'));

function written(
  { mnemonic, syntax }: Instruction,
  d: string,
  a: string,
  b: string,
  immediate: number,
): string {
  const operands = syntax.split(',').map((letter) => {
    if (letter === 'D') return d;
    if (letter === 'A') return a;
    if (letter === 'B') return b;
    if (letter === 'P') return hex(immediate << 13);
    // The extremes of a shift count are 31 and 32.
    if (letter === 'L') return hex((immediate & 31) | (immediate < 0 ? 32 : 0));
    return letter === 'I' ? immediate : hex(immediate & 0xffff);
  });
  return `${mnemonic} ${operands.join(',')}`;
}

const anyOf = (instructions: readonly Instruction[]): Code =>
  made([oneOf(instructions), destination, source, source, signedImmediate], written);

export const compute = anyOf(COMPUTING);
export const compare = anyOf(COMPARING);

function onValues(
  instruction: Instruction,
  d: string,
  a: string,
  b: string,
  immediate: number,
  left: number,
  right: number,
): Operation {
  return {
    setUp: join(
      instruction.syntax.includes('A') ? set(a, left) : '',
      instruction.syntax.includes('B') ? set(b, right) : '',
    ),
    instruction: written(instruction, d, a, b, immediate),
  };
}

/** An instruction whose operands are loaded with corner values first. */
export const corner = made(
  [oneOf(COMPUTING), destination, steady, steady, signedImmediate, cornerWord, cornerWord],
  onValues,
);

const CLASSES = 7;
export const OPERAND_COMBINATIONS = COMPUTING.length * CLASSES ** 2;

/** Every instruction on every pair of operand classes, once each in `OPERAND_COMBINATIONS` draws. */
export function operandSweep(): Code {
  const ofClass = (index: number, bits: number, noise: number): number => {
    const largest = 2 ** (bits - 1) - 1;
    // Ordinary in its low five bits too, which are all that a shift uses.
    const ordinary = ((noise & largest & ~31) | (2 + (noise % 28))) >>> 0;
    return [0, 1, -1, largest, ~largest, ordinary, ~ordinary][index % CLASSES];
  };
  return made(
    [rand.int(0, OPERAND_COMBINATIONS - 1).cyclic(), destination, anyWord, anyWord],
    (combination, d, left, right) => {
      const instruction = COMPUTING[Math.floor(combination / CLASSES ** 2)];
      const a = ofClass(Math.floor(combination / CLASSES), 32, left);
      return whole(
        onValues(
          instruction,
          d,
          'r1',
          'r2',
          ofClass(combination, 16, right),
          a,
          ofClass(combination, 32, right),
        ),
      );
    },
  );
}

/** A computing instruction with noise in the bits that the manual reserves. */
export const reservedBits = made(
  [
    oneOf(COMPUTING.filter(({ syntax }) => !syntax.includes('P'))),
    oneOf(STEADY_REGISTERS),
    int(0, 31),
    anyWord,
  ],
  ({ mnemonic, syntax, mask }, d, a, noise) => {
    const operands = syntax.split(',').map((letter) => (letter === 'D' ? d : a));
    const free = ~mask & (syntax.includes('D') ? ~(31 << 21) : -1);
    return `.word ${hex(encode(mnemonic, operands) | (noise & free))}`;
  },
);

/** Mostly near misses: a major opcode that has instructions, with a minor one that is none of them. */
export const illegal = made(
  [weighted([1, int(0, 63)], [1, oneOf([0x05, 0x06, 0x08, 0x2f, 0x31, 0x38, 0x38, 0x39])]), anyWord],
  (opcode, rest) => (opcode << 26) | (rest >>> 6),
)
  .filter((word) => decode(word) === undefined && (word & 0xfc00_030f) >>> 0 !== 0xe000_030d)
  .map((word) => `.word ${hex(word)}`);

/** Steers the accumulator to the edge of its range, works on it, and reads it. */
export const accumulator = made(
  [
    fc.tuple(cornerWord, cornerWord, cornerWord, cornerWord),
    oneOf(['l.mac r1,r2', 'l.msb r1,r2', 'l.macu r1,r2', 'l.msbu r1,r2', 'l.maci r1,-1', 'l.maci r1,32767']),
    destination,
  ],
  ([high, low, left, right], instruction, d) =>
    join(
      set('r1', high),
      'l.mtspr r0,r1,0x2802',
      set('r1', low),
      'l.mtspr r0,r1,0x2801',
      set('r1', left),
      set('r2', right),
      instruction,
      `l.mfspr ${d},r0,0x2802`,
      `l.macrc ${d}`,
    ),
);
