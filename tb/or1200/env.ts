import { Component, type Dut, type Test } from 'tsuvm';
import type { Program } from 'tsuvm/or1k';
import { wishboneBus, type WishbonePolicy, WishboneResponder } from 'tsuvm/wishbone';
import { dataBus, instructionBus } from '../../coverage/or1200/buses';
import { HIGH_RAM } from '../../sequences/or1200/random/layout';
import { CoreChecks } from './checks';

export type CoreTest = Test<Dut<'or1200_harness'>>;

export interface EnvOptions {
  /** How memory answers, on both buses. At once by default. */
  readonly bus?: WishbonePolicy;
  /** RAM at 0xF0000000. None by default. */
  readonly highRamBytes?: number;
  /** Whether to sample covergroups. True by default. */
  readonly coverage?: boolean;
  /** The most clocks for which the core may retire nothing. */
  readonly patience?: number;
}

const BLOCK_BYTES = 256;

/** The core on two memory responders, in lock-step with the reference model. */
export class Or1200Env extends Component<EnvOptions & { test: CoreTest }> {
  readonly dut = this.config.test.dut;
  readonly memory = this.sim.memory({ endian: 'big' });
  private readonly covers = this.config.coverage ?? true;
  readonly instructionBus = this.responder('iwb', instructionBus);
  readonly dataBus = this.responder('dwb', dataBus);
  private readonly checks = this.create(CoreChecks, 'core', {
    clock: this.dut.clk_i,
    ports: this.dut,
    parameters: this.config.test.parameters,
    memory: { highRamBytes: this.config.highRamBytes ?? 0 },
    instructionBus: this.instructionBus.monitor,
    dataBus: this.dataBus.monitor,
    coverage: this.covers,
    patience: this.config.patience,
  });
  readonly core = this.checks.model;
  readonly output = this.checks.output;
  readonly lockStep = this.checks.lockStep;
  readonly profiler = this.checks.profiler;
  /** The blocks of memory that the next program must find zero again. */
  private readonly usedBlocks = new Set<number>();

  constructor(parent: Component<unknown>, name: string, config: EnvOptions & { test: CoreTest }) {
    super(parent, name, config);
    const { ramBytes, highRamBytes } = this.core;
    this.memory.forbid(ramBytes, 2 ** 32 - ramBytes);
    if (highRamBytes > 0) this.memory.allow(HIGH_RAM, highRamBytes);
    this.sim.clock(this.dut.clk_i, '10ns');
  }

  override connect(): void {
    this.dataBus.monitor.observed.connect((beat) => {
      if (beat.write && beat.termination === 'ack') this.usedBlocks.add((beat.address / BLOCK_BYTES) | 0);
    });
  }

  /** Resets the core, wherever it is, and lets it start on a program in otherwise empty memory. */
  async start(program: Program): Promise<void> {
    const { clk_i: clock, rst_ni: running } = this.dut;
    this.lockStep.stop();
    running.value = 0;
    await clock.cycles(2);
    this.checks.start(program);
    this.load(program);
    running.value = 1;
  }

  finish(): Promise<number> {
    return this.checks.finish();
  }

  async execute(program: Program): Promise<number> {
    await this.start(program);
    return this.finish();
  }

  private load(program: Program): void {
    const zeros = new Uint32Array(BLOCK_BYTES / 4);
    for (const block of this.usedBlocks) this.memory.write(block * BLOCK_BYTES, zeros);
    this.usedBlocks.clear();
    for (const { address, words } of program.words()) {
      this.memory.write(address, words);
      const last = address + 4 * words.length - 1;
      for (let block = Math.floor(address / BLOCK_BYTES); block * BLOCK_BYTES <= last; block++)
        this.usedBlocks.add(block);
    }
  }

  private responder(prefix: string, covergroup: typeof dataBus): WishboneResponder {
    return this.create(WishboneResponder, prefix, {
      bus: wishboneBus(this.dut, prefix, { clock: this.dut.clk_i, reset: this.dut.rst_ni.is(0) }),
      policy: this.config.bus,
      covergroup: this.covers ? covergroup : undefined,
    });
  }
}
