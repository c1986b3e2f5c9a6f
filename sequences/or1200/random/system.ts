// Operations and items on special-purpose registers. In user mode most of them do nothing, which is safe.
import fc from 'fast-check';
import { encode, SPR, SR } from 'tsuvm/or1k';
import { alias, anyOffset, dataBase } from './accesses';
import { MAIN, STUBS, UNUSED_PAGES } from './layout';
import {
  anyWord,
  chance,
  type Code,
  cornerWord,
  destination,
  hex,
  int,
  join,
  made,
  oneOf,
  type Operation,
  set,
  setAddress,
  setSpr,
  steady,
  STEADY_REGISTERS,
  weighted,
} from './pieces';
import type { Profile } from './profile';

const [TIMER_ENABLE, TIMER_RESTART, TIMER_PERIOD] = [1 << 29, 1 << 30, 0x0fff_ffff];
const [DOZE, SLEEP] = [0x10, 0x20];
/** LEE, CE, CID and the reserved bits, none of which an OR1200 keeps. */
const UNKEPT_SR_BITS = 0xfffe_0180;

function writing(register: fc.Arbitrary<number>, value: fc.Arbitrary<number>): fc.Arbitrary<Operation> {
  return made([steady, register, value], (through, address, word) => ({
    setUp: set(through, word),
    instruction: `l.mtspr r0,${through},${hex(address)}`,
  }));
}

/** Shrinks towards supervisor mode with everything off. */
function modeValue({ modeBits }: Profile): fc.Arbitrary<number> {
  const bits = Object.entries(modeBits).map(([name, probability]) => {
    const bit = SR[name as keyof typeof SR];
    return bit === SR.SM
      ? chance(1 - probability).map((user) => (user ? 0 : bit))
      : chance(probability).map((on) => (on ? bit : 0));
  });
  return fc.tuple(...bits).map((values) => values.reduce<number>((sum, bit) => sum | bit, 0));
}

export function mode(profile: Profile): fc.Arbitrary<Operation> {
  const noise = weighted([9, fc.constant(0)], [profile.weights.writeSpr / 2, anyWord]);
  return writing(
    fc.constant(SPR.SR),
    made([modeValue(profile), noise], (bits, word) => bits | (word & UNKEPT_SR_BITS)),
  );
}

/** Registers that no item relies on, and addresses where a write must do nothing. */
const HARMLESS = [
  ...[SPR.EPCR, SPR.EEAR, SPR.ESR, SPR.MACLO, SPR.MACHI, SPR.PICMR, SPR.PICSR, SPR.DRR],
  ...[SPR.VR, SPR.UPR, SPR.CPUCFGR, SPR.DMMUCFGR, SPR.IMMUCFGR, SPR.DCCFGR, SPR.ICCFGR, SPR.PPC],
  ...[
    0x0007, 0x000b, 0x0014, 0x0021, 0x0420, 0x0800, 0x0b00, 0x1300, 0x1801, 0x2001, 0x2800, 0x3011, 0x3800,
    0x4001, 0x4801, 0x5002, 0xf811,
  ],
];
const harmless = weighted(
  [5, oneOf(HARMLESS)],
  [1, oneOf(STEADY_REGISTERS).map((number) => SPR.GPR + number)],
);
const anySpr = weighted(
  [8, oneOf([...Object.values(SPR), SPR.SR, SPR.TTCR, SPR.TTMR, SPR.PICSR])],
  [2, harmless],
  [
    1,
    made(
      [oneOf([SPR.GPR, SPR.DTLBMR, SPR.DTLBTR, SPR.ITLBMR, SPR.ITLBTR]), int(0, 127)],
      (first, at) => first + at,
    ),
  ],
  [1, made([oneOf(Object.values(SPR)), int(0, 15)], (register, bit) => register ^ (1 << bit))],
);

/** The address is the OR of a register and a constant, so it is sometimes split between them. */
export const readSpr = made(
  [destination, anySpr, steady, weighted([3, fc.constant(0)], [1, anyWord])],
  (d, register, a, mask): Operation =>
    mask === 0
      ? { setUp: '', instruction: `l.mfspr ${d},r0,${hex(register)}` }
      : {
          setUp: set(a, mask & (register | 0xffff_0000)),
          instruction: `l.mfspr ${d},${a},${hex(register & ~(mask & (mask >>> 16)))}`,
        },
);

export const writeSpr = writing(harmless, cornerWord);

export const sprReadBack = made(
  [
    weighted<readonly [number, number]>(
      [8, fc.tuple(harmless, weighted([1, cornerWord], [1, anyWord]))],
      [
        1,
        fc.tuple(
          fc.constant(SPR.PMR),
          anyWord.map((word) => word & ~(DOZE | SLEEP)),
        ),
      ],
      [1, fc.tuple(fc.constant(SPR.DMR1), anyWord)],
      // Reset and floating-point are the exceptions that never come, so these bits halt nothing.
      [
        1,
        fc.tuple(
          fc.constant(SPR.DSR),
          anyWord.map((word) => word & 0xffff_d001),
        ),
      ],
    ),
    destination,
  ],
  ([register, value], d) => join(setSpr(register, value), `l.mfspr ${d},r0,${hex(register)}`),
);

