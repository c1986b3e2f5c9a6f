import { AnalysisPort, Component, type Signal } from 'tsuvm';
import { type LockStepConfig, type Or1kConfig, Or1kLockStep, type Program, retirementPort } from 'tsuvm/or1k';
import type { WishboneMonitor } from 'tsuvm/wishbone';
import { CacheChecker } from './cache-checker';
import { configOf, type Parameters } from './configurations';
import { CoverageCollector } from './coverage-collector';
import { MemoryProfiler } from './memory-profile';
import { type CheckedPins, PinChecker } from './pin-checker';

type DebugPin = 'dbg_ack_o' | 'dbg_we_i' | 'dbg_adr_i' | 'dbg_dat_i' | 'dbg_dat_o';

export interface CoreChecksConfig extends Pick<
  LockStepConfig,
  'clock' | 'patience' | 'devices' | 'otherMasters'
> {
  /** The core's own, under its own names, with the retirement port. */
  readonly ports: CheckedPins & Readonly<Record<'irq_i' | DebugPin, Signal>>;
  /** As given to the core. */
  readonly parameters: Parameters;
  /** The RAM that the core finds on its buses. */
  readonly memory: Partial<Pick<Or1kConfig, 'ramBytes' | 'highRamBytes'>>;
  readonly instructionBus: WishboneMonitor;
  readonly dataBus: WishboneMonitor;
  /** Whether to sample covergroups. */
  readonly coverage: boolean;
}

/** All that checks the core. It drives nothing, so it works wherever the core is. */
export class CoreChecks extends Component<CoreChecksConfig> {
  private readonly ports = this.config.ports;
  private readonly buses = {
    instructionBus: this.config.instructionBus.observed,
    dataBus: this.config.dataBus.observed,
  };
  readonly model: Or1kConfig = { ...configOf(this.config.parameters), ...this.config.memory };
  /** The text of each `l.nop 2` and `l.nop 4`. */
  readonly output = new AnalysisPort<string>();
  readonly lockStep = this.create(Or1kLockStep, 'lock_step', {
    ...this.config,
    ...this.buses,
    retirement: retirementPort(this.ports),
    interrupts: { lines: this.ports.irq_i, reset: this.ports.rst_ni.is(0) },
    debug: {
      ack: this.ports.dbg_ack_o,
      write: this.ports.dbg_we_i,
      address: this.ports.dbg_adr_i,
      writeData: this.ports.dbg_dat_i,
      readData: this.ports.dbg_dat_o,
    },
    config: this.model,
    onOutput: (text) => this.output.write(text),
  });
  readonly profiler = this.create(MemoryProfiler, 'profiler', { rows: this.lockStep.checked, ...this.buses });
  private readonly caches = this.create(CacheChecker, 'caches', {
    lockStep: this.lockStep,
    core: this.model,
    hasStoreBuffer: this.config.parameters.STORE_BUFFER_DEPTH !== 0,
  });
  private readonly pins = this.create(PinChecker, 'pins', {
    clock: this.config.clock,
    ports: this.ports,
    fetching: this.config.instructionBus.config.bus.cyc,
    accessing: this.config.dataBus.config.bus.cyc,
    lockStep: this.lockStep,
  });

  constructor(parent: Component<unknown>, name: string, config: CoreChecksConfig) {
    super(parent, name, config);
    if (config.coverage)
      this.create(CoverageCollector, 'coverage', {
        lockStep: this.lockStep,
        cacheEvents: this.caches.events,
      });
  }

  /** Call it while the core is in reset, with the same program in the design's memory. */
  start(program: Program): void {
    this.lockStep.start(program);
    this.caches.reset();
    this.pins.reset();
  }

  /** Waits for the program's `l.nop 1` and gives its r3. */
  async finish(): Promise<number> {
    const status = await this.lockStep.finish();
    await this.config.clock.cycles(2);
    this.pins.checkLostStores();
    return status;
  }
}
