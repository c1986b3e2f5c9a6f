import { Component, type Dut, registerModel, type Test } from 'tsuvm';
import { PciBit, PciBus, PciInitiator, pciPins, PciTarget } from 'tsuvm/pci';
import { wishboneBus, WishboneMaster, WishboneResponder } from 'tsuvm/wishbone';
import {
  anyClock,
  arbiterSettings,
  type Conditions,
  PCI_PERIOD,
  pciPlans,
  type WishboneClock,
  wishbonePlans,
} from '../../sequences/pci-bridge/conditions';
import {
  BRIDGE_SLOT,
  type BridgeParameters,
  DEFAULT_PARAMETERS,
} from '../../sequences/pci-bridge/parameters';
import {
  pciRegisterRequest,
  type RegisterOperation,
  wishboneRegisterItem,
} from '../../sequences/pci-bridge/register-traffic';
import { bridgeRegisters } from '../../sequences/pci-bridge/registers';
import { Layout, type Setup, TARGET_BASES, TARGET_BYTES } from '../../sequences/pci-bridge/setup';
import { type Build, variants } from './builds';
import { BridgeChecks } from './checks';
import { registersFromPci, registersFromWishbone } from './register-buses';
import { ResetChecker } from './reset-checker';

export type Ports = Dut<'pci_bridge_harness'>;

export const INTERRUPT_VECTOR = 0x5a3c_1e0f;

/** Every agent of the harness, active, around the bridge's checks. */
export class BridgeEnv extends Component<{ dut: Ports; build: Build; clock: WishboneClock }> {
  readonly dut = this.config.dut;
  readonly parameters: BridgeParameters = {
    ...DEFAULT_PARAMETERS,
    ...variants[this.config.build].parameters,
  };
  private readonly isHost = this.parameters.HOST === 1;

  readonly wishbone = this.create(WishboneMaster, 'wishbone', {
    bus: wishboneBus(this.dut, 'wbs', { clock: this.dut.wb_clk_i, reset: this.dut.wb_rst_o }),
    // The bench changes SEL within bursts on purpose: the bridge takes each beat's own.
    waive: ['burst-select'],
  });
  readonly wishboneMemory = this.sim.memory({ fill: { seed: this.random.word() } });
  readonly wishboneSlave = this.create(WishboneResponder, 'memory', {
    bus: wishboneBus(this.dut, 'wbm', { clock: this.dut.wb_clk_i, reset: this.dut.wbm_rst_o }),
    // The no-response timer withdraws a strobe. The scoreboard checks when.
    waive: ['request-held'],
  });

  readonly pci = this.create(PciBus, 'pci', {
    clock: this.dut.pci_clk_i,
    pins: pciPins.bus(this.dut, 'pci'),
    devices: { [BRIDGE_SLOT]: { name: 'bridge' } },
  });
  readonly hosts = (['host', 'host2'] as const).map((name, index) =>
    this.create(PciInitiator, name, {
      bus: this.pci,
      slot: 1 + index,
      pins: pciPins.initiator(this.dut, name),
    }),
  );
  readonly targets = (['ram', 'ram2'] as const).map((name, index) =>
    this.create(PciTarget, name, {
      bus: this.pci,
      slot: 3 + index,
      pins: pciPins.target(this.dut, name),
      memoryId: 4 + 3 * index,
      deviceId: 0x100 + index,
      // Without SERR#, which two drivers at once would leave with no owner.
      command: PciBit.io | PciBit.memory | PciBit.parityResponse,
      bars: (['memory', 'io'] as const).map((space) => ({
        space,
        base: TARGET_BASES[index],
        size: TARGET_BYTES,
      })),
      ...(index === 1 && { type1: true, interruptVector: INTERRUPT_VECTOR }),
    }),
  );

  private readonly checks = this.create(BridgeChecks, 'bridge', {
    parameters: this.parameters,
    pciPeriod: PCI_PERIOD,
    wishbonePeriod: this.config.clock.period,
    pci: this.pci,
    slot: BRIDGE_SLOT,
    slavePort: this.wishbone.monitor,
    masterPort: this.wishboneSlave.monitor,
    cab: this.dut.wbm_cab_o,
    wishboneInterrupt: this.dut.wb_int_o,
    pins: {
      reset: [this.dut.reset_i, 1],
      oppositeReset: this.isHost ? [this.dut.pci_rst_no, 0] : [this.dut.wb_rst_o, 1],
      interruptInput: [this.isHost ? this.dut.inta_o : this.dut.wb_int_i, 1],
      interrupt: [this.isHost ? this.dut.wb_int_o : this.dut.inta_o, 1],
      handleLocked: [this.dut.handle_i, 1],
      enumerate: [this.dut.enum_o, 1],
      led: [this.dut.led_o, 1],
    },
  });
  readonly pins = this.checks.pins;
  readonly scoreboard = this.checks.scoreboard;
  readonly resets = this.create(ResetChecker, 'resets', { dut: this.dut, isHost: this.isHost });

