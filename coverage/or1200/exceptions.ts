import { bins, covergroup } from 'tsuvm';
import { EXCEPTION, SPR, SR } from 'tsuvm/or1k';
import { IN_DELAY_SLOT, mnemonics, MODE, type Observed, WRITES_OVERFLOW } from './instruction-facts';

const { busError, ...OTHERS } = EXCEPTION;
/** Not an exception of the architecture: it tells the two causes of a bus error apart. */
const FETCH_ERROR = 0x10;

const raisedBy =
  (exception: number) =>
  (seen: Observed): string | undefined =>
    seen.exception === exception ? seen.facts.mnemonic : undefined;

export const exceptions = covergroup<Observed>('exceptions', {
  points: {
    exception: {
      value: ({ exception, step }) => (exception === busError && step.access === 0 ? FETCH_ERROR : exception),
      bins: { ...OTHERS, dataBusError: busError, fetchBusError: FETCH_ERROR },
    },
    slot: IN_DELAY_SLOT,
    mode: MODE,
    vectors: { value: ({ step }) => (step.sr & SR.EPH ? 'high' : 'low'), bins: ['low', 'high'] },
    misaligned: {
      value: raisedBy(EXCEPTION.alignment),
      bins: mnemonics(({ mnemonic }) => /^l\.([ls][wh]|jr|jalr)/.test(mnemonic)),
    },
    outOfRange: {
      value: raisedBy(EXCEPTION.range),
      bins: mnemonics(({ mnemonic }) => WRITES_OVERFLOW.test(mnemonic)),
    },
    illegal: {
      value: ({ exception, facts }) =>
        exception === EXCEPTION.illegalInstruction ? (facts.unit ?? 'unknown') : undefined,
      bins: { unknownWord: 'unknown', jumpInSlot: 'jump', returnInUserMode: 'system' },
    },
    interruptLine: {
      value: ({ exception, state }) =>
        exception === EXCEPTION.interrupt
          ? 31 - Math.clz32(state.readSpr(SPR.PICSR) & state.readSpr(SPR.PICMR))
          : undefined,
      bins: bins.each(0, 19),
    },
    timerMode: {
      value: ({ exception, state }) =>
        exception === EXCEPTION.tick ? state.readSpr(SPR.TTMR) >>> 30 : undefined,
      bins: { stopped: 0, restart: 1, oneShot: 2, continuous: 3 },
    },
    interruptedAfter: {
      value: ({ exception, previous }) =>
        exception === EXCEPTION.tick || exception === EXCEPTION.interrupt ? previous.unit : undefined,
      bins: ['alu', 'compare', 'load', 'store', 'multiply', 'divide', 'accumulate', 'jump', 'spr', 'system'],
    },
  },
  crosses: { context: ['exception', 'slot', 'mode'], vector: ['exception', 'vectors'] },
});
