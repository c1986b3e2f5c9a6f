import type { Memory, Test } from 'tsuvm';
import { CALM, type WishboneClock } from '../../../sequences/pci-bridge/conditions';
import type { Direction } from '../../../sequences/pci-bridge/parameters';
import {
  PLAIN_INBOUND,
  PLAIN_ON_PCI,
  PLAIN_ON_WISHBONE,
  PLAIN_OUTBOUND,
  plainSetup,
  type Setup,
} from '../../../sequences/pci-bridge/setup';
import type { Build } from '../builds';
import { type BridgeEnv, type Ports, startBridge } from '../env';

export const DIRECTIONS = ['outbound', 'inbound'] as const;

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
