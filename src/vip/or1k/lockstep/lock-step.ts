import { Fifo } from '../../../cosim/fifo';
import { asMatch, type Match, matches, type Signal } from '../../../cosim/signal';
import { AnalysisPort } from '../../../uvm/analysis';
import { Component } from '../../../uvm/component';
import { laneMask, type WishboneBeat } from '../../wishbone/transactions';
import type { Iss } from '../model/iss';
import { Step } from '../model/retirement';
import type { Program } from '../program/program';
import { ProgramChecker, type ProgramCheckerOptions } from './program-checker';
import { RetiredRow, RetirementMonitor, type RetirementPort } from './retirement-monitor';

/** `l.nop 1`, whatever its reserved bits. */
const [EXIT, EXIT_MASK] = [0x1500_0001, 0xff00_ffff];
const DEFAULT_PATIENCE = 20_000;

/** A port through which a debugger reaches the SPRs. An access takes effect at the edge where `ack` is high. */
export type DebugPort = Readonly<Record<'ack' | 'write' | 'address' | 'writeData' | 'readData', Signal>>;

export interface LockStepConfig extends ProgramCheckerOptions {
  readonly clock: Signal;
  readonly retirement: RetirementPort;
  /** The core's interrupt lines, if any of them is ever raised, and the reset under which it ignores them. */
  readonly interrupts?: { readonly lines: Signal; readonly reset: Signal | Match };
  readonly debug?: DebugPort;
  /** From the monitors of the core's own buses. Without them the model knows only its memory. */
  readonly dataBus?: AnalysisPort<WishboneBeat>;
  readonly instructionBus?: AnalysisPort<WishboneBeat>;
  /**
   * From the monitors of other masters that write the model's RAM, in the core's byte order. The model has each
   * write from its ACK on, so a load of a stale cache line differs from it.
   */
  readonly otherMasters?: readonly AnalysisPort<WishboneBeat>[];
  /** The most clocks for which `finish` lets the core retire nothing. 20,000 by default. */
  readonly patience?: number;
}

/** A row that matched the model. The objects are used again for the next. */
export interface CheckedRow {
  readonly row: Readonly<RetiredRow>;
  readonly step: Readonly<Step>;
}

/** Compares every instruction that an OpenRISC core retires with the reference model. It drives nothing. */
export class Or1kLockStep extends Component<LockStepConfig> {
  readonly monitor = this.create(RetirementMonitor, 'monitor', {
    clock: this.config.clock,
    port: this.config.retirement,
    nameOf: (address) => this.checker?.program.nameOf(address),
  });
  readonly checked = new AnalysisPort<CheckedRow>();
  /** The data bus's beats that ended in ACK or ERR, each before the first row that can depend on it. */
  readonly dataBeats = new AnalysisPort<WishboneBeat>();
  /** Instructions that completed and matched, over all programs. */
  instructions = 0;
  private checker: ProgramChecker | undefined = undefined;
  private readonly beats = new Fifo<WishboneBeat>();
  private readonly current: { -readonly [K in keyof CheckedRow]: CheckedRow[K] } = {
    row: new RetiredRow(),
    step: new Step(),
  };
  private lines = 0;

  /** The model of the running program. */
  get iss(): Iss {
    return this.running().iss;
  }

  /** Stores that have retired and not yet been on the data bus. */
  get postedStores(): number {
    return this.checker?.dataBus?.postedStores ?? 0;
  }

  /** Stores of this program that the bus refused after they had retired. */
  get lostStores(): number {
    return this.checker?.dataBus?.lostStores ?? 0;
  }

  /** Starts a fresh model. Call it while the core is in reset, with the same program in the design's memory. */
  start(program: Program): void {
    const fail = (message: string, signature: string): never => this.fail(message, signature);
    this.checker = new ProgramChecker(program, this.config, this.config.dataBus !== undefined, fail);
    this.checker.interrupts.setLines(this.lines, 0);
    while (this.beats.size > 0) this.beats.shift();
  }

  /** Stops comparing until the next `start`, as before a reset. */
  stop(): void {
    this.checker = undefined;
  }

