// The ends of an access that random traffic meets too seldom to rely on.
import type { PciTargetPlan } from 'tsuvm/pci';
import type { WishboneItem, WishboneResponse } from 'tsuvm/wishbone';
import { CALM } from '../../../sequences/pci-bridge/conditions';
import { BRIDGE_SLOT, type Direction } from '../../../sequences/pci-bridge/parameters';
import { Offset } from '../../../sequences/pci-bridge/register-offsets';
import { INSPECTION } from '../../../sequences/pci-bridge/register-traffic';
import { PLAIN_INBOUND, PLAIN_OUTBOUND, plainSetup } from '../../../sequences/pci-bridge/setup';
import { scramble } from '../../../sequences/pci-bridge/transfers';
import type { BridgeEnv, BridgeTest } from '../env';
import { DIRECTIONS, farEnd, softwareReset, startPlain, through } from './plain';

type Status = WishboneResponse['status'];

/** Each answer of a target, and how Wishbone then sees a configuration cycle and an interrupt acknowledge end. */
const ANSWERS: readonly [PciTargetPlan, config: Status, acknowledge: Status][] = [
  [{}, 'ack', 'ack'],
  [{ termination: 'retry' }, 'ack', 'ack'],
  [{ termination: 'disconnect-with-data' }, 'ack', 'ack'],
  [{ termination: 'target-abort' }, 'err', 'err'],
  [{ decode: 'none' }, 'ack', 'err'],
];

/** A HOST's configuration and interrupt acknowledge cycles, against every answer. */
export const generatedEndings: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build);
  const [, target] = env.targets;
  const base = env.parameters.WB_CONFIG_BASE;
  await env.registers.CNF_ADDR.write({ device: target.slot, register: 0x20 });
  target.supply(undefined);
  for (const [plan, config, acknowledge] of ANSWERS) {
    for (const [item, expected] of [
      [{ address: base + Offset.configData, write: true, data: test.random.word() }, config],
      [{ address: base + Offset.configData, write: false }, config],
      [{ address: base + Offset.interruptAcknowledge, write: false }, acknowledge],
    ] satisfies [WishboneItem, Status][]) {
      target.plan(plan);
      const { status } = await env.wishbone.start((seq) => seq.request(item));
      test.expectEqual(status, expected, `the end of a cycle answered by ${JSON.stringify(plan)}`);
    }
    await env.asOwner(INSPECTION);
  }
};

/** A prefetch that runs into an error is the reader's concern only if it asks for that word. */
export const prefetchErrors: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build);
  const good = 3;
  for (const direction of DIRECTIONS) {
    const { memory, base } = farEnd(env, direction);
    memory.forbid(base + 4 * good, 4);
    for (const length of [good - 1, good]) {
      const words = await through(env, direction, { offset: 0, write: false, data: scramble(0, length) });
      test.expectEqual(
        words,
        [...(await memory.read(base, length))],
        `the ${direction} words before the error`,
      );
    }
  }
  const data = scramble(0, good + 1);
  const burst = { burst: 'incrementing', address: PLAIN_OUTBOUND, write: false, data } as const;
  const outbound = await env.wishbone.start((seq) => seq.request(burst));
  const inbound = await env.hosts[0].request({
    command: 'memory-read-multiple',
    address: PLAIN_INBOUND,
    length: data.length,
  });
  test.expectEqual([outbound.status, inbound.status], ['err', 'target-abort'], 'the reads of the bad word');
  await env.drain();
  await env.asOwner(INSPECTION);
};

/** Leaves a write, a request or a completion in a direction of the bridge. */
async function leave(env: BridgeEnv, direction: Direction, what: string): Promise<void> {
  // Until the last prefetch has been dropped, at a word a clock, a read is not latched.
  await env.pause(Math.ceil(2 ** env.parameters.WBR_ADDR_LENGTH / 4));
  if (what !== 'completion') {
    env.pci.arbitrate({ deny: [BRIDGE_SLOT] });
    env.wishboneSlave.setPolicy({ waits: 60 });
  }
  if (what === 'write') await through(env, direction, { offset: 0, write: true, data: scramble(1, 5) });
  else if (direction === 'outbound')
    await env.wishbone.start((seq) => seq.send({ address: PLAIN_OUTBOUND, write: false, noRetry: true }));
  else await env.hosts[0].request({ command: 'memory-read-line', address: PLAIN_INBOUND, retryLimit: 0 });
  if (what === 'completion') await env.drain();
}

/** Either reset drops whatever a direction holds, so that the next read is of what the memory has by then. */
export const resetWhileHolding: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build);
  const resets = {
    async hardware() {
      await env.reset();
      await env.configure(plainSetup());
    },
    software: () => softwareReset(env),
  };
  for (const [kind, reset] of Object.entries(resets)) {
    for (const direction of DIRECTIONS) {
      for (const what of ['write', 'request', 'completion']) {
        await leave(env, direction, what);
        await reset();
        env.impose(CALM);
        const { memory, base } = farEnd(env, direction);
        const data = scramble(test.random.word(), 5);
        memory.write(base, data);
        const words = await through(env, direction, { offset: 0, write: false, data });
        test.expectEqual(words, data, `the ${direction} words after a ${kind} reset of a ${what}`);
        await env.drain();
      }
    }
  }
};
