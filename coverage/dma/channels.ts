import { bins, covergroup } from 'tsuvm';
import { Control, MAX_CHANNELS, MAX_CHUNK, MAX_TOTAL } from '../../sequences/dma/register-map';
import {
  type Arbitration,
  CHANNEL_STATES,
  type ControlWrite,
  type Ending,
  ENDINGS,
  type Move,
  type Start,
  type Stop,
  STOP_MOMENTS,
} from './events';

interface Controlled {
  control: number;
}

const CHANNELS = bins.each(0, MAX_CHANNELS - 1);
const channel = { value: (sample: { channel: number }) => sample.channel, bins: CHANNELS };
const route = {
  value: ({ control }: Controlled) => control & 3,
  bins: { '0-to-0': 0, '0-to-1': 1, '1-to-0': 2, '1-to-1': 3 },
};
const mode = {
  value: ({ control }: Controlled) => (control & Control.handshake ? 'handshake' : 'normal'),
  bins: ['normal', 'handshake'],
};
const repeat = {
  value: ({ control }: Controlled) => (control & Control.autoRestart ? 'auto' : 'once'),
  bins: ['once', 'auto'],
};

function chunking({ total, chunk }: Start): string | undefined {
  if (total === 0) return undefined;
  if (chunk === 0) return 'none';
  if (chunk >= total) return chunk === total ? 'exact' : 'oversized';
  return total % chunk === 0 ? 'even' : 'short-last';
}

export const starts = covergroup<Start>('dma_starts', {
  points: {
    channel,
    route,
    mode,
    increment: {
      value: ({ control }) => (control >> 2) & 3,
      bins: { neither: 0, destination: 1, source: 2, both: 3 },
    },
    total: {
      value: ({ total }) => total,
      bins: { 0: 0, 1: 1, short: bins.range(2, 15), long: bins.range(16, MAX_TOTAL - 1), most: MAX_TOTAL },
    },
    chunk: {
      value: ({ chunk }) => chunk,
      bins: { 0: 0, 1: 1, short: bins.range(2, 15), long: bins.range(16, MAX_CHUNK - 1), most: MAX_CHUNK },
    },
    chunking: { value: chunking, bins: ['none', 'exact', 'oversized', 'even', 'short-last'] },
    sourceOffset: { value: ({ source }) => source & 3, width: 2 },
    destinationOffset: { value: ({ destination }) => destination & 3, width: 2 },
    cause: {
      value: ({ restart, reprogrammed }) => (reprogrammed ? 'reprogrammed' : restart ? 'restart' : 'write'),
      bins: ['write', 'restart', 'reprogrammed'],
    },
  },
  crosses: {
    settings: ['channel', 'route', 'increment', 'mode'],
    chunks: ['channel', 'chunking', 'mode'],
    sizes: ['channel', 'total'],
    restarts: ['channel', 'cause', 'mode'],
  },
});

export const endings = covergroup<Ending>('dma_endings', {
  points: { channel, mode, repeat, cause: { value: ({ cause }) => cause, bins: ENDINGS } },
  crosses: {
    byChannel: ['cause', 'channel', 'mode'],
    byRepeat: {
      of: ['cause', 'repeat'],
      illegal: ({ cause, repeat }) => cause === (repeat === 'auto' ? 'done' : 'restart'),
    },
  },
});

export const stops = covergroup<Stop>('dma_stops', {
  points: { route, mode, moment: { value: ({ moment }) => moment, bins: STOP_MOMENTS } },
  crosses: { byRoute: ['moment', 'route'], byMode: ['moment', 'mode'] },
});

export const controlWrites = covergroup<ControlWrite>('dma_control_writes', {
  points: {
    state: { value: ({ state }) => state, bins: CHANNEL_STATES },
    stop: { value: ({ written }) => (written & Control.stop) !== 0, bins: [false, true] },
    flipsRestart: {
      value: ({ before, written }) => ((before ^ written) & Control.autoRestart) !== 0,
      bins: [false, true],
    },
    status: {
      value: ({ before }) => before & (Control.done | Control.error),
      when: ({ state }) => state === 'idle',
      bins: { fresh: 0, done: Control.done, error: Control.error },
    },
  },
  crosses: { effect: ['state', 'stop', 'flipsRestart'], clearing: ['status', 'stop'] },
});

export const arbitrations = covergroup<Arbitration>('dma_arbitration', {
  points: {
    winner: { value: ({ winner }) => winner, bins: CHANNELS },
    priority: { value: ({ priority }) => priority, width: 2 },
    previous: { value: ({ previous }) => previous, bins: CHANNELS },
    peers: { value: ({ peers }) => peers, bins: CHANNELS },
    outranked: { value: ({ outranked }) => outranked, bins: CHANNELS },
  },
  crosses: {
    sharing: ['winner', 'priority', 'peers'],
    outranking: {
      of: ['winner', 'priority', 'outranked'],
      illegal: (_, { priority, outranked }) => priority === 0 && outranked !== 0,
    },
    turns: {
      of: ['priority', 'previous', 'winner'],
      when: ({ peers }) => peers > 0,
      illegal: ({ previous, winner }) => previous === winner,
    },
  },
});

export const moves = covergroup<Move>('dma_moves', {
  points: {
    channel,
    port: { value: ({ port }) => port, width: 1 },
    direction: { value: ({ write }) => (write ? 'write' : 'read'), bins: ['read', 'write'] },
    answer: { value: ({ answer }) => answer, bins: ['ack', 'err', 'rty'] },
    wraps: { value: ({ wraps }) => wraps, bins: [true] },
  },
  crosses: {
    answers: ['channel', 'port', 'direction', 'answer'],
    wrapping: ['channel', 'direction', 'wraps'],
  },
});
