import { EXCEPTION, SR } from './architecture';
import type { CpuState } from './cpu-state';
import type { Access, PhysicalMemory } from './memory';
import { INFO, type Step } from './retirement';

const { SM, DCE, ICE, DME, IME, F } = SR;
const { LOAD, STORE, SIZE_SHIFT, WRITES } = INFO;
const { busError, alignment, dtlbMiss, dataPageFault, itlbMiss, instructionPageFault } = EXCEPTION;
const PAGE_OFFSET = 0x1fff;
/** Bits of the translate registers. */
const [CI, URE, UWE, SRE, SWE, SXE, UXE] = [0x002, 0x040, 0x080, 0x100, 0x200, 0x040, 0x080];
const COMPLETED = 0;

/** What `physicalAddress` gives on a miss or a fault. No RAM reaches this high. */
export const NO_RIGHT = -1;

function permits(entry: number, sr: number, access: Access): boolean {
  if (access === 'fetch') return (entry & (sr & SM ? SXE : UXE)) !== 0;
  return (entry & (access === 'load' ? (sr & SM ? SRE : URE) : sr & SM ? SWE : UWE)) !== 0;
}

const onPage = (entry: number, effective: number): number =>
  (entry & ~PAGE_OFFSET) | (effective & PAGE_OFFSET);

export function physicalAddress(entry: number, effective: number, sr: number, access: Access): number {
  return permits(entry, sr, access) ? onPage(entry, effective) : NO_RIGHT;
}

/** Fetches, loads and stores, through the MMUs. Each method returns the exception it raises, or 0. */
export class MemoryAccess {
  constructor(
    private readonly state: CpuState,
    private readonly memory: PhysicalMemory,
    private readonly step: Step,
  ) {}

  fetch(): number {
    const { state, step } = this;
    const { pc, sr } = state;
    let address = pc;
    let inhibited = pc < 0;
    if ((sr & IME) !== 0) {
      const entry = state.itlb.lookUp(pc);
      if (entry === 0) return this.fault(itlbMiss, pc);
      if (!permits(entry, sr, 'fetch')) return this.fault(instructionPageFault, pc);
      address = onPage(entry, pc);
      inhibited = (entry & CI) !== 0;
    }
    step.fetched = true;
    step.fetchAddress = address;
    step.fetchCacheable = (sr & ICE) !== 0 && !inhibited;
    step.insn = this.memory.read(address, 'fetch');
    return this.memory.failed ? this.fault(busError, pc) : COMPLETED;
  }

  load(d: number, effective: number, size: number, signed: boolean): number {
    const exception = this.translate(effective, size, LOAD);
    if (exception !== COMPLETED) return exception;
    const { step } = this;
    const address = step.accessAddress;
    const leftAligned = this.memory.read(address, 'load') << (8 * (address & 3));
    if (this.memory.failed) return this.fault(busError, effective);
    const spare = 32 - 8 * size;
    step.addr = address;
    step.data = (leftAligned >>> spare) | 0;
    step.result = signed ? leftAligned >> spare : step.data;
    step.info |= LOAD | (size << SIZE_SHIFT) | WRITES | d;
    this.state.gpr[d] = step.result;
    return COMPLETED;
  }

  loadReserved(d: number, effective: number): number {
    const exception = this.load(d, effective, 4, false);
    if (exception === COMPLETED) this.state.reservation = this.step.addr;
    return exception;
  }

  store(effective: number, size: number, value: number): number {
    return this.translate(effective, size, STORE) || this.write(effective, size, value);
  }

  storeConditional(effective: number, value: number): number {
    const { state, step } = this;
    let exception = this.translate(effective, 4, STORE);
    if (exception !== COMPLETED) return exception;
    const reserved = state.reservation === step.accessAddress;
    state.reservation = -1;
    if (reserved) exception = this.write(effective, 4, value);
    else step.access = 0;
    if (exception === COMPLETED) state.sr = reserved ? state.sr | F : state.sr & ~F;
    return exception;
  }

  private write(effective: number, size: number, value: number): number {
    const { step, state } = this;
    const address = step.accessAddress;
    const bits = (-1 >>> (32 - 8 * size)) | 0;
    const shift = 8 * (4 - size - (address & 3));
    this.memory.write(address, value << shift, bits << shift);
    if (this.memory.failed) return this.fault(busError, effective);
    if (state.reservation === (address & ~3)) state.reservation = -1;
    step.addr = address;
    step.data = value & bits;
    step.info |= STORE | (size << SIZE_SHIFT);
    return COMPLETED;
  }

  private translate(effective: number, size: number, access: number): number {
    this.step.effectiveAddress = effective;
    if ((effective & (size - 1)) !== 0) return this.fault(alignment, effective);
    const { sr } = this.state;
    let address = effective;
    let inhibited = effective < 0;
    if ((sr & DME) !== 0) {
      const entry = this.state.dtlb.lookUp(effective);
      if (entry === 0) return this.fault(dtlbMiss, effective);
      if (!permits(entry, sr, access === LOAD ? 'load' : 'store'))
        return this.fault(dataPageFault, effective);
      address = onPage(entry, effective);
      inhibited = (entry & CI) !== 0;
    }
    this.step.access = access;
    this.step.accessAddress = address;
    this.step.accessCacheable = (sr & DCE) !== 0 && !inhibited;
    return COMPLETED;
  }

  private fault(exception: number, effective: number): number {
    this.memory.failed = false;
    this.state.eear = effective;
    return exception;
  }
}