  /** Waits for `l.nop 1` and for the stores before it, and gives the exit status. Fails if the core hangs. */
  async finish(): Promise<number> {
    const { clock, retirement, patience = DEFAULT_PATIENCE } = this.config;
    const checker = this.running();
    // The port may go on showing an instruction that is not valid, so each sight of the exit is followed by a row.
    const events = [retirement.insn.is(EXIT, EXIT_MASK), retirement.valid];
    for (let turn = 0; checker.iss.exitStatus === undefined; turn++) {
      const before = checker.rows;
      const { index } = await this.sim.first(clock.rising(events[turn % 2]), clock.cycles(patience));
      if (index === 1 && checker.rows === before) {
        checker.complain('hang', `the core has retired nothing for ${patience} clocks`);
      }
    }
    for (let waited = 0; this.postedStores > 0 && waited < patience; waited += 16) await clock.cycles(16);
    checker.dataBus?.checkNothingLeft();
    return checker.iss.exitStatus;
  }

  /** Fails the test with the last instructions, for checkers that build on this one. */
  complain(signature: string, headline: string): never {
    return this.running().complain(signature, headline);
  }

  override connect(): void {
    const { clock, interrupts, debug, dataBus, instructionBus, otherMasters = [] } = this.config;
    this.monitor.observed.connect((row) => this.retire(row));
    dataBus?.connect((beat) => {
      if (this.checker === undefined || beat.termination === 'rty' || beat.termination === 'none') return;
      this.beats.push(beat);
      if (this.checker.iss.exitStatus !== undefined) this.drainAfterExit(this.checker);
    });
    instructionBus?.connect((beat) => {
      if (beat.termination === 'err') this.checker?.fetchFailed(beat.address);
    });
    for (const master of otherMasters) {
      master.connect(({ write, termination, address, data, select }) => {
        if (write && termination === 'ack')
          this.checker?.iss.memory.writeFromBus(address, data, laneMask(select));
      });
    }
    if (interrupts !== undefined) this.watchLines(interrupts.lines, asMatch(interrupts.reset));
    if (debug !== undefined) {
      const { ack, ...signals } = debug;
      this.sim.tap({ clock, when: ack, signals }, ({ address, write, writeData, readData }, _time, cycle) => {
        if (this.checker === undefined || this.checker.iss.exitStatus !== undefined) return;
        this.checker.debug(address, write === 1, write ? writeData : readData, cycle);
        this.countComparisons();
      });
    }
  }

  override report(): void {
    this.log.info(`${this.instructions} instructions matched`);
  }

  private watchLines(lines: Signal, reset: Match): void {
    const signals = { lines, level: reset.signal as Signal };
    this.sim.tap({ clock: this.config.clock, changesOnly: true, signals }, (row, _time, cycle) => {
      this.lines = matches(reset, row.level) ? 0 : row.lines;
      this.checker?.interrupts.setLines(this.lines, cycle);
    });
  }

  private running(): ProgramChecker {
    if (this.checker === undefined) throw new Error(`${this.path} has no program: call start first`);
    return this.checker;
  }

  private retire(row: Readonly<RetiredRow>): void {
    const { checker, beats, current } = this;
    if (checker === undefined || checker.iss.exitStatus !== undefined) return;
    // A row is a clock late, so a beat of this very edge belongs to the next one.
    for (let beat = beats.peek(); beat !== undefined && beat.time < this.sim.now; beat = beats.peek()) {
      beats.shift();
      this.passOn(checker, beat);
    }
    const exceptions = checker.exceptions;
    current.step = checker.retire(row);
    current.row = row;
    if (checker.exceptions === exceptions) this.instructions++;
    this.countComparisons();
    this.checked.write(current);
    if (checker.iss.exitStatus !== undefined) this.drainAfterExit(checker);
  }

  private passOn(checker: ProgramChecker, beat: WishboneBeat): void {
    this.dataBeats.write(beat);
    checker.dataBus?.observe(beat);
  }

  /** What the core does after the exit is not the program's, so only the stores before it count. */
  private drainAfterExit(checker: ProgramChecker): void {
    for (let beat = this.beats.shift(); beat !== undefined; beat = this.beats.shift()) {
      if (this.postedStores > 0) this.passOn(checker, beat);
    }
  }
}
