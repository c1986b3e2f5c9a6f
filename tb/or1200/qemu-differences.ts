import { decode, INFO, type Iss, SPR, SR, type Step } from 'tsuvm/or1k';
import { sprOf } from '../../coverage/or1200/instruction-facts';

const FLOATING_POINT = 0x32;
/** `l.jal .+8`, which QEMU gives no delay slot. */
const LINK_ONLY = 0x0400_0002;

/**
 * The steps at which QEMU 7.2 parts from the manual, or makes another choice than the core where the manual
 * leaves one. docs/or1k.md lists them, and test/or1k/iss.test.ts tests each from the manual instead.
 */
export class KnownDifferences {
  private accumulatorHigh = 0;
  /** QEMU reserves an effective address, which no store ends, but `l.rfe` does. */
  private reserved: number | undefined = undefined;

  constructor(private readonly iss: Iss) {}

  /** Must see every step, in order. */
  include(step: Readonly<Step>): boolean {
    const mnemonic = decode(step.insn)?.mnemonic;
    const raised = ((step.info >> INFO.EXCEPTION_SHIFT) & 15) !== 0;
    const differs = step.fetched && this.differs(step, mnemonic, raised);
    this.accumulatorHigh = this.iss.state.macHigh;
    if (raised || mnemonic === 'l.swa' || mnemonic === 'l.rfe') this.reserved = undefined;
    else if (mnemonic === 'l.lwa') this.reserved = step.effectiveAddress;
    return differs;
  }

  private differs(step: Readonly<Step>, mnemonic: string | undefined, raised: boolean): boolean {
    const { a, b, srBefore } = step;
    switch (mnemonic) {
      case undefined:
        return step.insn >>> 26 === FLOATING_POINT;
      case 'l.adrp':
      case 'l.extws':
      case 'l.extwz':
        return true;
      case 'l.sub':
        return a < 0 !== b < 0;
      case 'l.msb':
        return this.accumulatorHigh < 0 !== a * b < 0;
      case 'l.mulu':
        return a < 0 || b < 0;
      case 'l.jal':
        return step.insn === LINK_ONLY;
      case 'l.sys':
        return (step.info & INFO.DELAY_SLOT) !== 0;
      case 'l.muld':
        return (srBefore & SR.OV) !== 0;
      case 'l.muldu':
        return (srBefore & SR.CY) !== 0;
      case 'l.div':
        return a === 1 << 31 && b === -1;
      case 'l.swa':
        return raised || (this.reserved === step.effectiveAddress) !== ((step.info & INFO.STORE) !== 0);
      case 'l.rfe':
        return (this.iss.state.epcr & 3) !== 0;
      case 'l.mfspr':
      case 'l.mtspr':
        return (srBefore & SR.SM) === 0 || sprOf(step) === SPR.DTLBEIR || sprOf(step) === SPR.ITLBEIR;
      default:
        return false;
    }
  }
}
