import { InputError } from '../../cosim/errors';
import { packageFile } from '../../cosim/package-files';
import type { Input, Signal } from '../../cosim/signal';
import type { Random } from '../../random/random';
import { Component } from '../../uvm/component';
import type { WishboneBus } from './bus';
import { type MonitorConfig, WishboneMonitor } from './monitor';

/** The SystemVerilog of `wishbone_responder`, for a bench's `sources`. */
export const wishboneSources = [packageFile('src/vip/wishbone/hdl/wishbone_responder.sv')];

const ANSWERS = ['ack', 'err', 'rty', 'none'] as const;
const WAIT_BITS = 14;

/** How to answer one access. An `ack` becomes ERR where the memory is forbidden. */
export interface WishbonePlan {
  waits: number;
  answer: (typeof ANSWERS)[number];
}

/** Plans are made ahead of the accesses, in their order, so they cannot depend on an address. */
export type WishbonePolicy =
  | ((random: Random) => WishbonePlan)
  | {
      /** A fixed number, or the least and the most. None by default. */
      waits?: number | readonly [min: number, max: number];
      /** The share of accesses answered with ERR. */
      errorRate?: number;
      /** The share of accesses answered with RTY. */
      retryRate?: number;
    };

export interface WishboneResponderConfig extends MonitorConfig {
  policy?: WishbonePolicy;
  /** False if something in the design is the slave, and the agent only watches. */
  active?: boolean;
}

/** The slave's side of a Wishbone bus: plans for a `wishbone_responder`, which answers from a memory. */
export class WishboneResponder extends Component<WishboneResponderConfig> {
  readonly monitor = this.create(WishboneMonitor, 'monitor', this.config);
  private readonly policyChanged = this.sim.event(`${this.path}.setPolicy`);
  private policy = this.config.policy ?? {};

  /** Takes effect at once: plans made under the old policy are dropped. */
  setPolicy(policy: WishbonePolicy): void {
    this.policy = policy;
    this.policyChanged.set();
  }

  override async run(): Promise<void> {
    if (this.config.active === false) return;
    const { plan, planTaken } = planPins(this.config.bus);
    const feed = this.sim.feed({ clock: this.config.bus.clock, drive: { plan }, ready: planTaken });
    for (;;) {
      const { policy } = this;
      this.policyChanged.clear();
      feed.clear();
      // The last row stays on the pins, so a policy with no choice in it costs one row.
      const constant = isConstant(policy);
      do feed.push({ plan: this.nextPlan(policy) });
      while (!constant && !feed.full);
      if (constant) await this.policyChanged.wait();
      while (!this.policyChanged.isSet) {
        await this.sim.first(this.policyChanged.wait(), feed.room());
        while (!feed.full) feed.push({ plan: this.nextPlan(policy) });
      }
    }
  }

  private nextPlan(policy: WishbonePolicy): number {
    const { random } = this;
    if (typeof policy === 'function') return encode(policy(random));
    const { waits = 0, errorRate = 0, retryRate = 0 } = policy;
    const roll = random.word() / 2 ** 32;
    return encode({
      waits: typeof waits === 'number' ? waits : random.int(waits[0], waits[1]),
      answer: roll < errorRate ? 'err' : roll < errorRate + retryRate ? 'rty' : 'ack',
    });
  }
}

function isConstant(policy: WishbonePolicy): boolean {
  return (
    typeof policy !== 'function' && typeof policy.waits !== 'object' && !policy.errorRate && !policy.retryRate
  );
}

function encode({ waits, answer }: WishbonePlan): number {
  if (waits >>> 0 !== waits || waits >> WAIT_BITS)
    throw new RangeError(`a plan's waits must be 0 to 16383, got ${waits}`);
  return (ANSWERS.indexOf(answer) << WAIT_BITS) | waits;
}

function planPins({ plan, planTaken, cyc }: WishboneBus): { plan: Input; planTaken: Signal } {
  if (plan && planTaken) return { plan, planTaken };
  throw new InputError(`the bus of ${cyc.name} needs the plan and plan_taken ports of a wishbone_responder`);
}
