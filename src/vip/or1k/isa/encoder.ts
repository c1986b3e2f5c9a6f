import { instructionNamed, type Instruction } from './instructions';

function field(value: number, min: number, max: number, what: string): number {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new RangeError(`${what} ${value} is not an integer from ${min} to ${max}`);
  }
  return value;
}

const register = (value: number): number => field(value, 0, 31, 'register');
/** Like GNU as, takes a signed immediate's bit pattern too, so that `lo(address)` fits. */
const signed = (value: number): number => field(value, -0x8000, 0xffff, 'immediate') & 0xffff;
const unsigned = (value: number): number => field(value, 0, 0xffff, 'immediate');
const split = (bits: number): number => ((bits & 0xf800) << 10) | (bits & 0x7ff);

function place(letter: string, value: number, address: number): number {
  switch (letter) {
    case 'D':
      return register(value) << 21;
    case 'A':
      return register(value) << 16;
    case 'B':
      return register(value) << 11;
    case 'I':
      return signed(value);
    case 'K':
      return unsigned(value);
    case 'S':
      return split(signed(value));
    case 'T':
      return split(unsigned(value));
    case 'L':
      return field(value, 0, 63, 'shift count');
    case 'P':
      return (((value & -8192) - (address & -8192)) >> 13) & 0x1fffff;
    default:
      return (
        field(((value - address) | 0) / 4, -(2 ** 25), 2 ** 25 - 1, 'jump distance in words') & 0x3ffffff
      );
  }
}

/** The letters of an instruction's operands, in the order they are written. */
export const operandLetters = ({ syntax }: Instruction): string =>
  (LETTERS[syntax] ??= syntax.replace(/\W/g, ''));
const LETTERS: Record<string, string | undefined> = {};

/**
 * The unsigned word of one instruction. Operands come in the order they are written, registers as numbers:
 * `encode('l.sw', [-4, 1, 9])` is `l.sw -4(r1),r9`. A jump takes its target, and `address` is its own.
 */
export function encode(mnemonic: string, operands: readonly number[] = [], address = 0): number {
  const instruction = instructionNamed(mnemonic);
  if (instruction === undefined) throw new RangeError(`unknown instruction ${mnemonic}`);
  const letters = operandLetters(instruction);
  if (operands.length !== letters.length) {
    throw new RangeError(`${mnemonic} takes ${letters.length} operands, got ${operands.length}`);
  }
  let word = instruction.match;
  for (let at = 0; at < letters.length; at++) word |= place(letters[at], operands[at], address);
  return word >>> 0;
}
