import { hex } from '../../../uvm/format';
import type { Program } from '../program/program';
import { EXCEPTION, SPR, SR } from './architecture';
import { Arithmetic } from './arithmetic';
import { completeConfig, type Or1kConfig } from './config';
import { CpuState } from './cpu-state';
import { fastForward } from './fast-forward';
import { PhysicalMemory } from './memory';
import { MemoryAccess } from './memory-access';
import { INFO, Step } from './retirement';

const { SM, TEE, IEE, DME, IME, F, DSX, EPH } = SR;
const { DELAY_SLOT, EXCEPTION_SHIFT } = INFO;
const { GPR, NPC } = SPR;
const { illegalInstruction: ILLEGAL, alignment, systemCall, trap, tick, interrupt } = EXCEPTION;
/** What an instruction returns if it raises no exception: go on to the next, or it has set the PC itself. */
const [COMPLETED, JUMPED, REDIRECTED] = [0, -1, -2];
const [NOP_EXIT, NOP_REPORT, NOP_PRINT] = [1, 2, 4];
const [SINGLE_STEP, BRANCH_TRACE, TRAP_STOP] = [1 << 22, 1 << 23, 1 << (trap - 1)];
const [MSYNC, PSYNC, CSYNC] = [0x2200_0000, 0x2280_0000, 0x2300_0000];
const LINK = 9;

export interface IssOptions {
  /** Changes to the default core. */
  readonly config?: Partial<Or1kConfig>;
  /** Gets each character of `l.nop 4` and a line for each `l.nop 2`. By default they collect in `output`. */
  readonly onOutput?: (text: string) => void;
}

/** An instruction-set simulator of a 32-bit OpenRISC 1000 core with the OR1200's units. */
export class Iss {
  readonly config: Or1kConfig;
  readonly state: CpuState;
  readonly memory: PhysicalMemory;
  /** r3 at the first `l.nop 1`. */
  exitStatus: number | undefined = undefined;
  output = '';
  private readonly row = new Step();
  private readonly arithmetic: Arithmetic;
  private readonly access: MemoryAccess;
  private readonly onOutput: (text: string) => void;

  constructor(program: Program, { config, onOutput }: IssOptions = {}) {
    this.config = completeConfig(config);
    this.state = new CpuState(this.config);
    this.memory = new PhysicalMemory(this.config);
    this.memory.load(program);
    this.arithmetic = new Arithmetic(this.config, this.state, this.row);
    this.access = new MemoryAccess(this.state, this.memory, this.row);
    this.onOutput = onOutput ?? ((text) => void (this.output += text));
  }

  /**
   * Runs alone, a clock an instruction, taking ticks and interrupts as soon as it may. Stops at `l.nop 1`,
   * after `limit` steps, or when the core halts with nothing to wake it. Returns the number of steps.
   */
  run(limit: number, onStep?: (step: Readonly<Step>) => void): number {
    const { state, memory } = this;
    const { timed } = state;
    let steps = 0;
    while (steps < limit && this.exitStatus === undefined && state.drr === 0 && this.awake()) {
      if (onStep === undefined && state.dsr === 0) {
        const done = fastForward(
          state,
          memory.ram,
          memory.direct,
          Math.min(timed.quietEdges, limit - steps - 1) | 0,
        );
        timed.skip(done);
        steps += done;
      }
      if (state.sr & TEE && timed.tickPending) this.step(tick);
      else if (state.sr & IEE && timed.interruptPending) this.step(interrupt);
      else this.step(0);
      timed.edge();
      steps++;
      onStep?.(this.row);
    }
    return steps;
  }

  /**
   * Executes one instruction or, if given one, takes a tick or an interrupt in its place. No clock passes.
   * Returns the same object every time.
   */
  step(asynchronous = 0): Readonly<Step> {
    const { state, row } = this;
    const { pc, inDelaySlot, dsr, dmr1 } = state;
    row.pc = pc;
    row.srBefore = state.sr;
    row.info = inDelaySlot ? DELAY_SLOT : 0;
    row.insn = row.result = row.addr = row.data = row.access = 0;
    row.fetched = false;

    const outcome = asynchronous || this.access.fetch() || this.execute(row.insn);
    if (outcome === COMPLETED) {
      state.pc = state.nextPc;
      state.nextPc = (state.pc + 4) | 0;
      state.inDelaySlot = false;
    } else if (outcome > 0) this.enterException(outcome);
    if (dsr !== 0) this.stopForDebugger(outcome, inDelaySlot, dsr, dmr1);
    state.previousPc = pc;
    row.sr = state.sr;
    return row;
  }

  /** Lets a doze or a sleep pass. False if nothing will end it. */
  private awake(): boolean {
    const { timed } = this.state;
    while (timed.resting) {
      if (timed.willTick) timed.skip(timed.quietEdges);
      timed.edge();
      if (timed.resting && !timed.willTick && !timed.tickPending && !timed.interruptPending) return false;
    }
    return true;
  }

