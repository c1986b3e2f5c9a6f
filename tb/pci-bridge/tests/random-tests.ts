import { rand } from 'tsuvm';
import { anyConditions } from '../../../sequences/pci-bridge/conditions';
import { inboundItems, inboundTraffic, pciTransfer } from '../../../sequences/pci-bridge/inbound-traffic';
import {
  outboundItems,
  outboundTraffic,
  type TrafficMix,
  wishboneTransfer,
} from '../../../sequences/pci-bridge/outbound-traffic';
import { INSPECTION } from '../../../sequences/pci-bridge/register-traffic';
import { anySetup, type Layout } from '../../../sequences/pci-bridge/setup';
import { type BridgeEnv, type BridgeTest, startBridge } from '../env';

export interface Stimulus {
  readonly outbound: ReturnType<typeof outboundItems>;
  readonly inbound: ReturnType<typeof inboundItems>;
  /** The share of far-bus transactions that meet each kind of error. */
  readonly errorRate: number;
}

export function stimulus(
  mix: TrafficMix,
  errorRate: number,
  outbound = wishboneTransfer,
  inbound = pciTransfer,
): Stimulus {
  return { outbound: outboundItems(mix, outbound), inbound: inboundItems(mix, inbound), errorRate };
}

export const EVERYDAY = stimulus({ registers: 10, oddities: 5 }, 0.01);
const FAULTY = stimulus({ registers: 60, oddities: 15 }, 0.12);
const HEAVY = stimulus(
  { registers: 2, oddities: 0 },
  0.005,
  wishboneTransfer.extend({ length: rand.int(8, 80), write: rand.bool(0.8) }).with({ cycle: 'incrementing' }),
  pciTransfer.extend({ length: rand.int(8, 80), write: rand.bool(0.8) }),
);
const POLLING = stimulus(
  { registers: 0, oddities: 5 },
  0,
  wishboneTransfer.extend({ write: rand.bool(0.15), impatient: rand.bool(0.02) }).with({ idle: 1 }),
  pciTransfer.extend({ write: rand.bool(0.15), impatient: rand.bool(0.02) }).with({ idle: 0 }),
);

const useCab = rand.bool(0.25);

/** The scoreboard, not the protocol checker, judges what comes of the rules that the agents are told to break. */
export function allowMischief(env: BridgeEnv): void {
  const reason = 'the bench injects parity errors and reserved burst orders';
  for (const { slot } of env.hosts)
    for (const rule of ['MP8', 'MP9', 'MP29'] as const) env.pci.waive(rule, { slot, reason });
  for (const { slot } of env.targets) env.pci.waive('TP32', { slot, reason });
}

/** Gives the idle bridge a new setup, and the agents new ways. */
export async function rearrange(env: BridgeEnv, { errorRate }: Stimulus): Promise<Layout> {
  const layout = await env.configure(env.random.draw(anySetup));
  env.impose(env.random.draw(anyConditions), errorRate);
  env.dut.wbs_use_cab_i.value = env.random.draw(useCab);
  return layout;
}

/** `count` items in all, from the Wishbone master and both PCI initiators at once. */
export async function bothWays(
  env: BridgeEnv,
  layout: Layout,
  items: Stimulus,
  count: number,
): Promise<void> {
  await env.sim.all(
    () => env.wishbone.start(outboundTraffic(layout, items.outbound, count / 2)),
    ...env.hosts.map((host) => () => host.start(inboundTraffic(layout, items.inbound, count / 4))),
  );
}

async function toggleInterrupt(env: BridgeEnv): Promise<never> {
  const random = env.random.stream('interrupt');
  for (let asserted = true; ; asserted = !asserted) {
    await env.dut.pci_clk_i.cycles(random.int(1, 3000));
    env.interrupt(asserted);
  }
}

function rounds(items: Stimulus, setups: number, count: number): BridgeTest {
  return async (test, build) => {
    const env = await startBridge(test, build);
    allowMischief(env);
    test.sim.fork(() => toggleInterrupt(env));
    for (let round = 0; round < setups; round++) {
      await bothWays(env, await rearrange(env, items), items, count);
      await env.drain();
      await env.asOwner(INSPECTION);
    }
  };
}

/** 2,000 accesses of every kind under one setup. */
export const traffic = rounds(EVERYDAY, 1, 2000);
export const reconfiguration = rounds(EVERYDAY, 10, 80);
/** Frequent errors, while both sides read and clear the logs. */
export const errors = rounds(FAULTY, 5, 200);
/** Long bursts, mostly writes, which keep the FIFOs full. */
export const congestion = rounds(HEAVY, 3, 60);
/** Reads from all three requesters without a pause, some of them abandoned: the recipe for a livelock. */
export const polling = rounds(POLLING, 3, 200);