const dataAddress = made([dataBase, anyOffset], (base, offset) => base + offset);
const codeAddress = weighted([1, int(STUBS, STUBS + 0x90)], [1, int(MAIN, MAIN + 0x4000)]);
const inAnyAlias = (address: fc.Arbitrary<number>): fc.Arbitrary<number> =>
  weighted([2, address], [1, made([alias, address], (top, rest) => top + rest)]);

export const cacheControl = weighted(
  [4, writing(oneOf([SPR.DCBIR, SPR.DCBFR, SPR.DCBWR]), inAnyAlias(dataAddress))],
  [2, writing(fc.constant(SPR.ICBIR), codeAddress)],
  [1, writing(oneOf([SPR.DCCR, SPR.ICCR]), oneOf([0, 0, 0, 0xfffffffe, 0xfffffffe, 1, -1]))],
  [2, writing(fc.constant(SPR.DTLBEIR), inAnyAlias(dataAddress))],
  [3, writing(fc.constant(SPR.ITLBEIR), codeAddress)],
);

/** Random bits into a TLB entry and back, with translation and interrupts off so that no refill gets between. */
export const tlbEntry = made(
  [
    oneOf([SPR.DTLBMR, SPR.ITLBMR]),
    weighted([1, int(0, 15)], [1, int(0, 127)]),
    anyWord,
    anyWord,
    destination,
  ],
  (first, entry, match, translation, d) => {
    const registers = [first + entry, first + entry + SPR.DTLBTR - SPR.DTLBMR];
    return join(
      setSpr(SPR.SR, SR.SM | SR.ICE | SR.DCE),
      setSpr(registers[0], match | UNUSED_PAGES),
      setSpr(registers[1], translation),
      ...registers.map((register) => `l.mfspr ${d},r0,${hex(register)}`),
    );
  },
);

/** Any mode and period, with the count a little short of a match. */
export const timer = made(
  [
    int(0, 3),
    chance(0.8),
    chance(0.3),
    weighted([1, int(0, 60)], [1, int(0, TIMER_PERIOD)]),
    int(0, 15),
    int(0, 40),
  ],
  (timerMode, enabled, keepsPending, period, top, early) =>
    join(
      setSpr(
        SPR.TTMR,
        (timerMode << 30) | (enabled ? TIMER_ENABLE : 0) | (keepsPending ? 1 << 28 : 0) | period,
      ),
      setSpr(SPR.TTCR, ((top << 28) | period) - early),
    ),
);

export const doze = made([int(20, 150), int(0, 15)], (period, slowDown) =>
  join(
    setSpr(SPR.TTMR, TIMER_RESTART | TIMER_ENABLE | period),
    setSpr(SPR.TTCR, 0),
    setSpr(SPR.PMR, DOZE | slowDown),
  ),
);

export const sleep = oneOf([SLEEP, DOZE, SLEEP | DOZE]).map((bits) => setSpr(SPR.PMR, bits));

/** Changes mode by `l.rfe`, at times from a delay slot. Until then nothing may come that would change EPCR. */
export function returnFromException(profile: Profile, filler: Code): Code {
  return made([modeValue(profile), int(0, 3), chance(0.2), filler], (bits, lowBits, inSlot, skipped) =>
    join(
      setSpr(SPR.SR, SR.SM | SR.ICE | SR.DCE),
      setSpr(SPR.ESR, bits),
      setAddress('r26', `2f+${lowBits}`),
      `l.mtspr r0,r26,${hex(SPR.EPCR)}`,
      inSlot ? 'l.j 1f' : '',
      'l.rfe',
      `1: ${skipped}`,
      '2:',
    ),
  );
}

/** Rewrites an instruction just ahead, differently in each pass, and invalidates its line. */
export const selfModifying = made([oneOf(STEADY_REGISTERS), int(0, 0xffff), int(0, 3)], (d, constant, gap) =>
  join(
    setAddress('r26', '1f'),
    set('r1', encode('l.ori', [d, 0, constant])),
    'l.xor r1,r1,r28',
    // Out of the data cache the store is not posted, so a bus error on it is precise.
    `l.mtspr r0,r26,${hex(SPR.DCBFR)}`,
    'l.sw 0(r26),r1',
    `l.mtspr r0,r26,${hex(SPR.ICBIR)}`,
    ...Array<string>(gap).fill('l.nop'),
    '1: l.nop',
  ),
);

/** Writes a subroutine into embedded memory and calls it. */
export function embeddedCode({ config }: Profile): Code {
  return made([int(0, Math.max(0, config.qmemBytes / 4 - 3)), int(0, 0xffff)], (word, constant) => {
    const code = [encode('l.lwz', [1, 0, 26]), encode('l.jr', [9]), encode('l.xori', [2, 1, constant])];
    const stores = code.map((instruction, at) => `${set('r1', instruction)}; l.sw ${4 * at}(r26),r1`);
    return join(set('r26', config.qmemBase + 4 * word), ...stores, 'l.csync', 'l.jalr r26', 'l.nop');
  });
}
