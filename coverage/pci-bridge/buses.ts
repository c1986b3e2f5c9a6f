import { bins, covergroup } from 'tsuvm';
import { isPciWrite, type PciTransaction } from 'tsuvm/pci';
import type { WishboneBeat } from 'tsuvm/wishbone';
import { flag, kind } from './common';

const MEMORY_READS = ['memory-read', 'memory-read-line', 'memory-read-multiple'];
const CONFIG = ['config-read', 'config-write'];

/** Table 3.4 of the specification: how each kind of Wishbone cycle is taken. */
export const wishboneAccesses = covergroup<{ beat: WishboneBeat; serial: boolean; io: boolean }>(
  'wishboneAccesses',
  {
    points: {
      kind: flag((s) => s.beat.write, 'read', 'write'),
      cycle: {
        value: (s) => s.beat.kind,
        bins: ['single', 'block', 'constant', 'incrementing', 'wrap4', 'wrap8', 'wrap16'],
      },
      serial: flag((s) => s.serial, 'single', 'serial'),
      space: flag((s) => s.io, 'memory', 'io'),
      ioSelect: { value: (s) => s.beat.select, bins: bins.each(0, 15), when: (s) => s.io && !s.serial },
    },
    crosses: {
      translation: {
        of: ['cycle', 'serial', 'space', 'kind'],
        ignore: ({ cycle, serial }) => serial === 'serial' && ['single', 'block', 'constant'].includes(cycle),
      },
      ioLanes: ['ioSelect', 'kind'],
    },
  },
);

interface WishboneReply {
  readonly write: boolean;
  readonly termination: WishboneBeat['termination'];
  readonly retriesLeft: number;
  /** Clocks that the no-response timer still had to run. */
  readonly clocksLeft: number;
  readonly inBurst: boolean;
}

/** How slaves answer the bridge's Wishbone master. */
export const wishboneReplies = covergroup<WishboneReply>('wishboneReplies', {
  points: {
    kind,
    termination: { value: (s) => s.termination, bins: ['ack', 'err', 'rty', 'none'] },
    place: flag((s) => s.inBurst, 'first', 'later'),
    lastChance: { value: (s) => s.termination, bins: ['ack', 'rty'], when: (s) => s.retriesLeft === 1 },
    justInTime: { value: (s) => s.clocksLeft, bins: { lastClock: 1 }, when: (s) => s.termination === 'ack' },
  },
  crosses: { everyAnswer: ['kind', 'termination', 'place'], atTheLimit: ['kind', 'lastChance'] },
});

/** Transactions that the bridge claims. */
export const pciAccesses = covergroup<{ transaction: PciTransaction; registers: boolean }>('pciAccesses', {
  points: {
    command: {
      value: (s) => s.transaction.command,
      bins: [...MEMORY_READS, 'memory-write', 'memory-write-invalidate', 'io-read', 'io-write', ...CONFIG],
    },
    resource: flag((s) => s.registers, 'image', 'registers'),
    termination: {
      value: (s) => s.transaction.termination,
      bins: ['completed', 'retry', 'disconnect-without-data', 'target-abort'],
    },
    kind: flag((s) => isPciWrite(s.transaction.command), 'read', 'write'),
    addressLane: { value: (s) => s.transaction.address & 3, width: 2 },
    ioEnables: {
      value: (s) => s.transaction.byteEnables,
      width: 4,
      when: (s) => s.transaction.command.startsWith('io'),
    },
    space: flag((s) => s.transaction.command.startsWith('io'), 'memory', 'io'),
    backToBack: flag((s) => s.transaction.backToBack, 'afterIdle', 'backToBack'),
    initiatorWaits: {
      value: (s) => s.transaction.phases.at(-1)?.initiatorWaits,
      bins: { none: 0, one: 1, some: bins.range(2, 6), most: 7 },
    },
  },
  crosses: {
    endings: {
      of: ['command', 'resource', 'termination'],
      // Registers are not in I/O space and never retry or abort; a posted memory write cannot abort either.
      ignore: ({ command, resource, termination }) =>
        resource === 'registers'
          ? command.startsWith('io') || termination === 'retry' || termination === 'target-abort'
          : CONFIG.includes(command) ||
            (command.startsWith('memory-write') && termination === 'target-abort'),
    },
    burstOrder: ['addressLane', 'space', 'kind'],
    ioLanes: ['addressLane', 'ioEnables'],
    fastBackToBack: ['backToBack', 'kind', 'resource'],
    waits: ['initiatorWaits', 'kind'],
  },
});

/** Transactions that the bridge starts. */
export const pciReplies = covergroup<{ transaction: PciTransaction; timedOut: boolean }>('pciReplies', {
  points: {
    command: {
      value: (s) => s.transaction.command,
      bins: [...MEMORY_READS, 'memory-write', 'io-read', 'io-write', ...CONFIG, 'interrupt-acknowledge'],
    },
    ending: {
      value: (s) => (s.timedOut ? 'time-out' : s.transaction.termination),
      bins: [
        'completed',
        'retry',
        'disconnect-with-data',
        'target-abort',
        'master-abort',
        'disconnect-without-data',
        'time-out',
      ],
    },
    kind: flag((s) => isPciWrite(s.transaction.command), 'read', 'write'),
    decode: { value: (s) => s.transaction.decode, bins: ['fast', 'medium', 'slow', 'subtractive'] },
    wordsBeforeAbort: {
      value: (s) => s.transaction.phases.length,
      bins: { none: 0, one: 1, more: bins.range(2, 1023) },
      when: (s) => s.transaction.termination === 'target-abort',
    },
  },
  crosses: {
    endings: {
      of: ['command', 'ending'],
      // Only memory commands burst, and these two endings need a burst.
      ignore: ({ command, ending }) =>
        !command.startsWith('memory') && (ending === 'disconnect-without-data' || ending === 'time-out'),
    },
    speeds: ['kind', 'decode'],
    aborts: ['kind', 'wordsBeforeAbort'],
  },
});