  private readonly fromWishbone = registersFromWishbone(this.wishbone, this.parameters);
  private readonly fromPci = registersFromPci(
    this.hosts[0],
    this.pci,
    this.parameters,
    (): number => this.bar0,
  );
  readonly ownerBus = this.isHost ? this.fromWishbone : this.fromPci;
  readonly otherBus = this.isHost ? this.fromPci : this.fromWishbone;
  readonly registerModel = registerModel(this, 'registers', {
    block: bridgeRegisters(`${this.config.build}Registers`, this.parameters),
    bus: this.ownerBus,
  });
  readonly registers = this.registerModel.registers;

  get bar0(): number {
    return this.registers.P_BA0?.mirror ?? 0;
  }

  override connect(): void {
    const { build, clock } = this.config;
    this.pins.observed.connect(({ reset }) => reset && this.registerModel.reset());
    this.scoreboard.coverage.clocks.sample({ build, period: clock.period });
    if (!this.isHost) return;
    // The model would take that for a device's interrupt.
    this.sim.tap({ clock: this.dut.pci_clk_i, when: this.dut.inta_driven_o, signals: {} }, () =>
      this.fail('a HOST drives INTA#, which is its input'),
    );
  }

  /** Holds the bridge's reset for two clocks of the slower bus, or more, and waits until it has worn off. */
  async reset(clocks = 2): Promise<void> {
    const slower = this.config.clock.period > PCI_PERIOD ? this.dut.wb_clk_i : this.dut.pci_clk_i;
    this.dut.reset_i.value = 1;
    await slower.cycles(clocks + 1);
    this.dut.reset_i.value = 0;
    await this.pause();
  }

  /** Programs the bridge, which must be idle. */
  async configure(setup: Setup): Promise<Layout> {
    const layout = new Layout(this.parameters, setup);
    await this.asOwner(layout.operations, layout.bar0);
    // A GUEST's Wishbone side sees the new images up to eight clocks of each bus later.
    await this.pause(2);
    return layout;
  }

  /** Performs register accesses from the owning side, without a round trip for each. */
  asOwner(operations: readonly RegisterOperation[], bar0 = this.bar0): Promise<void> {
    const options = { name: 'owner' };
    if (this.isHost) {
      return this.wishbone.start(async (seq) => {
        for (const operation of operations) await seq.send(wishboneRegisterItem(operation, this.parameters));
      }, options);
    }
    return this.hosts[0].start(async (seq) => {
      for (const operation of operations) await seq.send(pciRegisterRequest(operation, bar0));
    }, options);
  }

  /** Sets how the targets, the Wishbone memory and the arbiter behave from now on. */
  impose(conditions: Conditions, errorRate = 0): void {
    this.pci.arbitrate(arbiterSettings(conditions));
    for (const target of this.targets) target.supply(pciPlans(conditions, errorRate));
    this.wishboneSlave.setPolicy(wishbonePlans(conditions, errorRate, this.parameters));
  }

  /** Drives the interrupt that the bridge passes on. */
  interrupt(asserted: boolean): void {
    if (this.isHost) this.targets[0].interrupt(+asserted);
    else this.dut.wb_int_i.value = asserted;
  }

  drain(): Promise<void> {
    return this.checks.drain();
  }

  pause(times = 1): Promise<void> {
    return this.checks.pause(times);
  }
}

export type BridgeTest = (test: Test<Ports>, build: Build) => Promise<void>;

/** Builds the environment, starts the clocks and resets the bridge. */
export async function startBridge(
  test: Test<Ports>,
  build: Build,
  clock: WishboneClock = test.random.draw(anyClock),
): Promise<BridgeEnv> {
  const env = test.create(BridgeEnv, 'env', { dut: test.dut, build, clock });
  test.log.info(`the Wishbone period is ${clock.period} ps, beside ${PCI_PERIOD} ps on PCI`);
  test.sim.clock(test.dut.pci_clk_i, `${PCI_PERIOD}ps`, { delay: `${PCI_PERIOD}ps` });
  test.sim.clock(test.dut.wb_clk_i, `${clock.period}ps`, { delay: `${PCI_PERIOD + clock.phase}ps` });
  await env.reset(4);
  return env;
}
