import { bins, covergroup } from 'tsuvm';
import { PCI_PERIOD } from '../../sequences/pci-bridge/conditions';
import { type Directed, direction, flag, kind } from './common';

export type FetchKind = 'single' | 'line' | 'multiple';
export type FetchEnd = 'whole' | 'cut' | 'failed';

export const postedWords = covergroup<Directed & { enables: number; level: string }>('postedWords', {
  points: {
    direction,
    enables: { value: (s) => s.enables, width: 4 },
    level: { value: (s) => s.level, bins: ['empty', 'between', 'full'] },
  },
  crosses: { lanes: ['direction', 'enables'], fifo: ['direction', 'level'] },
});

export const bursts = covergroup<Directed & { length: number }>('bursts', {
  points: {
    direction,
    length: {
      value: (s) => s.length,
      bins: { one: 1, two: 2, three: 3, short: bins.range(4, 15), long: bins.range(16, 61), wholeFifo: 62 },
    },
  },
  crosses: { lengths: ['direction', 'length'] },
});

export const burstStops = covergroup<Directed & { by: string; write: boolean }>('burstStops', {
  points: {
    direction,
    kind,
    by: { value: (s) => s.by, bins: ['page', 'full', 'registers', 'io', 'burst-order'] },
  },
  crosses: {
    stops: {
      of: ['direction', 'kind', 'by'],
      // Only writes fill a FIFO from the near side, and only PCI disconnects for the last three causes.
      ignore: ({ direction, kind, by }) =>
        by === 'full' ? kind === 'read' : direction === 'outbound' && by !== 'page',
    },
  },
});

const REFUSAL_REASONS = [
  'no-room',
  'full',
  'own-request',
  'other-completion',
  'second-read',
  'reset',
] as const;
export type RefusalReason = (typeof REFUSAL_REASONS)[number];

export const refusals = covergroup<Directed & { reason: RefusalReason }>('refusals', {
  points: { direction, reason: { value: (s) => s.reason, bins: REFUSAL_REASONS } },
  crosses: { reasons: ['direction', 'reason'] },
});

interface Fetch extends Directed {
  readonly kind: FetchKind;
  readonly end: FetchEnd;
  readonly words: number;
  /** Writes of its own direction stood before the request. */
  readonly behindWrites: boolean;
  /** Writes of the other direction stood before the completion. */
  readonly heldBack: boolean;
}

export const fetches = covergroup<Fetch>('fetches', {
  points: {
    direction,
    kind: { value: (s) => s.kind, bins: ['single', 'line', 'multiple'] },
    end: { value: (s) => s.end, bins: ['whole', 'cut', 'failed'] },
    words: {
      value: (s) => s.words,
      bins: {
        none: 0,
        one: 1,
        some: bins.range(2, 6),
        smallestFifo: 7,
        many: bins.range(8, 62),
        wholeFifo: 63,
      },
    },
    request: flag((s) => s.behindWrites, 'atOnce', 'behindWrites'),
    completion: flag((s) => s.heldBack, 'atOnce', 'behindWrites'),
  },
  crosses: {
    endings: {
      of: ['direction', 'kind', 'end'],
      ignore: ({ kind, end }) => kind === 'single' && end === 'cut',
    },
    sizes: ['direction', 'words'],
    ordering: ['direction', 'kind', 'request', 'completion'],
  },
});

const COMPLETION_USES = ['all', 'part', 'outrun', 'error', 'error-unasked', 'discarded'] as const;
export type CompletionUse = (typeof COMPLETION_USES)[number];

export const completions = covergroup<Directed & { use: CompletionUse }>('completions', {
  points: { direction, use: { value: (s) => s.use, bins: COMPLETION_USES } },
  crosses: { uses: ['direction', 'use'] },
});

export const drops = covergroup<Directed & { words: number }>('drops', {
  points: {
    direction,
    words: { value: (s) => s.words, bins: { last: 1, two: 2, more: bins.range(3, 1023) } },
  },
  crosses: { remainders: ['direction', 'words'] },
});

export const resets = covergroup<Directed & { kind: string; holding: string }>('resets', {
  points: {
    direction,
    kind: { value: (s) => s.kind, bins: ['hardware', 'software'] },
    holding: { value: (s) => s.holding, bins: ['nothing', 'writes', 'pending', 'complete'] },
  },
  crosses: { midTraffic: ['kind', 'direction', 'holding'] },
});

/** Sampled once a run. The period is the Wishbone clock's, in picoseconds. */
export const clocks = covergroup<{ build: string; period: number }>('clocks', {
  points: {
    build: { value: (s) => s.build, bins: ['host', 'guest', 'small'] },
    wishbone: {
      value: (s) => s.period,
      bins: {
        fourTimesFaster: PCI_PERIOD / 4,
        faster: bins.range(PCI_PERIOD / 4 + 1, PCI_PERIOD - 1),
        same: PCI_PERIOD,
        slower: bins.range(PCI_PERIOD + 1, PCI_PERIOD * 4 - 1),
        fourTimesSlower: PCI_PERIOD * 4,
      },
    },
  },
  crosses: { everyBuild: ['build', 'wishbone'] },
});
