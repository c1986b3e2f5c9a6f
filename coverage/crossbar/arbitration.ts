import { bins, type Covergroup, covergroup } from 'tsuvm';
import { arbitersOf, type CrossbarParameters, indices, levelOf } from '../../sequences/crossbar/parameters';

interface Grant {
  readonly arbiter: string;
  readonly winner: number;
  readonly contenders: number;
  /** `turn` if another contender had the winner's level. */
  readonly decidedBy: 'alone' | 'turn' | 'priority';
  /** The last owner let go at this very edge. */
  readonly handedOver: boolean;
}

export function grants(build: string, parameters: CrossbarParameters): Covergroup<Grant> {
  const { MASTERS } = parameters;
  const arbiters = arbitersOf(parameters);
  const oneLevel = arbiters.filter(({ select }) => select === 0).map(({ name }) => name);
  const decisions = MASTERS === 1 ? 1 : oneLevel.length === arbiters.length ? 2 : 3;
  return covergroup<Grant>(`${build}Grants`, {
    points: {
      arbiter: { value: (grant) => grant.arbiter, bins: arbiters.map(({ name }) => name) },
      winner: { value: (grant) => grant.winner, bins: indices(MASTERS) },
      contenders: { value: (grant) => grant.contenders, bins: bins.each(1, MASTERS) },
      decidedBy: {
        value: (grant) => grant.decidedBy,
        bins: ['alone', 'turn', 'priority'].slice(0, decisions),
      },
      handedOver: { value: (grant) => grant.handedOver, bins: MASTERS === 1 ? [false] : [false, true] },
    },
    crosses: {
      wins: {
        of: ['arbiter', 'winner', 'decidedBy'],
        ignore: ({ arbiter, decidedBy }) => decidedBy === 'priority' && oneLevel.includes(arbiter),
      },
      handovers: ['decidedBy', 'handedOver'],
    },
  });
}

interface Turn {
  readonly lastOwner: number;
  readonly winner: number;
}

/** The round robin, where it decided between equals. */
export function turns(build: string, { MASTERS }: CrossbarParameters): Covergroup<Turn> {
  return covergroup<Turn>(`${build}Turns`, {
    points: {
      lastOwner: { value: (turn) => turn.lastOwner, bins: indices(MASTERS) },
      winner: { value: (turn) => turn.winner, bins: indices(MASTERS) },
    },
    crosses: {
      succession: {
        of: ['lastOwner', 'winner'],
        // The search comes last to the master below the last owner, which therefore wins no tie.
        ignore: ({ lastOwner, winner }) => (Number(winner) + 1) % MASTERS === Number(lastOwner),
      },
    },
  });
}

/** The priorities of a winner and of each master that it beat, under each value of PRIORITY_SELECT. */
export const contests = covergroup<{ select: number; winner: number; loser: number }>('crossbarContests', {
  points: {
    select: { value: ({ select }) => select, bins: indices(4) },
    winner: { value: ({ winner }) => winner, bins: indices(4) },
    loser: { value: ({ loser }) => loser, bins: indices(4) },
  },
  crosses: {
    all: {
      of: ['select', 'winner', 'loser'],
      ignore: ({ select, winner, loser }) => levelOf(+winner, +select) < levelOf(+loser, +select),
    },
  },
});

const OWNER_STATES = ['strobing', 'pausing', 'err', 'rty'] as const;

interface Hold {
  readonly shared: boolean;
  /** `err` and `rty` are the answers of the edge before. */
  readonly owner: (typeof OWNER_STATES)[number];
  readonly outranked: boolean;
}

/** An owner stays while others wait. */
export const holds = covergroup<Hold>('crossbarHolds', {
  points: {
    shared: { value: (hold) => hold.shared, bins: [false, true] },
    owner: { value: (hold) => hold.owner, bins: OWNER_STATES },
    outranked: { value: (hold) => hold.outranked, bins: [false, true] },
  },
  crosses: { all: ['shared', 'owner', 'outranked'] },
});
