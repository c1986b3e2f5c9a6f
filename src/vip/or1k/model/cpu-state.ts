import { SPR, SR } from './architecture';
import type { Or1kConfig } from './config';
import { TimedUnits } from './timed-units';
import { Tlb } from './tlb';

const { VR, UPR, CPUCFGR, DMMUCFGR, IMMUCFGR, DCCFGR, ICCFGR, NPC, PPC, EPCR, EEAR, ESR, GPR } = SPR;
const { DCCR, ICCR, MACLO, MACHI, DMR1, DSR, DRR, TTCR, SR: SUPERVISION } = SPR;
const { FO, SM, SUMRA } = SR;
const [DMMU_GROUP, IMMU_GROUP] = [1, 2];
const [DTLB_ATTRIBUTES, ITLB_ATTRIBUTES] = [0x3c2, 0x0c2];
const [DMR1_BITS, DSR_BITS] = [0xc0_0000, 0x3fff];

const bitIf = (present: number | boolean, bit: number): number => (present ? bit : 0);

/** The read-only registers that describe a core, by address. */
function identification(config: Or1kConfig): number[] {
  const { dcSets, icSets, dtlbSets, itlbSets, hasMac, hasDebug, hasPic, hasPm, hasTick } = config;
  const units = [true, dcSets, icSets, dtlbSets, itlbSets, hasMac, hasDebug, false, hasPic, hasPm, hasTick];
  const mmu = (sets: number): number => bitIf(sets, 0x400 | (Math.log2(sets) << 2));
  const cache = (sets: number, lineBytes: number, registers: number): number =>
    bitIf(sets, registers | (Math.log2(sets) << 3) | bitIf(lineBytes === 32, 0x80));
  const values: number[] = [];
  values[VR] = 0x1200_0008;
  values[UPR] = units.reduce<number>((bits, present, at) => bits | bitIf(present, 1 << at), 0);
  values[CPUCFGR] = 0x20;
  values[DMMUCFGR] = mmu(dtlbSets);
  values[IMMUCFGR] = mmu(itlbSets);
  values[DCCFGR] = cache(dcSets, config.dcLineBytes, 0x6600);
  values[ICCFGR] = cache(icSets, config.icLineBytes, 0x600);
  return values;
}

/** Everything that software can see of a core, and the special-purpose registers that show it. */
export class CpuState {
  readonly gpr = new Int32Array(32);
  pc: number;
  /** Where to go after `pc`: in a delay slot, the jump's destination. */
  nextPc: number;
  inDelaySlot = false;
  previousPc = 0;
  sr: number = FO | SM;
  epcr = 0;
  eear = 0;
  esr = 0;
  macLow = 0;
  macHigh = 0;
  /** The physical word that `l.lwa` reserved, or -1. */
  reservation = -1;
  dmr1 = 0;
  dsr = 0;
  drr = 0;
  readonly dtlb: Tlb;
  readonly itlb: Tlb;
  readonly timed: TimedUnits;
  private dccr = 0;
  private iccr = 0;
  private readonly identification: readonly number[];
  private readonly writableSr: number;

  constructor(private readonly config: Or1kConfig) {
    this.pc = config.bootAddress | 0;
    this.nextPc = (this.pc + 4) | 0;
    this.dtlb = new Tlb(config.dtlbSets, DTLB_ATTRIBUTES);
    this.itlb = new Tlb(config.itlbSets, ITLB_ATTRIBUTES);
    this.timed = new TimedUnits(config);
    this.identification = identification(config);
    const always = SM | SR.TEE | SR.IEE | SR.F | SR.CY | SR.OV | SR.OVE | SR.DSX | SR.EPH | SUMRA;
    const caches = bitIf(config.dcSets, SR.DCE) | bitIf(config.icSets, SR.ICE);
    this.writableSr = always | caches | bitIf(config.dtlbSets, SR.DME) | bitIf(config.itlbSets, SR.IME);
  }

  setSr(value: number): void {
    this.sr = (value & this.writableSr) | FO;
  }

  /** Continues at an address, with no delay slot. */
  continueAt(address: number): void {
    this.pc = address & ~3;
    this.nextPc = (this.pc + 4) | 0;
    this.inDelaySlot = false;
  }

  mayAccess(register: number, write: boolean): boolean {
    if ((this.sr & SM) !== 0 || register === MACLO || register === MACHI) return true;
    return !write && (this.sr & SUMRA) !== 0 && (register === EPCR || register === EEAR || register === TTCR);
  }

  /** Reads with supervisor rights. An absent register is 0. */
  readSpr(register: number): number {
    if (register < this.identification.length) return this.identification[register];
    if ((register & ~31) === GPR) return this.gpr[register & 31];
    if (register >> 11 === DMMU_GROUP) return this.dtlb.read(register & 0x7ff);
    if (register >> 11 === IMMU_GROUP) return this.itlb.read(register & 0x7ff);
    switch (register) {
      case NPC:
        return this.pc;
      case SUPERVISION:
        return this.sr;
      case PPC:
        return this.previousPc;
      case EPCR:
        return this.epcr;
      case EEAR:
        return this.eear;
      case ESR:
        return this.esr;
      case DCCR:
        return this.dccr;
      case ICCR:
        return this.iccr;
      case MACLO:
        return this.macLow;
      case MACHI:
        return this.macHigh;
      case DMR1:
        return this.dmr1;
      case DSR:
        return this.dsr;
      case DRR:
        return this.drr;
      default:
        return this.timed.read(register);
    }
  }

  /** Writes with supervisor rights. An absent or read-only register ignores it. */
  writeSpr(register: number, written: number): void {
    const value = written | 0;
    const { hasMac, hasDebug, dcSets, icSets } = this.config;
    if ((register & ~31) === GPR) this.gpr[register & 31] = value;
    else if (register >> 11 === DMMU_GROUP) this.dtlb.write(register & 0x7ff, value);
    else if (register >> 11 === IMMU_GROUP) this.itlb.write(register & 0x7ff, value);
    else if (register === NPC) this.continueAt(value);
    else if (register === SUPERVISION) this.setSr(value);
    else if (register === EPCR) this.epcr = value;
    else if (register === EEAR) this.eear = value;
    else if (register === ESR) this.esr = value;
    else if (register === DCCR) this.dccr = bitIf(dcSets, value & 1);
    else if (register === ICCR) this.iccr = bitIf(icSets, value & 1);
    else if (register === MACLO) this.macLow = bitIf(hasMac, value);
    else if (register === MACHI) this.macHigh = bitIf(hasMac, value);
    else if (register === DMR1) this.dmr1 = bitIf(hasDebug, value & DMR1_BITS);
    else if (register === DSR) this.dsr = bitIf(hasDebug, value & DSR_BITS);
    else if (register === DRR) this.drr &= value;
    else this.timed.write(register, value);
  }
}
