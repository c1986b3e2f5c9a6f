import { Component, type Dut } from 'tsuvm';
import { type Or1kConfig, type Or1kLockStep, SPR, SR } from 'tsuvm/or1k';

const [SLOW_DOWN, DOZE, SLEEP] = [0x0f, 0x10, 0x20];
const { DCE, ICE, DME, IME } = SR;
const NAMES = [
  'pm_cpu_gate_o',
  'pm_tt_gate_o',
  'pm_lvolt_o',
  'pm_dc_gate_o',
  'pm_ic_gate_o',
  'pm_dmmu_gate_o',
  'pm_immu_gate_o',
  'dbg_bp_o',
] as const;
const UNIT_GATES = DCE | ICE | DME | IME;
const SLOW_DOWN_SHIFT = NAMES.length;

/** Holds the power and debug outputs to the model's state after each instruction, and counts lost stores. */
export class PinChecker extends Component<{
  dut: Dut<'or1200_harness'>;
  lockStep: Or1kLockStep;
  core: Or1kConfig;
}> {
  /** `NAMES` from bit 0 up, then the slow-down factor. The gates of the units lie where SR has their enables. */
  private pins = 0;
  private lostPulses = 0;

  /** Its taps must come before the retirement port's, so that a row finds the pins of its own edge. */
  watch(): void {
    const { dut } = this.config;
    const signals = {
      ...Object.fromEntries(NAMES.map((name) => [name, dut[name]])),
      slowDown: dut.pm_clksd_o,
    };
    this.sim.tap({ clock: dut.clk_i, changesOnly: true, signals }, (row: Record<string, number>) => {
      this.pins = NAMES.reduce((bits, name, at) => bits | (row[name] << at), row.slowDown << SLOW_DOWN_SHIFT);
    });
    this.sim.tap({ clock: dut.clk_i, when: dut.store_lost_o, signals: {} }, () => this.lostPulses++);
  }

  override connect(): void {
    this.config.lockStep.checked.connect(() => this.checkPins());
  }

  reset(): void {
    this.lostPulses = 0;
  }

  checkLostStores(): void {
    this.expectEqual(
      this.lostPulses,
      this.config.lockStep.lostStores,
      'the number of pulses on store_lost_o',
    );
  }

  private checkPins(): void {
    const { lockStep, core } = this.config;
    const { state } = lockStep.iss;
    const pmr = state.timed.read(SPR.PMR);
    const asleep = (pmr & SLEEP) !== 0;
    const lowVoltage = asleep || (pmr & SLOW_DOWN) === SLOW_DOWN;
    const gates = pmr & (DOZE | SLEEP) ? 1 | UNIT_GATES : ~state.sr & UNIT_GATES;
    const power = gates | (asleep ? 2 : 0) | (lowVoltage ? 4 : 0) | ((pmr & SLOW_DOWN) << SLOW_DOWN_SHIFT);
    const wrong = this.pins ^ ((core.hasPm ? power : 0) | (state.drr === 0 ? 0 : 0x80));
    if (wrong === 0) return;
    const pin = NAMES.find((_, at) => (wrong >> at) & 1) ?? 'pm_clksd_o';
    lockStep.complain(pin, `${pin} does not follow from SR, PMR and DRR`);
  }
}
