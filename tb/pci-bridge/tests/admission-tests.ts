// When the bridge takes an access and when it retries it, at the edges that random traffic seldom meets.
import type { PciRequest } from 'tsuvm/pci';
import { CALM, PCI_PERIOD } from '../../../sequences/pci-bridge/conditions';
import { BRIDGE_SLOT, type Direction, fifoCapacity } from '../../../sequences/pci-bridge/parameters';
import { PLAIN_INBOUND, PLAIN_OUTBOUND } from '../../../sequences/pci-bridge/setup';
import { scramble } from '../../../sequences/pci-bridge/transfers';
import type { BridgeEnv, BridgeTest } from '../env';
import { DIRECTIONS, farEnd, startPlain, through } from './plain';

const PATIENCE_CLOCKS = 255;
/** More than it takes an access to cross the bridge and start on the far bus. */
const CROSSING_CLOCKS = 30;

/** Tries a write once, and says whether the bridge took it. */
async function offer(env: BridgeEnv, direction: Direction, words: number): Promise<boolean> {
  const data = scramble(words, words);
  if (direction === 'inbound') {
    const request = { command: 'memory-write', address: PLAIN_INBOUND, data, retryLimit: 0 } as const;
    return (await env.hosts[0].request(request)).status === 'ok';
  }
  const item = {
    address: PLAIN_OUTBOUND,
    write: true,
    noRetry: true,
    ...(words > 1 ? { burst: 'incrementing' as const, data } : { data: data[0] }),
  };
  return (await env.wishbone.start((seq) => seq.request(item))).status === 'ack';
}

/** A burst needs a quarter of the write FIFO, and a single write two entries. */
export const burstRoom: BridgeTest = async (test, build) => {
  // With so slow a Wishbone, no word leaves the inbound FIFO while the test fills it.
  const env = await startPlain(test, build, { clock: { period: 4 * PCI_PERIOD, phase: 1234 } });
  for (const direction of DIRECTIONS) {
    const capacity = fifoCapacity(
      env.parameters[direction === 'outbound' ? 'WBW_ADDR_LENGTH' : 'PCIW_ADDR_LENGTH'],
    );
    const quarter = (capacity + 1) / 4;
    for (const room of [quarter, quarter - 1, 2, 1]) {
      if (direction === 'outbound') env.pci.arbitrate({ deny: [BRIDGE_SLOT] });
      else env.wishboneSlave.setPolicy({ waits: 60 });
      // The far side takes the address at once, so only the words stay.
      test.expectTrue(await offer(env, direction, capacity - room), 'the first burst is taken');
      await env.pause(2);
      const words = room > 2 ? 2 : 1;
      test.expectEqual(
        await offer(env, direction, words),
        room === quarter || room === 2,
        `whether ${words} ${direction} words go into ${room} free entries`,
      );
      env.impose(CALM);
      await env.drain();
    }
  }
};

/** A write that a completion kept out gets its turn before the next fetch, but is not waited for for ever. */
export const fairness: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build, { clock: { period: PCI_PERIOD, phase: 1234 } });
  const read = { command: 'memory-read', address: PLAIN_INBOUND + 0x100 } as const;
  const leaveCompletion = async (): Promise<void> => {
    await env.hosts[0].request({ ...read, retryLimit: 0 });
    await env.drain();
  };
  const collect = async (): Promise<void> => {
    await env.hosts[0].request(read);
    await env.pause(2);
  };
  const expectFetchAfter = async (least: number, most: number, when: string): Promise<void> => {
    const from = test.sim.now;
    await test.sim.all(
      () => env.hosts[0].request({ ...read, retryLimit: 0 }),
      async () => {
        await env.dut.wb_clk_i.rising(env.dut.wbm_cyc_o);
        const clocks = (test.sim.now - from) / PCI_PERIOD;
        test.expectTrue(
          clocks >= least && clocks <= most,
          `${when}, a fetch began after ${clocks} clocks, not ${least} to ${most}`,
        );
      },
    );
    await env.drain();
    await collect();
  };

  await through(env, 'outbound', { offset: 0, write: true, data: [1] });
  await expectFetchAfter(0, CROSSING_CLOCKS, 'after a write that was taken');
  for (const returns of [false, true]) {
    await leaveCompletion();
    test.expectEqual(
      await offer(env, 'outbound', 1),
      false,
      'whether a write passes a completion of the other direction',
    );
    // The time for which the completion stays does not count.
    await env.dut.wb_clk_i.cycles(100);
    await collect();
    if (returns) {
      test.expectTrue(await offer(env, 'outbound', 1), 'the write is taken once the completion has gone');
      await expectFetchAfter(0, CROSSING_CLOCKS, 'after the write came back');
    } else {
      await expectFetchAfter(
        PATIENCE_CLOCKS - CROSSING_CLOCKS,
        PATIENCE_CLOCKS,
        'while a write is expected back',
      );
    }
  }

  await leaveCompletion();
  await through(env, 'inbound', { offset: 0, write: true, data: [0x600d] });
  await env.dut.wb_clk_i.cycles(CROSSING_CLOCKS);
  const { memory, base } = farEnd(env, 'inbound');
  test.expectEqual(
    [...(await memory.read(base, 1))],
    [0x600d],
    'a write behind a completion that nobody has collected',
  );
  await collect();
  await env.drain();
};

/** A completion is for the read that asked for it, and not for one that differs in any one respect. */
export const repeats: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build);
  const inbound = {
    command: 'memory-read',
    address: PLAIN_INBOUND,
    byteEnables: [0b0011],
    retryLimit: 0,
  } as const;
  const outbound = { address: PLAIN_OUTBOUND, write: false, select: 0b0011, noRetry: true };
  const onPci = async (change: Partial<PciRequest> = {}): Promise<boolean> =>
    (await env.hosts[0].request({ ...inbound, ...change })).status === 'ok';
  const onWishbone = async (change: Partial<typeof outbound> = {}): Promise<boolean> =>
    (await env.wishbone.start((seq) => seq.request({ ...outbound, ...change }))).status === 'ack';

  await onPci();
  await env.drain();
  const others: Partial<PciRequest>[] = [
    { byteEnables: [0b0111] },
    { address: PLAIN_INBOUND + 4 },
    { command: 'memory-read-line' },
  ];
  for (const change of others)
    test.expectEqual(
      await onPci(change),
      false,
      `whether a PCI read with another ${Object.keys(change)[0]} is served`,
    );
  test.expectTrue(await onPci(), 'the repeat on PCI is served');

  await onWishbone();
  await env.drain();
  for (const change of [{ select: 0b0001 }, { address: PLAIN_OUTBOUND + 4 }])
    test.expectEqual(
      await onWishbone(change),
      false,
      `whether a Wishbone read with another ${Object.keys(change)[0]} is served`,
    );
  test.expectTrue(await onWishbone(), 'the repeat on Wishbone is served');
  await env.drain();
};
