// The rows of bins that are too many for random programs to fill under every seed.
import type { Random } from 'tsuvm';
import { type Or1kConfig, type Program, SPR, SR } from 'tsuvm/or1k';
import { ALIAS_SHIFT, LAST_ALIAS, PAGE, WIDE_CODE, WIDE_DATA, WIDE_PAGES } from './random/layout';
import { join, set, setSpr } from './random/pieces';
import { programOfItems } from './random-program';

/** The system call is the way back from user mode. */
const enter = (mode: number): string => join('l.sys 0', setSpr(SPR.SR, mode));

/** Each instruction that can overflow does, from the largest and the smallest number and a full accumulator. */
const OVERFLOWS = [
  join(set('r1', 0x7fff_ffff), set('r2', 0x8000_0000), setSpr(SPR.MACHI, 0x7fff_ffff), setSpr(SPR.MACLO, -1)),
  'l.add r3,r1,r1; l.addc r3,r1,r1; l.addi r3,r1,1; l.addic r3,r1,1; l.sub r3,r2,r1',
  'l.mul r3,r1,r1; l.muli r3,r1,2; l.div r3,r1,r0',
  'l.mac r1,r1; l.maci r1,1; l.msb r1,r2',
];

/**
 * A miss and a hit in every TLB set, a store to a cached word by every alias, a read of every register with each
 * privilege, and every range exception.
 */
export function sweepProgram(random: Random, config: Or1kConfig): Program {
  const pages = Array.from({ length: WIDE_PAGES }, (_, page) =>
    join(
      set('r26', WIDE_CODE + page * PAGE),
      'l.jalr r26; l.nop',
      set('r26', WIDE_DATA + page * PAGE),
      set('r1', random.word()),
      'l.sw 0(r26),r1; l.lwz r2,0(r26)',
    ),
  );
  const aliases = Array.from({ length: 4 * (LAST_ALIAS + 1) }, (_, index) => {
    const [alias, page] = [index >> 2, index & 3];
    return join(
      // An alias makes the pages of a group of four change places. Each has its own rights, and some are inhibited.
      set('r26', WIDE_DATA + ((alias & 3) ^ page) * PAGE),
      set('r2', alias * 2 ** ALIAS_SHIFT + WIDE_DATA + page * PAGE),
      set('r1', random.word()),
      'l.lwz r3,0(r26); l.sw 0(r2),r1; l.lwz r3,0(r26)',
    );
  });
  const reads = Object.values(SPR).map((register) => `l.mfspr r1,r0,${register}`);
  return programOfItems(config, [
    enter(SR.SM | SR.IME | SR.DME | SR.ICE | SR.DCE),
    ...pages,
    ...aliases,
    ...[SR.SM, SR.SUMRA, 0].flatMap((mode) => [enter(mode), ...reads]),
    enter(SR.SM | SR.OVE),
    ...OVERFLOWS,
  ]);
}
