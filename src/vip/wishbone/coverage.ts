import { bins } from '../../coverage/bins';
import { type Covergroup, covergroup } from '../../coverage/covergroup';
import { BURSTS, type WishboneBeat } from './transactions';

/** What a bus can do. Leave out only what the design's specification rules out. */
export interface WishboneFeatures {
  directions?: readonly ('read' | 'write')[];
  kinds?: readonly WishboneBeat['kind'][];
  terminations?: readonly WishboneBeat['termination'][];
  selects?: readonly number[];
  /** The least and the most wait states. 0 to 3 by default; the last bin takes all longer waits too. */
  waits?: readonly [min: number, max: number];
}

/** Direction, cycle kind, termination, byte lanes and wait states of a bus, and their crosses. */
export function wishboneCovergroup(name: string, features: WishboneFeatures = {}): Covergroup<WishboneBeat> {
  const {
    directions = ['read', 'write'],
    kinds = ['single', 'block', 'rmw', ...BURSTS],
    terminations = ['ack', 'err', 'rty'],
    selects = [0b0001, 0b0010, 0b0100, 0b1000, 0b0011, 0b1100, 0b1111],
    waits: [fewestWaits, mostWaits] = [0, 3],
  } = features;
  return covergroup<WishboneBeat>(name, {
    points: {
      direction: { value: (beat) => (beat.write ? 'write' : 'read'), bins: directions },
      kind: { value: (beat) => beat.kind, bins: kinds },
      termination: { value: (beat) => beat.termination, bins: terminations },
      select: { value: (beat) => beat.select, bins: selects },
      waits: { value: (beat) => Math.min(beat.waits, mostWaits), bins: bins.each(fewestWaits, mostWaits) },
    },
    crosses: {
      directionByKind: {
        of: ['direction', 'kind'],
        // Only its write shows that a cycle is a read-modify-write.
        ignore: ({ direction, kind }) => direction === 'read' && kind === 'rmw',
      },
      directionBySelect: ['direction', 'select'],
      directionByTermination: ['direction', 'termination'],
      kindByTermination: ['kind', 'termination'],
    },
  });
}
