import { Component, propertyChecker, type Signal } from 'tsuvm';
import { type Or1kLockStep, SPR, SR } from 'tsuvm/or1k';

const { PMR } = SPR;
const [SLOW_DOWN, DOZE, SLEEP] = [0x0f, 0x10, 0x20];
/** From bit 0 up, then the slow-down factor. The gates of the units lie where SR has their enables. */
const NAMES = [
  'pm_cpu_gate_o',
  'pm_tt_gate_o',
  'pm_lvolt_o',
  'pm_dc_gate_o',
  'pm_ic_gate_o',
  'pm_dmmu_gate_o',
  'pm_immu_gate_o',
  'dbg_bp_o',
  'pm_wakeup_o',
] as const;
const [CPU_GATE, TIMER_GATE, LOW_VOLTAGE, BREAK, WAKE_UP] = [0x1, 0x2, 0x4, 0x80, 0x100];
const UNIT_GATES = SR.DCE | SR.ICE | SR.DME | SR.IME;
const SLOW_DOWN_SHIFT = NAMES.length;
/** A core that is told to rest first ends its bus accesses. */
const GATE_CLOCKS = 200;

export type CheckedPins = Readonly<
  Record<(typeof NAMES)[number] | 'pm_clksd_o' | 'store_lost_o' | 'rst_ni', Signal>
>;

interface PinCheckerConfig {
  readonly clock: Signal;
  readonly ports: CheckedPins;
  /** CYC of the instruction bus and of the data bus. */
  readonly fetching: Signal;
  readonly accessing: Signal;
  readonly lockStep: Or1kLockStep;
}

/** Holds the power and debug outputs to the model's state after each instruction, and counts lost stores. */
export class PinChecker extends Component<PinCheckerConfig> {
  private pins = 0;
  /** While the core rests: PMR's mode, the row's clock, the pins that have been high, and when it woke. */
  private rest = 0;
  private restedAt = 0;
  private seen = 0;
  private wokeAt = 0;
  private lostPulses = 0;

  /** The taps are made at once, before the retirement port's, so that a row finds the pins of its own edge. */
  constructor(parent: Component<unknown>, name: string, config: PinCheckerConfig) {
    super(parent, name, config);
    const { clock, ports } = config;
    const signals = {
      ...Object.fromEntries(NAMES.map((name) => [name, ports[name]])),
      slowDown: ports.pm_clksd_o,
    };
    this.sim.tap({ clock, changesOnly: true, signals }, (row: Record<string, number>, _time, cycle) => {
      this.pins = row.slowDown << SLOW_DOWN_SHIFT;
      for (let at = 0; at < NAMES.length; at++) this.pins |= row[NAMES[at]] << at;
      this.seen |= this.pins;
      if (this.pins & WAKE_UP) this.wokeAt = cycle;
    });
    this.sim.tap({ clock, when: ports.store_lost_o, signals: {} }, () => this.lostPulses++);
  }

  override connect(): void {
    const { clock, ports, fetching, accessing, lockStep } = this.config;
    lockStep.checked.connect(({ row }) => this.checkPins(row.cycle));
    const checker = propertyChecker(this, 'rules', {
      clock,
      when: [ports.pm_cpu_gate_o, ports.pm_tt_gate_o],
      signals: {
        running: ports.rst_ni,
        cpu: ports.pm_cpu_gate_o,
        timer: ports.pm_tt_gate_o,
        lowVoltage: ports.pm_lvolt_o,
        dc: ports.pm_dc_gate_o,
        ic: ports.pm_ic_gate_o,
        dmmu: ports.pm_dmmu_gate_o,
        immu: ports.pm_immu_gate_o,
        fetching,
        accessing,
      },
      disable: (now) => !now.running,
    });
    checker
      .assertProperty('rest_gates_units')
      .when('cpu')
      .holds((now) => now.dc && now.ic && now.dmmu && now.immu);
    checker
      .assertProperty('gated_buses_idle')
      .when('cpu')
      .holds((now) => !now.fetching && !now.accessing);
    checker
      .assertProperty('sleep_lowers_voltage')
      .when('timer')
      .holds((now) => now.cpu && now.lowVoltage);
  }

  reset(): void {
    this.lostPulses = 0;
    this.rest = 0;
  }

  checkLostStores(): void {
    this.expectEqual(
      this.lostPulses,
      this.config.lockStep.lostStores,
      'the number of pulses on store_lost_o',
    );
  }

  private checkPins(cycle: number): void {
    const { state } = this.config.lockStep.iss;
    if (this.rest !== 0) this.checkRest();
    const pmr = state.timed.read(PMR);
    this.rest = pmr & (DOZE | SLEEP);
    if (this.rest !== 0) {
      this.restedAt = this.wokeAt = cycle;
      this.seen = this.pins;
      return;
    }
    const power = (~state.sr & UNIT_GATES) | (pmr === SLOW_DOWN ? LOW_VOLTAGE : 0) | (pmr << SLOW_DOWN_SHIFT);
    this.expectPins(this.pins, power | (state.drr === 0 ? 0 : BREAK), 'SR, PMR and DRR');
  }

  private checkRest(): void {
    const gated = this.wokeAt - this.restedAt > GATE_CLOCKS || (this.seen & CPU_GATE) !== 0;
    const gates = gated ? CPU_GATE | (this.rest & SLEEP ? TIMER_GATE : 0) : 0;
    this.expectPins(this.seen & (CPU_GATE | TIMER_GATE | WAKE_UP), gates | WAKE_UP, 'a doze or sleep');
  }

  private expectPins(actual: number, expected: number, cause: string): void {
    if (actual === expected) return;
    const pin = NAMES.find((_, at) => ((actual ^ expected) >> at) & 1) ?? 'pm_clksd_o';
    this.config.lockStep.complain(pin, `${pin} does not follow from ${cause}`);
  }
}
