// What the description of the Conmax and docs/crossbar.md give as figures. The expected values are written out
// here, so these tests hold the reference model to the specification too.
import { hex } from 'tsuvm';
import type { WishboneBeat, WishboneItem, WishboneMonitor } from 'tsuvm/wishbone';
import { indices } from '../../../sequences/crossbar/parameters';
import { sending } from '../../../sequences/crossbar/traffic';
import { type CrossbarEnv, startCrossbar } from '../env';
import { type CrossbarTest, PERIOD } from '../harness';

const ALL = indices(8);

function baseOf(slave: number): number {
  return slave * 2 ** 28;
}

/** Keeps a monitor's beats until they are taken with `splice(0)`. */
function record(monitor: WishboneMonitor): WishboneBeat[] {
  const beats: WishboneBeat[] = [];
  monitor.observed.connect((beat) => beats.push(beat));
  return beats;
}

/** The order in which a slave serves masters that all ask at one edge, for `times` bus cycles each. */
async function order(env: CrossbarEnv, slave: number, masters: number[], times = 1): Promise<number[]> {
  const beats = record(env.slaves[slave].monitor);
  const writes = (data: number): WishboneItem[] =>
    indices(times).map(() => ({ address: baseOf(slave), write: true, data }));
  await env.onMasters((master) => (masters.includes(master) ? sending(...writes(master)) : undefined));
  return beats.map(({ data }) => data);
}

export const addresses: CrossbarTest = async (test, build) => {
  const env = await startCrossbar(test, build);
  const seen = env.slaves.map(({ monitor }) => record(monitor));
  const takers = (): number[] => indices(16).filter((slave) => seen[slave].splice(0).length > 0);
  const slaveOf = [
    [0xb000_0000, 11],
    [0xbfff_ffff, 11],
    [0x8000_0000, 8],
    [0x8fff_ffff, 8],
    [0xf000_0000, 15],
    [0xf4ff_ffff, 15],
    [0xf600_0000, 15],
    [0xffff_ffff, 15],
  ];
  for (const master of env.masters) {
    for (const [address, slave] of slaveOf) {
      await master.read(address);
      test.expectEqual(takers(), [slave], `the slaves that saw ${hex(address)}`);
    }
  }
  await env.masters[0].write(0xf500_000c, 0x1234_5678);
  test.expectEqual(await env.registers.CFG3.read(), 0x5678, 'register 3');
  test.expectEqual(takers(), [], 'the slaves that saw the accesses to the registers');
};

export const roundRobin: CrossbarTest = async (test, build) => {
  const env = await startCrossbar(test, build);
  test.expectEqual(await order(env, 4, ALL), ALL, 'the order after reset');
  await order(env, 4, [6]);
  test.expectEqual(await order(env, 4, ALL), [6, 7, 0, 1, 2, 3, 4, 5], 'the order after master 6');
  test.expectEqual(await order(env, 4, [1, 5], 3), [5, 1, 5, 1, 5, 1], 'the turns of two busy masters');
  for (const last of ALL) {
    const searchedLast = (last + 7) % 8;
    for (const other of ALL.filter((master) => master !== searchedLast)) {
      await order(env, 4, [last]);
      const pair = [other, searchedLast];
      test.expectEqual(await order(env, 4, pair), pair, `the order after master ${last}`);
    }
  }
};

export const priorities: CrossbarTest = async (test, build) => {
  const env = await startCrossbar(test, build);
  const { registers } = env;
  await registers.CFG12.write(0x40f0);
  test.expectEqual(await order(env, 12, ALL), [2, 3, 7, 0, 1, 4, 5, 6], 'the order under 0x40F0');
  test.expectEqual(
    await order(env, 12, [0, 2, 3], 3),
    [2, 3, 2, 3, 2, 3, 0, 0, 0],
    'a low priority that starves',
  );

  // Master m has priority m mod 4, and slave s has PRIORITY_SELECT s.
  const twoLevels = [1, 3, 5, 7, 0, 2, 4, 6];
  for (const [slave, expected] of [ALL, twoLevels, [3, 7, 2, 6, 1, 5, 0, 4], twoLevels].entries()) {
    await registers[`CFG${slave}`].write(0xe4e4);
    test.expectEqual(await order(env, slave, ALL), expected, `the order with PRIORITY_SELECT ${slave}`);
  }
};

/** A slave with registered feedback takes two clocks for a single transfer and N + 1 for a burst. The grant adds one. */
export const burstTiming: CrossbarTest = async (test, build) => {
  const env = await startCrossbar(test, build);
  const beats = record(env.masters[0].monitor);
  const lastEdge = async (item: WishboneItem, beatsPerWait: number): Promise<number> => {
    let plans = 0;
    env.slaves[0].setPolicy(() => ({ waits: plans++ % beatsPerWait === 0 ? 1 : 0, answer: 'ack' }));
    // As in the description's figures, the master raises STB at edge 1.
    await env.dut.clk_i.rising();
    const firstEdge = test.sim.now;
    await env.masters[0].start(sending({ ...item, idle: 0 }));
    return 1 + (beats[beats.length - 1].time - firstEdge) / PERIOD;
  };
  const data = [1, 2, 3, 4];
  const constantWrite = { burst: 'constant', address: 0, write: true, data } as const;
  test.expectEqual(await lastEdge(constantWrite, 4), 6 + 1, 'the last edge of a constant write');
  const incrementingRead = { burst: 'incrementing', address: 0, write: false, data } as const;
  test.expectEqual(await lastEdge(incrementingRead, 4), 6 + 1, 'the last edge of an incrementing read');
  const longRead = { ...incrementingRead, data: indices(100) };
  test.expectEqual(await lastEdge(longRead, 100), 1 + 101 + 1, 'the last edge of 100 beats');
  const singles = { block: indices(100).map((word) => ({ address: 4 * word, write: false })) };
  test.expectEqual(await lastEdge(singles, 1), 1 + 200 + 1, 'the last edge of 100 single transfers');
};

/** Nothing pre-empts an owner, so no increment of a shared counter is lost. */
export const atomicity: CrossbarTest = async (test, build) => {
  const env = await startCrossbar(test, build);
  await env.registers.CFG0.write(test.random.word());
  await env.masters[0].write(0x40, 0);
  await env.onMasters(() => async (seq) => {
    for (let count = 0; count < 10; count++) {
      const { data } = await seq.request({ address: 0x40, write: false, keepCycle: true });
      await seq.send({ address: 0x40, write: true, data: data[0] + 1, idle: seq.random.int(0, 3) });
    }
  });
  test.expectEqual(await env.masters[0].read(0x40), 10 * env.masters.length, 'the counter');
};