  private execute(insn: number): number {
    const { state, arithmetic, access } = this;
    const d = (insn >> 21) & 31;
    const a = (this.row.a = state.gpr[(insn >> 16) & 31]);
    const b = (this.row.b = state.gpr[(insn >> 11) & 31]);
    const immediate = (insn << 16) >> 16;
    const split = (((insn << 6) >> 27) << 11) | (insn & 0x7ff);
    switch (insn >>> 26) {
      case 0x00:
        return this.branch(insn, true, false);
      case 0x01:
        return this.branch(insn, true, true);
      case 0x02:
        return arithmetic.setRegister(d, ((state.pc & -8192) + (insn << 13)) | 0);
      case 0x03:
        return this.branch(insn, (state.sr & F) === 0, false);
      case 0x04:
        return this.branch(insn, (state.sr & F) !== 0, false);
      case 0x05:
        return d >> 3 === 1 ? this.simulatorCall(insn & 0xffff) : ILLEGAL;
      case 0x06:
        if ((insn & 0x1_0000) === 0) return arithmetic.setRegister(d, insn << 16);
        return immediate === 0 ? arithmetic.readAndClearAccumulator(d) : ILLEGAL;
      case 0x08:
        if (insn >> 16 === 0x2000) return systemCall;
        if (insn >> 16 === 0x2100) return trap;
        return insn === MSYNC || insn === PSYNC || insn === CSYNC ? COMPLETED : ILLEGAL;
      case 0x09:
        if ((state.sr & SM) === 0) return ILLEGAL;
        state.setSr(state.esr);
        state.continueAt(state.epcr);
        return REDIRECTED;
      case 0x11:
        return this.jump(b, false);
      case 0x12:
        return this.jump(b, true);
      case 0x13:
        return arithmetic.accumulate(1, a, immediate);
      case 0x1b:
        return access.loadReserved(d, (a + immediate) | 0);
      case 0x21:
      case 0x22:
        return access.load(d, (a + immediate) | 0, 4, false);
      case 0x23:
        return access.load(d, (a + immediate) | 0, 1, false);
      case 0x24:
        return access.load(d, (a + immediate) | 0, 1, true);
      case 0x25:
        return access.load(d, (a + immediate) | 0, 2, false);
      case 0x26:
        return access.load(d, (a + immediate) | 0, 2, true);
      case 0x27:
        return arithmetic.add(d, a, immediate, false);
      case 0x28:
        return arithmetic.add(d, a, immediate, true);
      case 0x29:
        return arithmetic.setRegister(d, a & insn & 0xffff);
      case 0x2a:
        return arithmetic.setRegister(d, a | (insn & 0xffff));
      case 0x2b:
        return arithmetic.setRegister(d, a ^ immediate);
      case 0x2c:
        return arithmetic.multiplySigned(d, a, immediate);
      case 0x2d:
        return this.moveFromSpr(d, (a | insn) & 0xffff);
      case 0x2e:
        return arithmetic.shift((insn >> 6) & 3, d, a, insn & 31);
      case 0x2f:
        return arithmetic.compare(d, a, immediate);
      case 0x30:
        return this.moveToSpr((a | split) & 0xffff, b);
      case 0x31:
        return arithmetic.accumulate(insn & 15, a, b);
      case 0x33:
        return access.storeConditional((a + split) | 0, b);
      case 0x35:
        return access.store((a + split) | 0, 4, b);
      case 0x36:
        return access.store((a + split) | 0, 1, b);
      case 0x37:
        return access.store((a + split) | 0, 2, b);
      case 0x38:
        return arithmetic.registers(insn, d, a, b);
      case 0x39:
        return arithmetic.compare(d, a, b);
      default:
        return ILLEGAL;
    }
  }

  private branch(insn: number, taken: boolean, link: boolean): number {
    return this.jump((this.state.pc + (taken ? (insn << 6) >> 4 : 8)) | 0, link);
  }

  private jump(target: number, link: boolean): number {
    const { state } = this;
    if (state.inDelaySlot) return ILLEGAL;
    if ((target & 3) !== 0) {
      state.eear = target;
      return alignment;
    }
    if (link) this.arithmetic.setRegister(LINK, (state.pc + 8) | 0);
    state.pc = state.nextPc;
    state.nextPc = target;
    state.inDelaySlot = true;
    return JUMPED;
  }

  private moveFromSpr(d: number, register: number): number {
    const { state } = this;
    return this.arithmetic.setRegister(d, state.mayAccess(register, false) ? state.readSpr(register) : 0);
  }

  private moveToSpr(register: number, value: number): number {
    if (!this.state.mayAccess(register, true)) return COMPLETED;
    if ((register & ~31) === GPR) return this.arithmetic.setRegister(register & 31, value);
    this.state.writeSpr(register, value);
    return register === NPC ? REDIRECTED : COMPLETED;
  }

  private simulatorCall(code: number): number {
    const argument = this.state.gpr[3];
    if (code === NOP_EXIT) this.exitStatus ??= argument;
    else if (code === NOP_REPORT) this.onOutput(`report(${hex(argument)});\n`);
    else if (code === NOP_PRINT) this.onOutput(String.fromCharCode(argument & 0xff));
    return COMPLETED;
  }

  private enterException(exception: number): void {
    const { state, row } = this;
    const { pc, sr, inDelaySlot } = state;
    if (exception === ILLEGAL) state.eear = pc;
    state.epcr = (pc + (inDelaySlot ? -4 : exception === systemCall ? 4 : 0)) | 0;
    state.esr = sr;
    state.sr = (sr & ~(TEE | IEE | DME | IME | DSX)) | SM | (inDelaySlot ? DSX : 0);
    state.reservation = -1;
    state.continueAt((sr & EPH ? 0xf << 28 : 0) | (exception << 8));
    row.info |= exception << EXCEPTION_SHIFT;
    row.result = state.epcr;
    row.addr = state.eear;
    row.data = sr;
  }

  private stopForDebugger(outcome: number, inDelaySlot: boolean, dsr: number, dmr1: number): void {
    if (outcome > 0) this.state.drr |= dsr & (1 << (outcome - 1));
    const stepped = (dmr1 & SINGLE_STEP) !== 0 && outcome !== JUMPED;
    const traced = (dmr1 & BRANCH_TRACE) !== 0 && inDelaySlot && outcome <= 0;
    if (stepped || traced) this.state.drr |= dsr & TRAP_STOP;
  }
}
