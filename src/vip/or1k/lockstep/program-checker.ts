import { decode } from '../isa/instructions';
import { EXCEPTION, SPR } from '../model/architecture';
import { Iss, type IssOptions } from '../model/iss';
import { INFO, type Retirement, type Step } from '../model/retirement';
import type { Program } from '../program/program';
import { type AddressRange, DataBusChecker } from './data-bus-checker';
import { describeDifference, describeRow, word } from './describe';
import { type Complaint, InterruptChecker } from './interrupt-checker';
import { RetiredRow } from './retirement-monitor';

const { ARCHITECTURAL, EXCEPTION_SHIFT, WRITES, REGISTER } = INFO;
const { busError: BUS_ERROR } = EXCEPTION;
const ROWS_SHOWN = 12;
/** A core fetches only a little ahead, so an older error cannot be the one that it reports. */
const FETCH_ERRORS_KEPT = 8;
const MFSPR = 0x2d;
/** The bits of each register that move with time. */
const TIMED_BITS = new Map<number, number>([
  [SPR.TTCR, -1],
  [SPR.TTMR, 1 << 28],
  [SPR.PICSR, -1],
]);

export interface ProgramCheckerOptions extends IssOptions {
  /** Ranges whose reads give what the data bus shows, and whose writes the model does not keep. */
  readonly devices?: readonly AddressRange[];
  /**
   * `exact`, the default, predicts the timer and the interrupt controller clock by clock. `reported` is for a
   * core with other timing: the model takes their changing bits from the row.
   */
  readonly timing?: 'exact' | 'reported';
  /** How many instructions may complete while an enabled interrupt is pending. 1 by default. */
  readonly interruptLatency?: number;
}

/** One program's run in lock-step: the model, and everything that compares a core with it. */
export class ProgramChecker {
  readonly iss: Iss;
  readonly interrupts: InterruptChecker;
  readonly dataBus: DataBusChecker | undefined;
  /** Rows compared so far, and how many of them were exceptions. */
  rows = 0;
  exceptions = 0;
  private readonly history = Array.from({ length: ROWS_SHOWN }, () => new RetiredRow());
  private readonly fetchErrors: number[] = [];
  private readonly exact: boolean;

  constructor(
    readonly program: Program,
    options: ProgramCheckerOptions,
    watchesDataBus: boolean,
    private readonly fail: (message: string, signature: string) => never,
  ) {
    const complain: Complaint = (rule, detail) => this.complain(rule, detail);
    this.iss = new Iss(program, options);
    this.exact = options.timing !== 'reported';
    this.interrupts = new InterruptChecker(
      this.iss.state.timed,
      this.exact ? (options.interruptLatency ?? 1) : undefined,
      complain,
    );
    this.dataBus = watchesDataBus
      ? new DataBusChecker(this.iss.memory, options.devices ?? [], complain)
      : undefined;
  }

  fetchFailed(address: number): void {
    if (this.fetchErrors.push(address) > FETCH_ERRORS_KEPT) this.fetchErrors.shift();
  }

  /** Steps the model and fails unless the row is the one it expects. */
  retire(row: Readonly<RetiredRow>): Readonly<Step> {
    const { iss, interrupts, dataBus } = this;
    const exception = (row.info >> EXCEPTION_SHIFT) & 15;
    if (iss.state.drr !== 0)
      this.complain('running-halted', 'the core went on although DRR tells it to halt');
    interrupts.advanceTo(row.cycle - 1);
    const asynchronous = interrupts.admit(exception, iss.state.sr);
    dataBus?.prepare();
    if (exception === BUS_ERROR && row.insn === 0) this.allowFetchError(row.pc);
    let step = iss.step(asynchronous);
    iss.memory.forgetAnswer();
    if (!this.exact) step = this.withTimedBits(step, row);
    const differences =
      (step.pc ^ row.pc) |
      (step.insn ^ row.insn) |
      ((step.info ^ row.info) & ARCHITECTURAL) |
      (step.result ^ row.result) |
      (step.sr ^ row.sr) |
      (step.addr ^ row.addr) |
      (step.data ^ row.data);
    if (differences !== 0) this.mismatch(step, row);
    this.remember(row);
    if (exception !== 0) this.exceptions++;
    dataBus?.check(step);
    interrupts.advanceTo(row.cycle);
    return step;
  }

  /** An access through the debug port, which takes effect at the edge with this number. */
  debug(register: number, write: boolean, value: number, cycle: number): void {
    this.interrupts.advanceTo(cycle);
    if (write) return this.iss.state.writeSpr(register, value);
    const expected = this.iss.state.readSpr(register);
    if (((expected ^ value) & ~(this.exact ? 0 : (TIMED_BITS.get(register) ?? 0))) !== 0) {
      this.complain(
        'debug-read',
        `the debug port read ${word(value)} from SPR 0x${register.toString(16)}, the model has ${word(expected)}`,
      );
    }
  }

  /** Fails, with the instructions that led up to it. */
  complain(signature: string, headline: string, details: readonly string[] = []): never {
    const shown = Math.min(this.rows, ROWS_SHOWN);
    const recent = Array.from(
      { length: shown },
      (_, at) => `  ${this.describe(this.history[(this.rows - shown + at) % ROWS_SHOWN])}`,
    );
    return this.fail(
      [
        headline,
        `after ${this.rows} instructions${shown > 0 ? ', the last:' : ''}`,
        ...recent,
        ...details,
      ].join('\n  '),
      signature,
    );
  }

  private describe(row: Retirement): string {
    return describeRow(row, (address) => this.program.nameOf(address));
  }

  private remember(row: Retirement): void {
    const kept = this.history[this.rows++ % ROWS_SHOWN];
    kept.pc = row.pc;
    kept.insn = row.insn;
    kept.info = row.info;
    kept.result = row.result;
    kept.addr = row.addr;
    kept.data = row.data;
  }

  /** Which fetch an error hit is for the bus to say. The page is checked when the model translates the PC. */
  private allowFetchError(pc: number): void {
    const at = this.fetchErrors.findLastIndex((address) => ((address ^ pc) & 0x1fff) === 0);
    if (at >= 0) this.iss.memory.prepareAnswer('fetch', this.fetchErrors.splice(at, 1)[0], 'error');
  }

  private withTimedBits(step: Readonly<Step>, row: Retirement): Readonly<Step> {
    if (step.insn >>> 26 !== MFSPR || (step.info & WRITES) === 0) return step;
    const register = (step.a | step.insn) & 0xffff;
    const bits = this.iss.state.mayAccess(register, false) ? (TIMED_BITS.get(register) ?? 0) : 0;
    if (bits === 0) return step;
    const result = (step.result & ~bits) | (row.result & bits);
    this.iss.state.gpr[step.info & REGISTER] = result;
    return { ...step, result };
  }

  private mismatch(step: Retirement, row: Retirement): never {
    const { field, headline, table } = describeDifference(step, row);
    const mnemonic =
      step.insn === 0 ? 'the instruction' : (decode(step.insn)?.mnemonic ?? 'an illegal instruction');
    const place = this.program.nameOf(step.pc);
    return this.complain(
      `${field} of ${mnemonic}`,
      `${mnemonic} at ${word(step.pc)}${place === undefined ? '' : ` <${place}>`}: ${headline}`,
      ['then the model:', `  ${this.describe(step)}`, 'but the core:', `  ${this.describe(row)}`, ...table],
    );
  }
}
