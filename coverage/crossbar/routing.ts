import { bins, type Covergroup, covergroup } from 'tsuvm';
import { type WishboneBeat, wishboneCovergroup } from 'tsuvm/wishbone';
import {
  AddressMap,
  arbitersOf,
  type CrossbarParameters,
  indices,
  NOWHERE,
  REGISTERS,
  type Target,
  targetName,
} from '../../sequences/crossbar/parameters';

/** At the masters' ports. */
export const beats = wishboneCovergroup('crossbarBeats');

interface Route {
  readonly master: number;
  readonly target: Target;
  readonly beat: WishboneBeat;
}

/** Who reached what, and with which answer. */
export function routes(build: string, parameters: CrossbarParameters): Covergroup<Route> {
  const { targets } = new AddressMap(parameters);
  return covergroup<Route>(`${build}Routes`, {
    points: {
      master: { value: ({ master }) => master, bins: indices(parameters.MASTERS) },
      target: {
        value: ({ target }) => target,
        bins: Object.fromEntries(targets.map((target) => [targetName(target), target])),
      },
      direction: { value: ({ beat }) => (beat.write ? 'write' : 'read'), bins: ['read', 'write'] },
      termination: { value: ({ beat }) => beat.termination, bins: ['ack', 'err', 'rty'] },
      nibble: { value: ({ beat }) => beat.address >>> 28, bins: indices(16) },
    },
    crosses: {
      paths: ['master', 'target', 'direction'],
      answers: {
        of: ['master', 'target', 'termination'],
        ignore: ({ target, termination }) =>
          (target === 'registers' && termination !== 'ack') ||
          (target === 'nowhere' && termination !== 'err'),
      },
    },
  });
}

/** How many masters are connected at one edge. */
export function connections(build: string, parameters: CrossbarParameters): Covergroup<number> {
  const most = Math.min(parameters.MASTERS, arbitersOf(parameters).length);
  return covergroup<number>(`${build}Connections`, {
    points: { masters: { value: (count) => count, bins: bins.each(0, most) } },
  });
}

const KINDS_OF_TARGET = { slave: bins.range(0, 15), registers: REGISTERS, nowhere: NOWHERE };

/** A master strobes another target within its bus cycle. */
export const moves = covergroup<{ shared: boolean; from: Target; to: Target }>('crossbarMoves', {
  points: {
    shared: { value: ({ shared }) => shared, bins: [false, true] },
    from: { value: ({ from }) => from, bins: KINDS_OF_TARGET },
    to: { value: ({ to }) => to, bins: KINDS_OF_TARGET },
  },
  crosses: {
    all: { of: ['shared', 'from', 'to'], ignore: ({ from, to }) => from === to && from !== 'slave' },
  },
});
