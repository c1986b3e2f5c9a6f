import { Component, type Dut, type Test } from 'tsuvm';
import {
  type WishboneBus,
  wishboneBus,
  wishboneCovergroup,
  WishboneMaster,
  type WishbonePolicy,
  WishboneResponder,
} from 'tsuvm/wishbone';
import { type DmaItem, inOrder, REGISTER_BASE } from '../../sequences/dma/accesses';
import { DmaChecks } from './checks';

export type Ports = Dut<'dma_harness'>;
export type DmaTest = (test: Test<Ports>) => Promise<void>;

export const INTERFACES = [0, 1] as const;

const masterBus = wishboneCovergroup('dma_master_bus', { kinds: ['single', 'block'], selects: [0b1111] });

interface DmaEnvConfig {
  dut: Ports;
  channels: number;
  /** The test drives the slaves with masters of its own, which withdraw strobes. */
  withdrawals?: boolean;
}

/** The agents around the engine, and its checks. Arrays go by interface. */
export class DmaEnv extends Component<DmaEnvConfig> {
  readonly dut = this.config.dut;
  readonly channels = this.config.channels;
  readonly memories = INTERFACES.map((id) => this.sim.memory({ id, fill: { seed: this.random.word() } }));
  readonly hosts = INTERFACES.map((port) =>
    this.create(WishboneMaster, `host${port}`, {
      bus: this.bus(`s${port}`),
      active: !this.config.withdrawals,
      waive: this.config.withdrawals ? ['request-held'] : [],
    }),
  );
  readonly responders = INTERFACES.map((port) =>
    this.create(WishboneResponder, `memory${port}`, {
      bus: this.bus(`m${port}`),
      covergroup: masterBus,
    }),
  );
  readonly checks = this.create(DmaChecks, 'checks', {
    channels: this.channels,
    clock: this.dut.clk_i,
    reset: this.dut.rst_i,
    slaves: [this.hosts[0].monitor, this.hosts[1].monitor],
    masters: [this.responders[0].monitor, this.responders[1].monitor],
    registerSelect: this.dut.s0_csr_o,
    requests: this.dut.dma_req_i,
    acknowledges: this.dut.dma_ack_o,
    interruptA: this.dut.inta_o,
    interruptB: this.dut.intb_o,
  });

  async reset(cycles = 1): Promise<void> {
    this.dut.rst_i.value = 1;
    await this.dut.clk_i.cycles(cycles);
    this.dut.rst_i.value = 0;
  }

  setPolicy(policy: WishbonePolicy): void {
    for (const responder of this.responders) responder.setPolicy(policy);
  }

  /** From now on each bit of `dma_req_i` is high for about that share of the time. */
  requestAtRandom(share: number): void {
    const { random, dut } = this;
    const feed = this.sim.feed({ clock: dut.clk_i, drive: { levels: dut.dma_req_i } });
    feed.supply(() => {
      const levels = [1, 2, 4, 8].reduce((bits, bit) => (random.chance(share) ? bits | bit : bits), 0);
      feed.push({ levels }, { idle: random.pick([0, 0, 1, 3, 12]) });
    });
  }

  /** Makes these accesses at interface 0. */
  send(items: Iterable<DmaItem>): Promise<void> {
    return this.hosts[0].start(inOrder(items));
  }

  readRegister(offset: number): Promise<number> {
    return this.hosts[0].read(REGISTER_BASE + offset);
  }

  async untilIdle(): Promise<void> {
    do await this.dut.clk_i.cycles(32);
    while (!this.checks.idle);
  }

  private bus(prefix: string): WishboneBus {
    return wishboneBus(this.dut, prefix, { clock: this.dut.clk_i, reset: this.dut.rst_i });
  }
}

/** Makes the environment, starts the clock and resets the engine. */
export async function startDma(test: Test<Ports>, withdrawals = false): Promise<DmaEnv> {
  const env = test.create(DmaEnv, 'env', {
    dut: test.dut,
    channels: Number(test.parameters.CHANNELS),
    withdrawals,
  });
  test.sim.clock(test.dut.clk_i, '10ns');
  await env.reset();
  return env;
}
