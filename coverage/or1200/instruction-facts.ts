import {
  type CheckedRow,
  decode,
  INFO,
  type Instruction,
  INSTRUCTIONS,
  type Iss,
  type Or1kLockStep,
  SR,
  type Step,
} from 'tsuvm/or1k';

const { EXCEPTION_SHIFT, DELAY_SLOT } = INFO;
const { SM } = SR;

const UNITS = {
  load: /^l\.l/,
  store: /^l\.s[whb]/,
  jump: /^l\.(j|b)/,
  multiply: /^l\.mul[iu]?$/,
  divide: /^l\.div/,
  accumulate: /^l\.(mac|msb|muld)/,
  compare: /^l\.sf/,
  spr: /^l\.m[ft]spr/,
  system: /^l\.(rfe|nop|sys|trap|.sync)/,
  alu: /^l\./,
};
export type Unit = keyof typeof UNITS;

export const WRITES_CARRY = /^l\.(add|sub|mulu|divu|macu|msbu)/;
export const WRITES_OVERFLOW = /^l\.(add|sub|(muli?|div|maci?|msb)$)/;

/** What covergroups need to know of an instruction, worked out once. */
export interface Facts extends Pick<Instruction, 'mnemonic' | 'syntax'> {
  readonly unit: Unit | undefined;
  /** Its result follows from its operands alone. */
  readonly computes: boolean;
  readonly writesCarry: boolean;
  readonly readsA: boolean;
  readonly readsB: boolean;
  readonly second: 'register' | 'immediate' | 'count' | undefined;
}

export const FACTS: readonly Facts[] = INSTRUCTIONS.map(({ mnemonic, syntax }) => {
  const unit = (Object.keys(UNITS) as Unit[]).find((name) => UNITS[name].test(mnemonic));
  const readsB = syntax.includes('B');
  return {
    mnemonic,
    syntax,
    unit,
    computes: ['alu', 'multiply', 'divide', 'accumulate', 'compare'].includes(unit ?? ''),
    writesCarry: WRITES_CARRY.test(mnemonic),
    readsA: syntax.includes('A'),
    readsB,
    second: readsB
      ? 'register'
      : /[IK]/.test(syntax)
        ? 'immediate'
        : syntax.includes('L')
          ? 'count'
          : undefined,
  };
});

const NO_INSTRUCTION: Facts = {
  mnemonic: '',
  syntax: '',
  unit: undefined,
  computes: false,
  writesCarry: false,
  readsA: false,
  readsB: false,
  second: undefined,
};

export const mnemonics = (holds: (facts: Facts) => boolean): string[] =>
  FACTS.filter(holds).map(({ mnemonic }) => mnemonic);

/** The register that an `l.mfspr` or `l.mtspr` addresses. */
export function sprOf({ insn, a }: Readonly<Step>): number {
  return (a | (insn >>> 26 === 0x30 ? ((insn >> 10) & 0xf800) | (insn & 0x7ff) : insn)) & 0xffff;
}

/** One checked row, the model's state after it, and a little of the row before. */
export class Observed {
  step!: Readonly<Step>;
  /** The core's own `info`, with its statistics. */
  info = 0;
  facts = NO_INSTRUCTION;
  exception = 0;
  mode: 'supervisor' | 'user' = 'supervisor';
  inDelaySlot = false;
  /** This fetch is from another 16 bytes than the last, or in another mode. */
  entersLine = false;
  previous = NO_INSTRUCTION;
  previousAddress = 0;
  private address = 0;
  private line = 0;

  constructor(readonly lockStep: Or1kLockStep) {}

  get state(): Iss['state'] {
    return this.lockStep.iss.state;
  }

  take({ row, step }: CheckedRow): void {
    this.previous = this.exception === 0 ? this.facts : NO_INSTRUCTION;
    this.previousAddress = this.address;
    this.step = step;
    this.info = row.info;
    this.address = step.access === 0 ? -1 : step.accessAddress;
    this.exception = (step.info >> EXCEPTION_SHIFT) & 15;
    const instruction = this.exception !== 0 && step.insn === 0 ? undefined : decode(step.insn);
    this.facts = instruction === undefined ? NO_INSTRUCTION : FACTS[instruction.index];
    this.mode = step.srBefore & SM ? 'supervisor' : 'user';
    this.inDelaySlot = (step.info & DELAY_SLOT) !== 0;
    const line = (step.pc & ~15) | (step.srBefore & SM);
    this.entersLine = line !== this.line;
    this.line = line;
  }
}

export const MODE = { value: (seen: Observed): string => seen.mode, bins: ['supervisor', 'user'] };
export const IN_DELAY_SLOT = { value: (seen: Observed): boolean => seen.inDelaySlot, bins: [false, true] };
