import { covergroup } from 'tsuvm';
import type { WishboneBeat } from 'tsuvm/wishbone';
import { indices, REGISTER_COUNT, registerOf } from '../../sequences/crossbar/parameters';

/** The address bits that the registers ignore. */
const IGNORED_BITS = 0x00ff_ffc3;

export const registerAccesses = covergroup<WishboneBeat>('crossbarRegisterAccesses', {
  points: {
    register: { value: (beat) => registerOf(beat.address), bins: indices(REGISTER_COUNT) },
    write: { value: (beat) => beat.write, bins: [false, true] },
    lanes: { value: (beat) => beat.select & 3, bins: indices(4) },
    alias: { value: (beat) => (beat.address & IGNORED_BITS) !== 0, bins: [false, true] },
    cti: { value: (beat) => beat.cti, bins: { classic: 0, constant: 1, incrementing: 2, end: 7 } },
  },
  crosses: {
    lanesOfEach: ['register', 'write', 'lanes'],
    aliases: ['write', 'alias'],
    bursts: ['write', 'cti'],
  },
});

/** When a contested grant falls, beside the ACK of a write of new priorities for its arbiter. */
export const updates = covergroup<'at the write' | 'just after'>('crossbarUpdates', {
  points: { grant: { value: (when) => when, bins: ['at the write', 'just after'] } },
});

const ACTIVITIES = [
  'idle',
  'waiting',
  'transferring',
  'pausing',
  'read due',
  'write due',
  'error due',
] as const;

/** What a master with CYC high is doing. `due` is an answer that the crossbar itself was about to give. */
export type Activity = (typeof ACTIVITIES)[number];

export const resets = covergroup<{ shared: boolean; activity: Activity }>('crossbarResets', {
  points: {
    shared: { value: ({ shared }) => shared, bins: [false, true] },
    activity: { value: ({ activity }) => activity, bins: ACTIVITIES },
  },
  crosses: { all: ['shared', 'activity'] },
});
