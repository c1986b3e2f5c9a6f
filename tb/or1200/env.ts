import { AnalysisPort, Component, type Dut, type Test } from 'tsuvm';
import { type Or1kConfig, Or1kLockStep, type Program, retirementPort } from 'tsuvm/or1k';
import { wishboneBus, type WishbonePolicy, WishboneResponder } from 'tsuvm/wishbone';
import { dataBus, instructionBus } from '../../coverage/or1200/buses';
import { HIGH_RAM } from '../../sequences/or1200/random/layout';
import { CacheChecker } from './cache-checker';
import { configOf } from './configurations';
import { CoverageCollector } from './coverage-collector';
import { MemoryProfiler } from './memory-profile';
import { PinChecker } from './pin-checker';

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
  readonly core: Or1kConfig = {
    ...configOf(this.config.test.parameters),
    highRamBytes: this.config.highRamBytes ?? 0,
  };
  /** The text of each `l.nop 2` and `l.nop 4`. */
  readonly output = new AnalysisPort<string>();
  readonly memory = this.sim.memory({ endian: 'big' });
  private readonly covers = this.config.coverage ?? true;
  readonly instructionBus = this.responder('iwb', instructionBus);
  readonly dataBus = this.responder('dwb', dataBus);
  readonly lockStep = this.create(Or1kLockStep, 'lock_step', {
    clock: this.dut.clk_i,
    retirement: retirementPort(this.dut),
    interrupts: this.dut.irq_i,
    debug: {
      ack: this.dut.dbg_ack_o,
      write: this.dut.dbg_we_i,
      address: this.dut.dbg_adr_i,
      writeData: this.dut.dbg_dat_i,
      readData: this.dut.dbg_dat_o,
    },
    instructionBus: this.instructionBus.monitor.observed,
    dataBus: this.dataBus.monitor.observed,
    config: this.core,
    patience: this.config.patience,
    onOutput: (text) => this.output.write(text),
  });
  readonly profiler = this.create(MemoryProfiler, 'profiler', {
    rows: this.lockStep.checked,
    instructionBus: this.instructionBus.monitor.observed,
    dataBus: this.dataBus.monitor.observed,
  });
  private readonly caches = this.create(CacheChecker, 'caches', {
    lockStep: this.lockStep,
    core: this.core,
    hasStoreBuffer: this.config.test.parameters.STORE_BUFFER_DEPTH !== 0,
  });
  private readonly pins = this.create(PinChecker, 'pins', {
    dut: this.dut,
    lockStep: this.lockStep,
  });
  /** The blocks of memory that the next program must find zero again. */
  private readonly usedBlocks = new Set<number>();

  constructor(parent: Component<unknown>, name: string, config: EnvOptions & { test: CoreTest }) {
    super(parent, name, config);
    const { ramBytes, highRamBytes } = this.core;
    this.memory.forbid(ramBytes, 2 ** 32 - ramBytes);
    if (highRamBytes > 0) this.memory.allow(HIGH_RAM, highRamBytes);
    this.sim.clock(this.dut.clk_i, '10ns');
    this.pins.watch();
    if (this.covers)
      this.create(CoverageCollector, 'coverage', {
        lockStep: this.lockStep,
        cacheEvents: this.caches.events,
      });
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
    this.lockStep.start(program);
    this.caches.reset();
    this.pins.reset();
    this.load(program);
    running.value = 1;
  }

  /** Waits for the program's `l.nop 1` and gives its r3. */
  async finish(): Promise<number> {
    const status = await this.lockStep.finish();
    await this.dut.clk_i.cycles(2);
    this.pins.checkLostStores();
    return status;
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
