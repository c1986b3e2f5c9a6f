// Two programs for either side of a reset: one fills all the state that it can, and one looks at all of it.
import { assemble, type Or1kConfig, type Program, SPR, SR } from 'tsuvm/or1k';
import { EXIT, set } from './random/pieces';

const TIMER_RUNS_AND_IS_PENDING = 0xf000_0002;
const DOZE_AND_SLEEP = 0x30;
const readAll = (registers: readonly number[]): string =>
  registers.map((register) => `l.mfspr r5,r0,${register}`).join('\n');
const write = (register: number, value: number): string => `${set('r7', value)}; l.mtspr r0,r7,${register}`;

/** The first and the last entry of each RAM, which are where a clearing that is off by one shows. */
function edges({ dtlbSets, itlbSets, qmemBase, qmemBytes }: Or1kConfig): {
  registers: number[];
  words: number[];
} {
  const tlb = (sets: number, ...rows: number[]): number[] => rows.flatMap((row) => [row, row + sets - 1]);
  return {
    registers: [...tlb(dtlbSets, SPR.DTLBMR, SPR.DTLBTR), ...tlb(itlbSets, SPR.ITLBMR, SPR.ITLBTR)],
    words: [qmemBase, qmemBase + qmemBytes - 4],
  };
}

/** Its last row is at `filled`, after which it stays busy on the data bus, or halts if `halts`. */
export function fillingProgram(config: Or1kConfig, halts: boolean): Program {
  const { registers, words } = edges(config);
  const plain = [
    SPR.EPCR,
    SPR.EEAR,
    SPR.ESR,
    SPR.MACLO,
    SPR.MACHI,
    SPR.PICMR,
    SPR.DCCR,
    SPR.ICCR,
    SPR.DMR1,
    ...registers,
  ];
  return assemble(`
    .org 0x100
      ${write(SPR.SR, SR.SM | SR.ICE | SR.DCE)}
      l.addi r31,r0,-1; l.lwz r3,0(r0); l.sw 0(r0),r31
      ${words.map((address) => `${set('r1', address)}; l.sw 0(r1),r31`).join('\n')}
      ${plain.map((register) => `l.mtspr r0,r31,${register}`).join('\n')}
      ${write(SPR.TTMR, TIMER_RUNS_AND_IS_PENDING)}; ${readAll([SPR.TTMR])}
      ${write(SPR.PMR, 0xff & ~DOZE_AND_SLEEP)}
      ${write(SPR.DSR, halts ? 0x3fff : 0x1fff)}
    filled: l.lwa r3,0(r0)
    busy: l.sw 4(r0),r31; l.j busy; l.lwz r3,64(r0)`);
}

/** The lock-step holds all that it reads to the model's reset state. */
export function inspectingProgram(config: Or1kConfig): Program {
  const { registers, words } = edges(config);
  return assemble(`
    .org 0x100
      ${readAll([SPR.PPC])}
      l.swa 0(r0),r31
      ${readAll([...Object.values(SPR), ...registers, SPR.GPR + 31])}
      ${words.map((address) => `${set('r1', address)}; l.lwz r5,0(r1)`).join('\n')}
      ${write(SPR.SR, SR.SM | SR.ICE | SR.DCE)}; l.lwz r5,0(r0)
      ${EXIT}`);
}
