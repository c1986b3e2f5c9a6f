import { EXCEPTION, SPR, SR, type Or1kConfig } from 'tsuvm/or1k';
import * as layout from './layout';

const { PAGE, STUBS, STUB_PAGES, STUBS_PER_PAGE, STUB_BYTES } = layout;
const { WIDE_CODE, WIDE_PAGES, HIGH_RAM, LAST_WORD } = layout;
const [DATA_TABLE, CODE_TABLE] = [0x1000, 0x1100];
const CACHE_INHIBIT = 2;
/** Restarting, enabled, and long enough for the slowest bus to get some instructions done. */
const TICK_MODE = 0x6000_01ff;

const repeat = (count: number, part: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => part(index)).join('\n');

/**
 * An entry for each alias and each of four pages. XORed with a virtual page it gives the translate register:
 * the alias's bits cancel, and the pages of each group of four change places.
 */
function pageTable(rightsBits: number): string {
  const all = (1 << rightsBits) - 1;
  return repeat(64, (index) => {
    const [alias, page] = [index >> 2, index & 3];
    if (alias === 0 || alias > layout.LAST_ALIAS) return `.word ${all << 6}`;
    const rights = ~(alias + 5 * page) & all;
    const inhibit = (alias + page) % 5 === 0 ? CACHE_INHIBIT : 0;
    return `.word ${((alias << layout.ALIAS_SHIFT) | ((alias & 3) * PAGE) | (rights << 6) | inhibit) >>> 0}`;
  });
}

/** The entry is invalid while it changes, as a bus error may cut the handler short. */
const refill = (table: number, sets: number, match: number, translate: number): string => `
  l.mfspr r29,r0,${SPR.EEAR}
  l.srli r30,r29,28; l.slli r30,r30,4; l.srli r31,r29,11; l.andi r31,r31,12; l.or r30,r30,r31
  l.lwz r30,${table}(r30)
  l.srli r29,r29,13; l.andi r31,r29,${Math.max(sets - 1, 0)}; l.slli r29,r29,13; l.xor r30,r30,r29
  l.mtspr r31,r0,${match}; l.mtspr r31,r30,${translate}; l.ori r29,r29,1; l.mtspr r31,r29,${match}
  l.rfe`;

/** Goes on after the instruction, or after the jump and its delay slot. */
const SKIP = `
  l.mfspr r30,r0,${SPR.SR}; l.andi r30,r30,${SR.DSX}; l.srli r30,r30,11
  l.mfspr r31,r0,${SPR.EPCR}; l.add r31,r31,r30; l.addi r31,r31,4; l.mtspr r0,r31,${SPR.EPCR}
  l.rfe`;

/** Only calls leave the items' own pages, so the link register says where to go on. */
const RETURN = `l.mtspr r0,r9,${SPR.EPCR}; l.rfe`;

/**
 * A data access is skipped, an item's fetch is tried again, and an interrupted handler ends the pass.
 * SR[OVE] may be set, so no handler's arithmetic may overflow.
 */
const BUS_ERROR = `
  l.mfspr r30,r0,${SPR.EPCR}; l.slli r31,r30,4; l.srli r31,r31,17; l.sfeq r31,r0; l.bf give_up
  l.mfspr r29,r0,${SPR.EEAR}; l.sfltu r29,r30; l.bf on_alignment
  l.addi r31,r30,4; l.sfgtu r29,r31; l.bf on_alignment
  l.srli r30,r30,${Math.log2(STUBS)}; l.sfne r30,r0; l.bf on_instructionPageFault; l.nop
  l.rfe
give_up:
  l.ori r30,r0,${SR.SM | SR.ICE | SR.DCE}; l.mtspr r0,r30,${SPR.ESR}
  l.movhi r31,hi(next_pass); l.ori r31,r31,lo(next_pass); l.mtspr r0,r31,${SPR.EPCR}
  l.rfe`;

/** Any system call returns in supervisor mode. */
const SYSTEM_CALL = `
  l.mfspr r30,r0,${SPR.ESR}; l.ori r30,r30,${SR.SM}; l.mtspr r0,r30,${SPR.ESR}
  l.mfspr r31,r0,${SPR.SR}; l.andi r31,r31,${SR.DSX}; l.sfne r31,r0; l.bf on_alignment; l.nop
  l.rfe`;

const TICK = `
  l.movhi r31,hi(${TICK_MODE}); l.ori r31,r31,lo(${TICK_MODE}); l.mtspr r0,r31,${SPR.TTMR}
  l.mtspr r0,r0,${SPR.TTCR}
  l.rfe`;

/** The first page: reset, a handler for each exception that always gets the program on, and the page tables. */
export function firstPage({ dtlbSets, itlbSets }: Or1kConfig): string {
  const handlers: Record<keyof typeof EXCEPTION, string> = {
    busError: BUS_ERROR,
    dataPageFault: SKIP,
    instructionPageFault: RETURN,
    tick: TICK,
    alignment: SKIP,
    illegalInstruction: SKIP,
    interrupt: `l.mfspr r31,r0,${SPR.PICSR}; l.xori r31,r31,-1; l.mtspr r0,r31,${SPR.PICSR}; l.rfe`,
    dtlbMiss: refill(DATA_TABLE, dtlbSets, SPR.DTLBMR, SPR.DTLBTR),
    itlbMiss: refill(CODE_TABLE, itlbSets, SPR.ITLBMR, SPR.ITLBTR),
    range: SKIP,
    systemCall: SYSTEM_CALL,
    trap: SKIP,
  };
  return [
    `.org 0x100; reset: l.j items; l.nop`,
    ...Object.entries(EXCEPTION).map(
      ([name, number]) => `.org ${number << 8}; on_${name}: ${handlers[name as keyof typeof EXCEPTION]}`,
    ),
    `.org ${DATA_TABLE}; data_pages: ${pageTable(4)}`,
    `.org ${CODE_TABLE}; code_pages: ${pageTable(2)}`,
  ].join('\n');
}

/** The subroutines, each different. A page ends in a return whose delay slot is on the next one. */
export function distantCode({ highRamBytes }: Or1kConfig): string {
  const stubs = repeat(STUB_PAGES, (page) => {
    const stub = (index: number): string =>
      `.org ${STUBS + page * PAGE + index * STUB_BYTES}; stub_${page}_${index}:
       l.xori r1,r1,${page * STUBS_PER_PAGE + index + 1}; l.jr r9; l.xor r2,r2,r1`;
    return `${repeat(STUBS_PER_PAGE, stub)}; .org ${STUBS + (page + 1) * PAGE - 4}; l.jr r9`;
  });
  const wide = repeat(WIDE_PAGES, (page) => `.org ${WIDE_CODE + page * PAGE}; l.jr r9; l.xori r1,r1,${page}`);
  if (highRamBytes === 0) return `${stubs}\n${wide}`;
  const vectors = Object.entries(EXCEPTION).map(
    ([name, number]) =>
      `.org ${HIGH_RAM + (number << 8)}; high_${name}: l.ori r31,r0,on_${name}; l.jr r31; l.nop`,
  );
  return [stubs, wide, ...vectors, `.org ${LAST_WORD}; last_word: l.jr r9`].join('\n');
}
