import { bins, covergroup } from 'tsuvm';
import { INFO, SR } from 'tsuvm/or1k';
import {
  FACTS,
  IN_DELAY_SLOT,
  mnemonics,
  MODE,
  type Observed,
  WRITES_CARRY,
  WRITES_OVERFLOW,
} from './instruction-facts';

const { WRITES, REGISTER } = INFO;
const { F, CY, OV } = SR;
const JUMPS = mnemonics(({ unit }) => unit === 'jump');
const factsOf = (name: string): (typeof FACTS)[number] | undefined =>
  FACTS.find(({ mnemonic }) => mnemonic === name);

/** Completed instructions. A system call and a trap never complete, so `exceptions` counts them. */
export const instructions = covergroup<Observed>('instructions', {
  points: {
    instruction: {
      value: (seen) => seen.facts.mnemonic,
      bins: mnemonics(({ mnemonic }) => !/sys|trap/.test(mnemonic)),
    },
    slot: IN_DELAY_SLOT,
    mode: MODE,
    destination: {
      value: ({ step }) => (step.info & WRITES ? step.info & REGISTER : undefined),
      bins: bins.each(0, 31),
    },
    registerA: {
      value: ({ step, facts }) => (facts.readsA ? (step.insn >> 16) & 31 : undefined),
      bins: bins.each(0, 31),
    },
    registerB: {
      value: ({ step, facts }) => (facts.readsB ? (step.insn >> 11) & 31 : undefined),
      bins: bins.each(0, 31),
    },
  },
  crosses: {
    // A jump in a delay slot and l.rfe in user mode are illegal instructions.
    inSlot: {
      of: ['instruction', 'slot'],
      illegal: ({ instruction }, { slot }) => JUMPS.includes(instruction) && Boolean(slot),
    },
    inMode: {
      of: ['instruction', 'mode'],
      illegal: ({ instruction, mode }) => instruction === 'l.rfe' && mode === 'user',
    },
  },
});

const CLASSES = ['zero', 'one', 'minusOne', 'largest', 'smallest', 'positive', 'negative'];

/** The class of the low bits of a value, read as a signed number. */
function classOf(value: number, bits: number): string {
  const top = value << (32 - bits);
  const signed = top >> (32 - bits);
  if (signed >= -1 && signed <= 1) return signed === 0 ? 'zero' : signed === 1 ? 'one' : 'minusOne';
  if (top << 1 === 0) return 'smallest';
  if (signed === -1 >>> (33 - bits)) return 'largest';
  return signed > 0 ? 'positive' : 'negative';
}

function secondClass({ step, facts: { second } }: Observed): string | undefined {
  if (second === undefined) return undefined;
  return second === 'register' ? classOf(step.b, 32) : classOf(step.insn, second === 'count' ? 6 : 16);
}

export const operands = covergroup<Observed>('operands', {
  points: {
    instruction: { value: (seen) => seen.facts.mnemonic, bins: mnemonics(({ computes }) => computes) },
    first: {
      value: ({ step, facts }) => (facts.readsA ? classOf(step.a, 32) : 'none'),
      bins: [...CLASSES, 'none'],
    },
    second: { value: (seen) => secondClass(seen) ?? 'none', bins: [...CLASSES, 'none'] },
    flags: {
      value: ({ step }) => (step.sr & (F | CY | OV)) >> 9,
      bins: {
        carry: [2, 3, 6, 7],
        noCarry: [0, 1, 4, 5],
        overflow: [4, 5, 6, 7],
        noOverflow: [0, 1, 2, 3],
        flag: [1, 3, 5, 7],
        noFlag: [0, 2, 4, 6],
      },
    },
  },
  crosses: {
    classes: {
      of: ['instruction', 'first', 'second'],
      ignore: ({ instruction, first, second }) => {
        const facts = factsOf(instruction);
        return (first !== 'none') !== facts?.readsA || (second !== 'none') !== (facts.second !== undefined);
      },
    },
    // Each flag that an instruction writes, both ways.
    outcomes: {
      of: ['instruction', 'flags'],
      ignore: ({ instruction, flags }) =>
        !(
          /carry/i.test(flags) ? WRITES_CARRY : /overflow/i.test(flags) ? WRITES_OVERFLOW : /^l\.(sf|cmov)/
        ).test(instruction),
    },
  },
});

export const delaySlots = covergroup<Observed>('delay_slots', {
  points: {
    jump: { value: (seen) => seen.previous.mnemonic, bins: JUMPS },
    holds: {
      value: (seen) => seen.facts.unit,
      bins: ['alu', 'compare', 'load', 'store', 'multiply', 'divide', 'accumulate', 'spr', 'system'],
    },
    goes: {
      value: ({ step, state }) =>
        state.pc === ((step.pc + 4) | 0) ? 'on' : state.pc >>> 0 > step.pc >>> 0 ? 'forwards' : 'backwards',
      bins: ['on', 'forwards', 'backwards'],
    },
  },
  crosses: {
    contents: ['jump', 'holds'],
    branches: { of: ['jump', 'goes'], ignore: ({ jump, goes }) => goes === 'on' && !jump.startsWith('l.b') },
  },
});
