// When the bridge takes an access and when it retries it, at the edges that random traffic seldom meets.
import type { PciRequest } from 'tsuvm/pci';
import type { WishboneAccess } from 'tsuvm/wishbone';
import { CALM, PCI_PERIOD } from '../../../sequences/pci-bridge/conditions';
import { BRIDGE_SLOT, type Direction, fifoCapacity } from '../../../sequences/pci-bridge/parameters';
import { Offset } from '../../../sequences/pci-bridge/register-offsets';
import { PLAIN_INBOUND, PLAIN_OUTBOUND } from '../../../sequences/pci-bridge/setup';
import type { BridgeEnv, BridgeTest } from '../env';
import {
  attempt,
  CROSSING_CLOCKS,
  DIRECTIONS,
  farEnd,
  IN_STEP,
  opposite,
  PATIENCE_CLOCKS,
  softwareReset,
  startPlain,
  through,
} from './plain';

/** With so slow a Wishbone, no word leaves the inbound FIFO while a test fills it. */
const SLOW_WISHBONE = { period: 4 * PCI_PERIOD, phase: 1234 };

/** Keeps a direction's accesses from finishing on the far bus, for most of what the no-response timer allows. */
function stall(env: BridgeEnv, direction: Direction): void {
  if (direction === 'outbound') env.pci.arbitrate({ deny: [BRIDGE_SLOT] });
  else env.wishboneSlave.setPolicy({ waits: 60 });
}

/** A burst needs a quarter of the write FIFO, and a single write or a read two entries. */
export const burstRoom: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build, { clock: SLOW_WISHBONE });
  for (const direction of DIRECTIONS) {
    const capacity = fifoCapacity(
      env.parameters[direction === 'outbound' ? 'WBW_ADDR_LENGTH' : 'PCIW_ADDR_LENGTH'],
    );
    const quarter = (capacity + 1) / 4;
    for (const room of [quarter, quarter - 1, 2, 1]) {
      stall(env, direction);
      // The far side takes the address at once, so only the words stay.
      test.expectTrue(await attempt(env, direction, 'write', capacity - room), 'the first burst is taken');
      await env.pause(2);
      const words = room > 2 ? 2 : 1;
      test.expectEqual(
        await attempt(env, direction, 'write', words),
        room === quarter || room === 2,
        `whether ${words} ${direction} words go into ${room} free entries`,
      );
      env.impose(CALM);
      await env.drain();
    }
    for (const room of [2, 1]) {
      stall(env, direction);
      await attempt(env, direction, 'write', capacity - room);
      await env.pause(2);
      await attempt(env, direction, 'read');
      env.impose(CALM);
      await env.drain();
      const served = await attempt(env, direction, 'read');
      test.expectEqual(served, room === 2, `whether an ${direction} read goes into ${room} free entries`);
      while (!served && !(await attempt(env, direction, 'read')));
      await env.pause(3);
    }
  }
};

/** A write that a completion kept out gets its turn before the next fetch, but is not waited for for ever. */
export const fairness: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build, { clock: IN_STEP });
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
  for (const next of ['nothing', 'the write', 'a software reset']) {
    await leaveCompletion();
    test.expectEqual(
      await attempt(env, 'outbound', 'write'),
      false,
      'whether a write passes a completion of the other direction',
    );
    // The time for which the completion stays does not count.
    await env.dut.wb_clk_i.cycles(100);
    await collect();
    if (next === 'the write')
      test.expectTrue(
        await attempt(env, 'outbound', 'write'),
        'the write is taken once the completion has gone',
      );
    if (next === 'a software reset') await softwareReset(env);
    const most = next === 'nothing' ? PATIENCE_CLOCKS : CROSSING_CLOCKS;
    await expectFetchAfter(most - CROSSING_CLOCKS, most, `with ${next} after a refused write`);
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

/** A completion keeps the other direction's writes out from the end of its fetch, and waits for the last of those before. */
export const crossTraffic: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build, { clock: IN_STEP });
  const collect = async (direction: Direction): Promise<void> => {
    env.impose(CALM);
    await env.drain();
    test.expectTrue(await attempt(env, direction, 'read'), `the ${direction} completion is delivered`);
    await env.pause(8);
  };

  // PCI has room for only one of them, so it is Wishbone that fetches meanwhile.
  env.wishboneSlave.setPolicy({ waits: 10 });
  await attempt(env, 'inbound', 'read');
  for (let word = 0; word < 4; word++) {
    await env.dut.wb_clk_i.rising(env.dut.wbm_ack_o);
    test.expectTrue(
      await attempt(env, 'outbound', 'write'),
      `a write is taken after word ${word} of a fetch`,
    );
  }
  await collect('inbound');

  for (const direction of DIRECTIONS) {
    const writer = opposite(direction);
    for (const alsoReads of [false, true]) {
      stall(env, writer);
      await attempt(env, writer, 'write');
      if (alsoReads) await attempt(env, writer, 'read');
      await attempt(env, direction, 'read');
      await env.dut.pci_clk_i.cycles(CROSSING_CLOCKS);
      test.expectEqual(
        await attempt(env, direction, 'read'),
        false,
        `whether an ${direction} completion passes one word`,
      );
      for (const nth of [1, 2])
        test.expectTrue(
          await attempt(env, direction, 'write'),
          `${direction} write ${nth} is taken while the completion waits`,
        );
      await collect(direction);
      if (alsoReads) await collect(writer);
    }

    // Its own direction's writes go on behind a completion, and do not end its hold.
    await attempt(env, direction, 'read');
    await env.drain();
    stall(env, direction);
    await attempt(env, direction, 'write', 2);
    await env.pause();
    test.expectEqual(
      await attempt(env, writer, 'write'),
      false,
      `whether a write passes an ${direction} completion`,
    );
    await collect(direction);
    test.expectTrue(await attempt(env, writer, 'write'), 'the write is taken once the completion has gone');
    await env.drain();
  }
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
  const onWishbone = async (change: Partial<WishboneAccess> = {}): Promise<boolean> =>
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

  await env.registers.CNF_ADDR.write({ device: env.targets[0].slot, register: 0x20 });
  const configWrite = { address: env.parameters.WB_CONFIG_BASE + Offset.configData, write: true, data: 1 };
  await onWishbone(configWrite);
  await env.drain();
  for (const change of [{ write: false }, { data: 2 }])
    test.expectEqual(
      await onWishbone({ ...configWrite, ...change }),
      false,
      `whether a configuration cycle with another ${Object.keys(change)[0]} is served`,
    );
  test.expectTrue(await onWishbone(configWrite), 'the repeat of a configuration write is served');
  await env.drain();
};
