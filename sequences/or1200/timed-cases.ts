// The timing table of docs/or1200.md, as code whose clocks can be counted.
import { assemble, encode, type Or1kConfig, type Program, SPR, SR } from 'tsuvm/or1k';
import { EXIT, set, setAddress } from './random/pieces';

const CACHED = SR.SM | SR.ICE | SR.DCE;
const REFILL = 4;
const nops = (count: number): string => Array<string>(count).fill('l.nop').join('; ');
const write = (register: number, value: number): string => `${set('r7', value)}; l.mtspr r0,r7,${register}`;
const times = (count: number, code: string): string => Array<string>(count).fill(code).join('; ');

export interface TimedCase {
  name: string;
  setUp?: string;
  code: string;
  /** Clocks beyond one for each row. */
  extra: number;
  /** Where its instructions come from: the cache, unless this says otherwise. */
  fetched?: 'bus' | 'miss' | 'anywhere';
}

/** r1 points to data, r2 into QMEM, and r4 holds 3. `waits` is the wait states of every word on both buses. */
export function timedCases(waits: number): TimedCase[] {
  const access = 1 + waits;
  const held = 'l.lwz r3,0(r1)';
  const late = {
    load: held,
    multiply: 'l.mul r3,r4,r4',
    macrc: 'l.macrc r3',
    mfspr: `l.mfspr r3,r0,${SPR.VR}`,
  };
  const uses = { 'as rA': 'l.ori r5,r3,1', 'as rB': 'l.or r5,r0,r3' };
  const subroutine = [encode('l.jr', [9]), encode('l.nop', [0])].map(
    (word, at) => `${set('r7', word)}; l.sw ${4 * at}(r2),r7`,
  );
  return [
    { name: 'forwarding', code: 'l.add r3,r4,r4; l.add r5,r3,r3; l.sfeq r5,r3; l.cmov r5,r3,r5', extra: 0 },
    {
      name: 'jumps',
      code: 'l.sfeq r0,r0; l.bnf 1f; l.nop; l.bf 1f; l.nop; l.nop; 1: l.jal 2f; l.nop; 2: l.or r5,r9,r9',
      extra: 0,
    },
    ...Object.entries(late).flatMap(([unit, code]) => [
      ...Object.entries(uses).map(([as, use]) => ({
        name: `${unit} used ${as}`,
        setUp: held,
        code: `${code}; ${use}`,
        extra: 1,
      })),
      { name: `${unit} used later`, setUp: held, code: `${code}; l.or r5,r4,r4; l.or r5,r3,r3`, extra: 0 },
    ]),
    {
      name: 'an immediate that looks like rB',
      setUp: held,
      code: `${held}; l.ori r5,r0,${3 << 11}`,
      extra: 0,
    },
    { name: 'a branch after a load', setUp: held, code: `${held}; l.bf 1f; l.nop; 1:`, extra: 0 },
    { name: 'divide', code: 'l.div r3,r4,r4', extra: 17 },
    { name: 'posted stores', setUp: `${held}; l.sw 0(r1),r4`, code: times(4, 'l.sw 0(r1),r4'), extra: 0 },
    { name: 'a store that misses', code: 'l.sw 64(r1),r4', extra: access },
    { name: 'a load that misses', setUp: `l.mtspr r0,r1,${SPR.DCBIR}`, code: held, extra: access },
    { name: 'uncached loads', setUp: write(SPR.SR, SR.SM | SR.ICE), code: times(2, held), extra: 2 * access },
    { name: 'data in QMEM', code: 'l.sw 16(r2),r4; l.lwz r3,16(r2)', extra: 0 },
    {
      name: 'code in QMEM',
      setUp: `${subroutine.join('; ')}; l.csync`,
      code: 'l.jalr r2; l.nop',
      extra: 0,
      fetched: 'anywhere',
    },
    { name: 'a register through its SPR', code: `l.addi r6,r6,1; l.mfspr r5,r0,${SPR.GPR + 6}`, extra: 0 },
    { name: 'mtspr', code: `l.mtspr r0,r4,${SPR.EEAR}`, extra: REFILL },
    { name: 'msync', code: 'l.msync', extra: REFILL },
    { name: 'a system call and its return', code: 'l.sys 0', extra: 2 * REFILL },
    {
      name: 'uncached fetches',
      setUp: write(SPR.SR, SR.SM),
      code: nops(3),
      extra: 4 * access,
      fetched: 'bus',
    },
    {
      name: 'hits in a locked cache',
      setUp: `l.sfeqi r28,0; l.cmov r7,r0,r4; l.mtspr r0,r7,${SPR.ICCR}`,
      code: nops(3),
      extra: 0,
    },
    {
      name: 'misses in a locked cache',
      setUp: write(SPR.ICCR, 1),
      code: nops(3),
      extra: 4 * access,
      fetched: 'miss',
    },
  ];
}

/** Runs the cases three times, so that their code is in the cache. Case n lies between `from_n` and `to_n`. */
export function timedProgram({ qmemBase }: Or1kConfig, cases: readonly TimedCase[]): Program {
  // The no-ops let the buses come to rest, and keep a case's lines apart from the next one's.
  const timed = cases.map(
    ({ setUp = '', code }, index) => `
      ${write(SPR.ICCR, 0)}; ${write(SPR.SR, CACHED)}
      ${setUp}
      ${nops(24)}
      from_${index}: l.nop; ${code}
      to_${index}: ${nops(6)}`,
  );
  return assemble(`
    .org 0x100
      ${set('r1', 0x20_0000)}; ${set('r2', qmemBase)}; l.ori r4,r0,3
      ${setAddress('r7', 'cases')}; l.jr r7; l.nop
    .org 0xc00
      l.rfe
    .org 0xc40
    cases: ${timed.join('\n')}
      l.addi r28,r28,1; l.sfltui r28,3; l.bf cases; l.nop
      ${EXIT}`);
}
