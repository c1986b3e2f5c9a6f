/**
 * How an instruction's operands are written. D, A and B are registers. I is a signed and K an unsigned
 * immediate; S and T are the same two, split around rB. L is a shift count, N a jump target, P a page.
 */
export type Syntax =
  | ''
  | 'N'
  | 'K'
  | 'B'
  | 'D'
  | 'D,P'
  | 'D,K'
  | 'D,A'
  | 'A,B'
  | 'A,I'
  | 'D,A,B'
  | 'D,A,I'
  | 'D,A,K'
  | 'D,A,L'
  | 'A,B,T'
  | 'D,I(A)'
  | 'S(A),B';

/** One ORBIS32 instruction. A word is this instruction if `(word & mask) === match`, as signed integers. */
export interface Instruction {
  readonly mnemonic: string;
  /** Its place in `INSTRUCTIONS`. */
  readonly index: number;
  readonly syntax: Syntax;
  readonly mask: number;
  readonly match: number;
}

const COMPARISONS = { eq: 0, ne: 1, gtu: 2, geu: 3, ltu: 4, leu: 5, gts: 10, ges: 11, lts: 12, les: 13 };

/** Instructions that share a syntax and a mask, each with the value of the masked bits. */
type Family = readonly [syntax: Syntax, mask: number, members: Readonly<Record<string, number>>];

const major = (syntax: Syntax, opcodes: Record<string, number>): Family => [
  syntax,
  0xfc000000,
  Object.fromEntries(Object.entries(opcodes).map(([name, opcode]) => [name, opcode << 26])),
];

const minor = (syntax: Syntax, opcode: number, mask: number, codes: Record<string, number>): Family => [
  syntax,
  0xfc000000 | mask,
  Object.fromEntries(Object.entries(codes).map(([name, code]) => [name, (opcode << 26) | code])),
];

const comparisons = (suffix: string): Record<string, number> =>
  Object.fromEntries(Object.entries(COMPARISONS).map(([name, code]) => [`sf${name}${suffix}`, code << 21]));

const FAMILIES: readonly Family[] = [
  major('N', { j: 0x00, jal: 0x01, bnf: 0x03, bf: 0x04 }),
  major('B', { jr: 0x11, jalr: 0x12 }),
  major('', { rfe: 0x09 }),
  major('D,P', { adrp: 0x02 }),
  major('A,I', { maci: 0x13 }),
  major('D,I(A)', { lwa: 0x1b, lwz: 0x21, lws: 0x22, lbz: 0x23, lbs: 0x24, lhz: 0x25, lhs: 0x26 }),
  major('S(A),B', { swa: 0x33, sw: 0x35, sb: 0x36, sh: 0x37 }),
  major('D,A,I', { addi: 0x27, addic: 0x28, xori: 0x2b, muli: 0x2c }),
  major('D,A,K', { andi: 0x29, ori: 0x2a, mfspr: 0x2d }),
  major('A,B,T', { mtspr: 0x30 }),
  minor('K', 0x05, 0x03000000, { nop: 0x01000000 }),
  minor('D,K', 0x06, 0x00010000, { movhi: 0 }),
  minor('D', 0x06, 0x0001ffff, { macrc: 0x00010000 }),
  minor('K', 0x08, 0x03ff0000, { sys: 0, trap: 0x01000000 }),
  minor('', 0x08, 0x03ffffff, { msync: 0x02000000, psync: 0x02800000, csync: 0x03000000 }),
  minor('D,A,L', 0x2e, 0xc0, { slli: 0x00, srli: 0x40, srai: 0x80, rori: 0xc0 }),
  minor('A,I', 0x2f, 0x03e00000, comparisons('i')),
  minor('A,B', 0x39, 0x03e00000, comparisons('')),
  minor('A,B', 0x31, 0xf, { mac: 1, msb: 2, macu: 3, msbu: 4 }),
  minor('D,A,B', 0x38, 0x30f, { add: 0, addc: 1, sub: 2, and: 3, or: 4, xor: 5, cmov: 0xe }),
  minor('D,A,B', 0x38, 0x30f, { mul: 0x306, div: 0x309, divu: 0x30a, mulu: 0x30b }),
  minor('A,B', 0x38, 0x30f, { muld: 0x307, muldu: 0x30c }),
  minor('D,A,B', 0x38, 0x3cf, { sll: 0x08, srl: 0x48, sra: 0x88, ror: 0xc8 }),
  minor('D,A', 0x38, 0x3cf, { exths: 0x0c, extbs: 0x4c, exthz: 0x8c, extbz: 0xcc, extws: 0x0d, extwz: 0x4d }),
  minor('D,A', 0x38, 0x30f, { ff1: 0x00f, fl1: 0x10f }),
];

/** The ORBIS32 instructions, without the custom ones and those that need a floating-point unit. */
export const INSTRUCTIONS: readonly Instruction[] = FAMILIES.flatMap(([syntax, mask, members]) =>
  Object.entries(members).map(([name, match]) => ({ mnemonic: `l.${name}`, syntax, mask: mask | 0, match })),
).map((instruction, index) => ({ ...instruction, index }));

const BY_MNEMONIC = new Map(INSTRUCTIONS.map((instruction) => [instruction.mnemonic, instruction]));

export function instructionNamed(mnemonic: string): Instruction | undefined {
  return BY_MNEMONIC.get(mnemonic);
}

/** Where the ten bits start that tell apart the instructions of one major opcode. */
const selectorShift = (opcode: number): number =>
  opcode === 0x38 || opcode === 0x31 || opcode === 0x2e ? 0 : 16;

/** By major opcode and selector, one more than the index of the only instruction that a word can be. */
const CANDIDATES = new Uint8Array(64 << 10);
for (const { mask, match, index } of INSTRUCTIONS) {
  const opcode = match >>> 26;
  const shift = selectorShift(opcode);
  for (let selector = 0; selector < 1024; selector++) {
    if (((selector ^ (match >> shift)) & (mask >> shift) & 0x3ff) === 0) {
      CANDIDATES[(opcode << 10) | selector] = index + 1;
    }
  }
}

const TABLE = INSTRUCTIONS;

/** The instruction that a word encodes, if any. Reserved bits are ignored. Allocates nothing. */
export function decode(word: number): Instruction | undefined {
  const opcode = word >>> 26;
  const entry = CANDIDATES[(opcode << 10) | ((word >>> selectorShift(opcode)) & 0x3ff)];
  if (entry === 0) return undefined;
  const candidate = TABLE[entry - 1];
  return (word & candidate.mask) === candidate.match ? candidate : undefined;
}
