import { decode } from './instructions';

const hex = (value: number): string => `0x${(value >>> 0).toString(16)}`;
const signed16 = (value: number): number => (value << 16) >> 16;
const split = (word: number): number => ((word >>> 10) & 0xf800) | (word & 0x7ff);

/**
 * One instruction as GNU objdump writes it, or `.word 0x...` if it is none.
 * `nameOf` may name a jump's target, such as `main+0x8`.
 */
export function disassemble(
  word: number,
  address = 0,
  nameOf?: (target: number) => string | undefined,
): string {
  const instruction = decode(word);
  if (instruction === undefined) return `.word 0x${(word >>> 0).toString(16).padStart(8, '0')}`;
  const operands = instruction.syntax.replace(/[A-Z]/g, (letter) => {
    switch (letter) {
      case 'D':
        return `r${(word >>> 21) & 31}`;
      case 'A':
        return `r${(word >>> 16) & 31}`;
      case 'B':
        return `r${(word >>> 11) & 31}`;
      case 'I':
        return String(signed16(word));
      case 'S':
        return String(signed16(split(word)));
      case 'K':
        return hex(word & 0xffff);
      case 'T':
        return hex(split(word));
      case 'L':
        return hex(word & 0x3f);
      case 'P':
        return hex((address & -8192) + (word << 13));
      default: {
        const target = (address + ((word << 6) >> 4)) >>> 0;
        const name = nameOf?.(target);
        return name === undefined ? hex(target) : `${hex(target)} <${name}>`;
      }
    }
  });
  return operands === '' ? instruction.mnemonic : `${instruction.mnemonic} ${operands}`;
}
