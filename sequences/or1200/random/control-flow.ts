// Items that jump. A handler skips a jump whose delay slot fails, so each must also end if it falls through.
import fc from 'fast-check';
import { type Or1kConfig, SPR } from 'tsuvm/or1k';
import { alias, unmappedBase } from './accesses';
import { compare } from './computing';
import {
  DATA_WINDOWS,
  LAST_WORD,
  PAGE,
  STUB_BYTES,
  STUB_PAGES,
  STUBS,
  STUBS_PER_PAGE,
  WIDE_CODE,
  WIDE_PAGES,
} from './layout';
import {
  chance,
  type Code,
  int,
  join,
  listOf,
  made,
  oneOf,
  type Operation,
  set,
  setAddress,
  weighted,
  whole,
} from './pieces';
import type { Profile } from './profile';

type Operations = fc.Arbitrary<Operation>;
type Kind = 'branch' | 'loop' | 'call' | 'farCall' | 'badJump' | 'computedTarget';

const JUMPS = ['l.j 1f', 'l.bf 1f', 'l.bnf 1f', 'l.jal 1f', 'l.jr r26', 'l.jalr r26'];

/** Ways from r1 to r26 through each unit that makes results late. */
function identities({ hasMul, hasDiv, hasMac }: Or1kConfig): string[] {
  const accumulate = `l.mtspr r0,r1,${SPR.MACLO}`;
  return [
    join(set('r2', DATA_WINDOWS[0]), 'l.sw 0(r2),r1; l.lwz r26,0(r2)'),
    ...(hasMul ? ['l.muli r26,r1,1'] : []),
    ...(hasDiv ? ['l.ori r2,r0,1; l.divu r26,r1,r2'] : []),
    ...(hasMac ? [`${accumulate}; l.mfspr r26,r0,${SPR.MACLO}`, `${accumulate}; l.macrc r26`] : []),
  ];
}

export function controlFlow(
  { config, weights }: Profile,
  operation: Operations,
  filler: Code,
): Record<Kind, Code> {
  const slot = weighted<Operation>([1, fc.constant({ setUp: '', instruction: 'l.nop' })], [12, operation]);
  const some = (most: number): Code => listOf(operation.map(whole), 0, most).map((list) => join(...list));
  const gap = weighted([2, fc.constant('')], [1, listOf(filler, 1, 2).map((list) => join(...list))]);
  /** Fillers may change any register, so the slot's set-up comes after them. */
  const jump = (
    target: string,
    instruction: string,
    between: string,
    { setUp, instruction: inSlot }: Operation,
  ): string =>
    between === ''
      ? join(setUp, target, instruction, inSlot)
      : join(target, between, setUp, instruction, inSlot);
  const targetOf = (instruction: string): string =>
    instruction.endsWith('r26') ? setAddress('r26', '1f') : '';

  const conditional = made(
    [slot, compare, gap, oneOf(['l.bf 1f', 'l.bnf 1f']), some(2)],
    (inSlot, test, between, instruction, skipped) =>
      join(jump(test, instruction, between, inSlot), skipped, '1:'),
  );
  const forward = made([oneOf(JUMPS), gap, slot, some(2)], (instruction, between, inSlot, skipped) =>
    join(jump(targetOf(instruction), instruction, between, inSlot), skipped, '1:'),
  );
  const throughNpc = made([int(0, 3), filler], (lowBits, skipped) =>
    join(setAddress('r26', `1f+${lowBits}`), `l.mtspr r0,r26,${SPR.NPC}`, skipped, '1:'),
  );

  const stub = weighted(
    [
      3,
      made(
        [int(0, STUB_PAGES - 1), int(0, STUBS_PER_PAGE - 1)],
        (page, index) => STUBS + page * PAGE + index * STUB_BYTES,
      ),
    ],
    [2, int(1, STUB_PAGES - 1).map((page) => STUBS + page * PAGE - 4)],
  );
  const distant = weighted(
    [5, stub],
    [3, int(0, WIDE_PAGES - 1).map((page) => WIDE_CODE + page * PAGE)],
    [weights.aliased, made([alias, stub], (top, address) => top + address)],
    [weights.unmapped, made([unmappedBase, int(0, 0x3fff)], (base, word) => base + 4 * word)],
    [config.highRamBytes > 0 ? weights.unmapped : 0, fc.constant(LAST_WORD)],
  );

  return {
    branch: weighted([10, conditional], [8, forward], [weights.writeSpr / 5, throughNpc]),
    loop: made(
      [int(0, 4), some(4), slot, oneOf(['l.sfne r25,r0; l.bf 1b', 'l.sfeq r25,r0; l.bnf 1b'])],
      (turns, body, inSlot, back) =>
        join(set('r25', 1 << turns), '1: l.srli r25,r25,1', body, inSlot.setUp, back, inSlot.instruction),
    ),
    call: made(
      [oneOf(['l.jal', 'l.jalr']), chance(0.3), slot, some(3), slot],
      (mnemonic, backwards, inSlot, body, last) => {
        const label = backwards ? '1b' : '1f';
        const caller =
          mnemonic === 'l.jal'
            ? jump('', `l.jal ${label}`, '', inSlot)
            : jump(setAddress('r26', label), 'l.jalr r26', '', inSlot);
        const callee = `1: ${join(body, last.setUp, 'l.jr r9', last.instruction)}`;
        return backwards
          ? join('l.j 2f; l.nop', callee, 'l.j 3f; l.nop', `2: ${caller}`, '3:')
          : join(caller, 'l.j 2f; l.nop', callee, '2:');
      },
    ),
    farCall: made([distant, gap, slot], (target, between, inSlot) =>
      jump(set('r26', target), 'l.jalr r26', between, inSlot),
    ),
    badJump: weighted(
      [
        1,
        made([oneOf(['l.jr r26', 'l.jalr r26']), int(1, 3), filler], (instruction, offset, after) =>
          join(setAddress('r26', `1f+${offset}`), instruction, after, '1:'),
        ),
      ],
      [
        1,
        made([oneOf(JUMPS.slice(0, 4)), oneOf(JUMPS), filler], (first, second, after) =>
          join(first, second, after, '1:'),
        ),
      ],
    ),
    computedTarget: made(
      [oneOf(identities(config)), oneOf(['l.jr r26', 'l.jalr r26']), gap, filler, filler],
      (through, instruction, between, inSlot, skipped) =>
        join(setAddress('r1', '1f'), through, between, instruction, inSlot, skipped, '1:'),
    ),
  };
}
