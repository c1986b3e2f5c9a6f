import { type RegisterBus, registerModel, type Test } from 'tsuvm';
import { WishboneMaster, wishboneRegisterBus, WishboneResponder, type WishboneRule } from 'tsuvm/wishbone';
import { registerOf, REGISTERS } from '../../sequences/crossbar/parameters';
import { priorityRegisters } from '../../sequences/crossbar/registers';
import type { CrossbarSequence } from '../../sequences/crossbar/traffic';
import type { Build } from './builds';
import { CrossbarChecks } from './checks';
import { Harness, type Ports } from './harness';

/** A Wishbone agent on every port, around the crossbar's checks. */
export class CrossbarEnv extends Harness<{ waivedAtSlaves?: readonly WishboneRule[] }> {
  readonly masters = this.masterBuses.map((bus, master) =>
    // A low priority may starve. The scoreboard knows at which edge each wait must end.
    this.create(WishboneMaster, `master${master}`, { bus, waive: ['answer-in-time'] }),
  );
  readonly slaves = this.slaveBuses.map((bus, slave) =>
    this.create(WishboneResponder, `slave${slave}`, { bus, waive: this.config.waivedAtSlaves }),
  );
  readonly checks = this.create(CrossbarChecks, 'crossbar', {
    ...this.crossbar,
    masters: this.masters.map(({ monitor }) => monitor),
    slaves: this.slaves.map(({ monitor }) => monitor),
  });

  /** The registers as each master reaches them. The mirror follows all masters, through any alias. */
  readonly registerBuses = this.masters.map((master) => this.registersFrom(master));
  readonly registerModel = registerModel(this, 'registers', {
    block: priorityRegisters,
    bus: this.registerBuses[0],
  });
  readonly registers = this.registerModel.registers;

  override connect(): void {
    for (const bus of this.registerBuses) this.registerModel.use(bus, this.map.registerBase);
    const { clock, reset } = this.timing;
    this.sim.tap({ clock, when: reset, signals: { reset } }, () => this.registerModel.reset());
  }

  /** Starts a sequence on every master that `sequenceOf` has one for, all at one edge, and waits for them. */
  async onMasters(sequenceOf: (master: number) => CrossbarSequence | undefined): Promise<void> {
    await this.sim.all(
      ...this.masters.flatMap((agent, master) => {
        const sequence = sequenceOf(master);
        return sequence ? [() => agent.start(sequence)] : [];
      }),
    );
  }

  private registersFrom(master: WishboneMaster): RegisterBus {
    const bus = wishboneRegisterBus(master);
    const { map } = this;
    return {
      ...bus,
      observe: (listener) =>
        bus.observe?.((access) => {
          if (map.targetOf(access.address) === REGISTERS)
            listener({ ...access, address: map.registerBase + 4 * registerOf(access.address) });
        }),
    };
  }
}

export function startCrossbar(
  test: Test<Ports>,
  build: Build,
  waivedAtSlaves?: readonly WishboneRule[],
): Promise<CrossbarEnv> {
  return test.create(CrossbarEnv, 'env', { dut: test.dut, build, waivedAtSlaves }).start();
}
