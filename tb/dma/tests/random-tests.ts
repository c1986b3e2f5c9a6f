import { rand } from 'tsuvm';
import type { WishbonePolicy } from 'tsuvm/wishbone';
import { inOrder, READ_ALL, STOP_ALL } from '../../../sequences/dma/accesses';
import { FAR_SIDE, type Mix, traffic } from '../../../sequences/dma/traffic';
import { type DmaEnv, type DmaTest, startDma } from '../env';
import { ImpatientMaster } from '../impatient-master';

interface Scenario {
  mix: Mix;
  /** Steps at each interface, in each round. */
  steps: readonly [near: number, far: number];
  errorRate: number;
  retryRate: number;
  /** The share of the time for which a device requests. */
  requesting: number;
}

const ROUNDS = 6;
const UPKEEP = { configure: 2, mask: 2, acknowledge: 4, poll: 4 };

const EVERYTHING: Scenario = {
  mix: {
    longest: 24,
    weights: { ...UPKEEP, transfer: 8, start: 2, stop: 3, anyRegister: 4, pass: 8, passBlock: 1, partial: 2 },
  },
  steps: [400, 200],
  errorRate: 0.01,
  retryRate: 0.05,
  requesting: 0.4,
};

/** Gives each memory a speed of its own. */
function setMemories(env: DmaEnv, { errorRate, retryRate }: Scenario): void {
  const speeds: readonly (readonly [number, number])[] = [
    [0, 0],
    [0, 1],
    [0, 3],
    [1, 7],
  ];
  for (const responder of env.responders) {
    const policy: WishbonePolicy = { waits: env.random.pick(speeds), errorRate, retryRate };
    responder.setPolicy(policy);
  }
}

type Requester = Pick<ImpatientMaster, 'start'>;

async function round(
  env: DmaEnv,
  scenario: Scenario,
  hosts: readonly Requester[] = env.hosts,
): Promise<void> {
  const [near, far] = scenario.steps;
  setMemories(env, scenario);
  await env.sim.all(
    () => hosts[0].start(traffic(scenario.mix, env.channels, near)),
    () => hosts[1].start(traffic(FAR_SIDE, env.channels, far)),
  );
}

function randomTest(changes: Partial<Scenario>): DmaTest {
  const scenario = { ...EVERYTHING, ...changes };
  return async (test) => {
    const env = await startDma(test);
    env.requestAtRandom(scenario.requesting);
    for (let count = 0; count < ROUNDS; count++) await round(env, scenario);
    await env.send(STOP_ALL);
    await env.untilIdle();
    await env.send(READ_ALL);
  };
}

export const mixed = randomTest({});

/** All channels busy for most of the time, under changing priorities. */
export const contention = randomTest({
  mix: { longest: 12, weights: { transfer: 5, start: 12, stop: 1, configure: 5, poll: 6 } },
  steps: [500, 0],
  errorRate: 0,
  requesting: 0.8,
});

/** Short transfers that end in every way, while software stops them and clears their interrupts. */
export const endings = randomTest({
  mix: { longest: 5, weights: { ...UPKEEP, transfer: 5, start: 8, stop: 6, acknowledge: 10 } },
  steps: [600, 100],
  errorRate: 0.08,
  retryRate: 0.15,
  requesting: 0.7,
});

const BRIDGING: Scenario = {
  ...EVERYTHING,
  mix: {
    longest: 8,
    weights: { ...UPKEEP, transfer: 2, stop: 1, anyRegister: 1, pass: 20, passBlock: 4, partial: 4 },
  },
  steps: [400, 500],
  errorRate: 0.15,
  retryRate: 0.15,
};

export const bridging = randomTest(BRIDGING);

export const withdrawals: DmaTest = async (test) => {
  const env = await startDma(test, true);
  const hosts = env.hosts.map(({ config }, port) =>
    test.create(ImpatientMaster, `impatient${port}`, config.bus),
  );
  env.requestAtRandom(BRIDGING.requesting);
  for (let count = 0; count < ROUNDS; count++) await round(env, BRIDGING, hosts);
  await hosts[0].start(inOrder(READ_ALL));
};

const moment = rand.item({
  after: rand.int(1, 300),
  length: rand.int(1, 4).dist([1, ':=', 3], [[2, 4], ':/', 1]),
});

/** Resets in the middle of traffic, which goes on at once. */
export const resets: DmaTest = async (test) => {
  const env = await startDma(test);
  env.requestAtRandom(0.8);
  for (const { after, length } of test.random.items(moment, 40)) {
    await test.sim.all(
      () => round(env, { ...EVERYTHING, steps: [50, 30], errorRate: 0.05 }),
      async () => {
        await test.dut.clk_i.cycles(after);
        await env.reset(length);
      },
    );
    await env.send(READ_ALL);
  }
};
