import { bins, covergroup } from 'tsuvm';
import { EXCEPTION, INFO, SPR, SR } from 'tsuvm/or1k';
import { mnemonics, MODE, type Observed } from './instruction-facts';

const { LOAD, STORE, POSTED, SIZE_SHIFT, FETCH_SOURCE_SHIFT, DATA_SOURCE_SHIFT } = INFO;
const { DME, IME } = SR;
const { dtlbMiss, itlbMiss, alignment, tick, interrupt } = EXCEPTION;

/** Where an access was served, in the order of the retirement port's numbers. */
export const SOURCES = ['bus', 'hit', 'miss', 'embedded'] as const;

const sizeOf = (mnemonic: string): number => ({ w: 4, h: 2 })[mnemonic[3]] ?? 1;
const accessed = ({ step }: Observed): boolean => (step.info & (LOAD | STORE)) !== 0;

export const accesses = covergroup<Observed>('accesses', {
  points: {
    instruction: {
      value: (seen) => seen.facts.mnemonic,
      bins: mnemonics(({ unit }) => unit === 'load' || unit === 'store'),
    },
    offset: { value: ({ step }) => step.effectiveAddress & 3, width: 2 },
    source: { value: ({ info }) => SOURCES[(info >> DATA_SOURCE_SHIFT) & 3], bins: SOURCES, when: accessed },
    topBit: {
      value: ({ step }) => (step.data >>> (8 * ((step.info >> SIZE_SHIFT) & 7) - 1)) & 1,
      bins: { clear: 0, set: 1 },
      when: accessed,
    },
    sameWordAsLast: {
      value: ({ step, previous, previousAddress }) =>
        ((step.addr ^ previousAddress) & ~3) === 0 ? previous.unit : undefined,
      bins: ['load', 'store'],
      when: accessed,
    },
    conditional: {
      value: (seen) => (seen.facts.mnemonic === 'l.swa' ? accessed(seen) : undefined),
      bins: { fails: false, stores: true },
    },
    storesWaiting: {
      value: ({ lockStep }) => lockStep.postedStores,
      bins: bins.each(1, 4),
      when: ({ info }) => (info & POSTED) !== 0,
    },
  },
  crosses: {
    lanes: {
      of: ['instruction', 'offset'],
      illegal: ({ instruction }, { offset }) => Number(offset) % sizeOf(instruction) !== 0,
    },
    served: ['instruction', 'source'],
    extension: ['instruction', 'topBit'],
    backToBack: {
      of: ['instruction', 'sameWordAsLast'],
      // A store to the word ends its reservation.
      illegal: ({ instruction, sameWordAsLast }) => instruction === 'l.swa' && sameWordAsLast === 'store',
    },
  },
});

/** What a data access or a cache operation found in the set that its address indexes. */
export class CacheEvent {
  operation: 'load' | 'store' | 'invalidate' | 'flush' | 'writeBack' = 'load';
  mode: 'on' | 'off' | 'inhibited' | 'locked' | undefined = undefined;
  found: 'empty' | 'same' | 'other' = 'empty';
  address = 0;
}

const wordInLine = (address: number): number => (address >> 2) & 3;
/** Which sixteenth of an 8 KB cache. */
const cacheRegion = (address: number): number => (address >> 9) & 15;

export const dataCache = covergroup<Readonly<CacheEvent>>('data_cache', {
  points: {
    operation: {
      value: (event) => event.operation,
      bins: ['load', 'store', 'invalidate', 'flush', 'writeBack'],
    },
    mode: { value: (event) => event.mode, bins: ['on', 'off', 'inhibited', 'locked'] },
    found: { value: (event) => event.found, bins: ['empty', 'same', 'other'] },
    word: { value: (event) => wordInLine(event.address), width: 2, when: (event) => event.mode === 'on' },
    region: { value: (event) => cacheRegion(event.address), width: 4, when: (event) => event.mode === 'on' },
  },
  crosses: {
    operations: ['operation', 'found'],
    modes: {
      of: ['operation', 'mode', 'found'],
      ignore: ({ operation }) => operation !== 'load' && operation !== 'store',
    },
    words: ['found', 'word'],
    regions: ['found', 'region'],
  },
});

export const fetches = covergroup<Observed>('fetches', {
  when: (seen) => seen.exception === 0,
  points: {
    source: { value: ({ info }) => SOURCES[(info >> FETCH_SOURCE_SHIFT) & 3], bins: SOURCES },
    word: { value: ({ step }) => wordInLine(step.pc), width: 2 },
    region: { value: ({ step }) => cacheRegion(step.pc), width: 4 },
    translated: { value: ({ step }) => (step.srBefore & IME) !== 0, bins: [false, true] },
    locked: { value: ({ state }) => state.readSpr(SPR.ICCR) !== 0, bins: [false, true] },
  },
  crosses: {
    words: ['source', 'word'],
    regions: ['source', 'region'],
    translation: ['source', 'translated'],
    locking: ['source', 'locked'],
  },
});

const tlbSet = (address: number): number => (address >>> 13) & 63;
const entryBits = (entry: number, shift: number, mask: number): number | undefined =>
  entry === 0 ? undefined : (entry >> shift) & mask;

export const dataTlb = covergroup<Observed>('data_tlb', {
  when: ({ step, exception }) => (step.srBefore & DME) !== 0 && exception !== alignment,
  points: {
    access: { value: (seen) => seen.facts.unit, bins: ['load', 'store'] },
    mode: MODE,
    lookUp: { value: (seen) => (seen.exception === dtlbMiss ? 'miss' : 'hit'), bins: ['hit', 'miss'] },
    set: { value: ({ step }) => tlbSet(step.effectiveAddress), width: 6 },
    rights: {
      value: ({ step, state }) => entryBits(state.dtlb.lookUp(step.effectiveAddress), 6, 15),
      width: 4,
    },
    inhibited: {
      value: ({ step, state }) => entryBits(state.dtlb.lookUp(step.effectiveAddress), 1, 1),
      width: 1,
    },
  },
  crosses: {
    protection: ['access', 'mode', 'rights'],
    sets: ['lookUp', 'set'],
    misses: ['access', 'mode', 'lookUp'],
    caching: ['access', 'inhibited'],
  },
});

export const instructionTlb = covergroup<Observed>('instruction_tlb', {
  when: ({ step, exception }) => (step.srBefore & IME) !== 0 && exception !== tick && exception !== interrupt,
  points: {
    mode: MODE,
    lookUp: { value: (seen) => (seen.exception === itlbMiss ? 'miss' : 'hit'), bins: ['hit', 'miss'] },
    set: { value: ({ step }) => tlbSet(step.pc), width: 6 },
    rights: { value: ({ step, state }) => entryBits(state.itlb.lookUp(step.pc), 6, 3), width: 2 },
    inhibited: { value: ({ step, state }) => entryBits(state.itlb.lookUp(step.pc), 1, 1), width: 1 },
  },
  crosses: { protection: ['mode', 'rights'], sets: ['lookUp', 'set'], misses: ['mode', 'lookUp'] },
});
