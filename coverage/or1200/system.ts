import { bins, covergroup } from 'tsuvm';
import { EXCEPTION, SPR, SR } from 'tsuvm/or1k';
import { type Observed, sprOf } from './instruction-facts';

const { GPR, DTLBMR, DTLBTR, ITLBMR, ITLBTR, ...SINGLES } = SPR;
const row = (first: number, count: number): ReturnType<typeof bins.range> =>
  bins.range(first, first + count - 1);
const written =
  (register: number, field: (value: number) => number) =>
  ({ step, facts, mode }: Observed): number | undefined =>
    facts.readsB && mode === 'supervisor' && sprOf(step) === register ? field(step.b) : undefined;

export const specialRegisters = covergroup<Observed>('special_registers', {
  points: {
    register: {
      value: ({ step }) => sprOf(step),
      bins: {
        ...SINGLES,
        GPR: row(GPR, 32),
        DTLBMR: row(DTLBMR, 64),
        DTLBTR: row(DTLBTR, 64),
        ITLBMR: row(ITLBMR, 64),
        ITLBTR: row(ITLBTR, 64),
        absent: [row(0x3800, 0x800), bins.range(0x5800, 0xffff)],
      },
    },
    direction: { value: (seen) => seen.facts.mnemonic, bins: { read: 'l.mfspr', write: 'l.mtspr' } },
    privilege: {
      value: ({ mode, step }) => (mode === 'user' && step.srBefore & SR.SUMRA ? 'userWithSumra' : mode),
      bins: ['supervisor', 'user', 'userWithSumra'],
    },
    power: {
      value: written(SPR.PMR, (value) => (value >> 4) & 3),
      bins: { awake: 0, doze: 1, sleep: 2, both: 3 },
    },
    slowDown: {
      value: written(SPR.PMR, (value) => value & 15),
      bins: { none: 0, some: bins.range(1, 14), most: 15 },
    },
    timer: { value: written(SPR.TTMR, (value) => value >>> 28), width: 4 },
  },
  crosses: { access: ['register', 'direction', 'privilege'] },
});

/** Rows after which the core halts for the debugger. */
export const debugStops = covergroup<Observed>('debug_stops', {
  points: {
    exception: {
      value: ({ exception, state }) => ((state.drr >> (exception - 1)) & 1 ? exception : undefined),
      bins: EXCEPTION,
    },
    stepping: {
      value: ({ exception, state }) => (exception === 0 ? state.dmr1 >> 22 : undefined),
      bins: { step: 1, trace: 2 },
    },
  },
});

const ACTIONS = ['stall', 'powerStall', 'peek', 'arm', 'resume'] as const;

export const debugActions = covergroup<(typeof ACTIONS)[number]>('debug_actions', {
  points: { action: { value: (action) => action, bins: ACTIONS } },
});
