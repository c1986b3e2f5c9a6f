import { bins, covergroup } from 'tsuvm';
import { SOURCES } from '../../sequences/dma/register-map';
import {
  ACCESS_KINDS,
  ACTIVITIES,
  type Activity,
  type Contest,
  CONTESTS,
  type Delivery,
  type Interrupt,
  type SlaveAccess,
} from './events';

const port = { value: (sample: { port: number }) => sample.port, width: 1 };
const BOOLEAN = [false, true];

/** The answers that the contract lets each kind of access have. */
const ANSWERS: Record<string, readonly string[]> = {
  register: ['ack', 'withdrawn'],
  direct: ['ack', 'err', 'rty', 'withdrawn'],
  buffered: ['ack', 'withdrawn'],
  partial: ['err', 'withdrawn'],
};

export const slaveAccesses = covergroup<SlaveAccess>('dma_slaves', {
  points: {
    port,
    kind: { value: ({ kind }) => kind, bins: ACCESS_KINDS },
    direction: { value: ({ write }) => (write ? 'write' : 'read'), bins: ['read', 'write'] },
    answer: { value: ({ answer }) => answer, bins: ANSWERS.direct },
    select: { value: ({ select }) => select, width: 4 },
    ahead: { value: ({ ahead }) => ahead, bins: bins.each(0, 2) },
  },
  crosses: {
    answers: {
      of: ['kind', 'port', 'direction', 'answer'],
      illegal: ({ kind, port, direction, answer }) =>
        !ANSWERS[kind].includes(answer) ||
        (kind === 'register' && port === '1') ||
        (kind === 'buffered' && direction === 'read'),
    },
    queueing: {
      of: ['kind', 'port', 'ahead'],
      illegal: ({ kind, port }) => kind === 'register' && port === '1',
    },
    lanes: ['port', 'select'],
  },
});

export const deliveries = covergroup<Delivery>('dma_buffered_writes', {
  points: {
    port,
    answer: { value: ({ answer }) => answer, bins: ['ack', 'err', 'rty'] },
    followed: { value: ({ followed }) => followed, bins: BOOLEAN },
  },
  crosses: { answers: ['port', 'answer', 'followed'] },
});

export const contests = covergroup<Contest>('dma_masters', {
  points: { port, outcome: { value: ({ outcome }) => outcome, bins: CONTESTS } },
  crosses: { contests: ['port', 'outcome'] },
});

export const interrupts = covergroup<Interrupt>('dma_interrupts', {
  points: {
    source: { value: ({ source }) => source, bins: bins.each(0, SOURCES - 1) },
    output: { value: ({ output }) => output, bins: { A: 0, B: 1 } },
    enabled: { value: ({ enabled }) => enabled, bins: BOOLEAN },
    pending: { value: ({ pending }) => pending, bins: BOOLEAN },
    cleared: { value: ({ cleared }) => cleared, when: ({ enabled }) => enabled, bins: [true] },
  },
  crosses: { masking: ['source', 'output', 'enabled', 'pending'], races: ['source', 'output', 'cleared'] },
});

export const resets = covergroup<Activity>('dma_resets', {
  points: { during: { value: (activity) => activity, bins: ACTIVITIES } },
});
