import type { Memory, Test } from 'tsuvm';
import { CALM, PCI_PERIOD, type WishboneClock } from '../../../sequences/pci-bridge/conditions';
import type { Direction } from '../../../sequences/pci-bridge/parameters';
import { Offset, SOFTWARE_RESET } from '../../../sequences/pci-bridge/register-offsets';
import { registerWrite } from '../../../sequences/pci-bridge/register-traffic';
import {
  PLAIN_INBOUND,
  PLAIN_ON_PCI,
  PLAIN_ON_WISHBONE,
  PLAIN_OUTBOUND,
  plainSetup,
  type Setup,
} from '../../../sequences/pci-bridge/setup';
import { scramble } from '../../../sequences/pci-bridge/transfers';
import type { Build } from '../builds';
import { type BridgeEnv, type Ports, startBridge } from '../env';

export const DIRECTIONS = ['outbound', 'inbound'] as const;
/** For tests that count clocks across the bridge. */
export const IN_STEP: WishboneClock = { period: PCI_PERIOD, phase: 1234 };
/** More than it takes an access to cross the bridge and start on the far bus. */
export const CROSSING_CLOCKS = 30;
/** For which a fetch waits for a write that was refused. */
export const PATIENCE_CLOCKS = 255;

export function opposite(direction: Direction): Direction {
  return direction === 'outbound' ? 'inbound' : 'outbound';
}

/** A bridge with one image each way, among agents that answer at once. */
export async function startPlain(
  test: Test<Ports>,
  build: Build,
  { setup = plainSetup(), clock }: { setup?: Setup; clock?: WishboneClock } = {},
): Promise<BridgeEnv> {
  const env = await startBridge(test, build, clock);
  await env.configure(setup);
  env.impose(CALM);
  return env;
}

export async function softwareReset(env: BridgeEnv): Promise<void> {
  await env.asOwner([registerWrite(Offset.interruptControl, SOFTWARE_RESET)]);
  await env.pause();
  await env.asOwner([registerWrite(Offset.interruptControl, 0)]);
  await env.pause(2);
}

/** The memory that a direction's plain image leads to, and where in it. */
export function farEnd(env: BridgeEnv, direction: Direction): { memory: Memory; base: number } {
  return direction === 'outbound'
    ? { memory: env.targets[0].memory, base: PLAIN_ON_PCI }
    : { memory: env.wishboneMemory, base: PLAIN_ON_WISHBONE };
}

export interface Burst {
  /** In bytes from the start of the plain image. */
  readonly offset: number;
  readonly write: boolean;
  /** For a read only the number of words matters. */
  readonly data: readonly number[];
  readonly enables?: readonly number[];
}

/** Sends a burst through the plain image of a direction, and gives the words of a read. */
export async function through(
  env: BridgeEnv,
  direction: Direction,
  burst: Burst,
): Promise<readonly number[]> {
  const { offset, write, data, enables } = burst;
  if (direction === 'outbound') {
    const item = {
      burst: 'incrementing',
      address: PLAIN_OUTBOUND + offset,
      write,
      data,
      select: enables,
    } as const;
    const response = await env.wishbone.start((seq) => seq.request(item), { name: 'burst' });
    env.expectEqual(response.status, 'ack', 'the end of a Wishbone burst');
    return response.data;
  }
  const result = await env.hosts[0].request({
    address: PLAIN_INBOUND + offset,
    byteEnables: enables,
    ...(write ? { command: 'memory-write', data } : { command: 'memory-read-multiple', length: data.length }),
  });
  env.expectEqual(result.status, 'ok', 'the end of a PCI burst');
  return result.data;
}

/** Tries an access at the start of a plain image once, and says whether the bridge took it. */
export async function attempt(
  env: BridgeEnv,
  direction: Direction,
  kind: 'read' | 'write',
  words = 1,
): Promise<boolean> {
  const [write, data] = [kind === 'write', scramble(words, words)];
  if (direction === 'inbound') {
    const request = { command: `memory-${kind}`, address: PLAIN_INBOUND, retryLimit: 0 } as const;
    const result = await env.hosts[0].request({ ...request, ...(write ? { data } : { length: words }) });
    return result.status === 'ok';
  }
  const item = {
    address: PLAIN_OUTBOUND,
    write,
    noRetry: true,
    ...(words > 1 ? { burst: 'incrementing' as const, data } : { data: data[0] }),
  };
  return (await env.wishbone.start((seq) => seq.request(item))).status === 'ack';
}
