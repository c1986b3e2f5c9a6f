// The periods that docs/pci-bridge.md gives in clocks, held to the clock. The scoreboard allows each some slack.
import type { PciTransaction } from 'tsuvm/pci';
import { CALM, PCI_PERIOD } from '../../../sequences/pci-bridge/conditions';
import { BRIDGE_SLOT, type Direction } from '../../../sequences/pci-bridge/parameters';
import { imageOffsets, Offset } from '../../../sequences/pci-bridge/register-offsets';
import { registerWrite } from '../../../sequences/pci-bridge/register-traffic';
import { PLAIN_ON_PCI, PLAIN_OUTBOUND } from '../../../sequences/pci-bridge/setup';
import { scramble } from '../../../sequences/pci-bridge/transfers';
import type { BridgeEnv, BridgeTest } from '../env';
import { RELEASE_CLOCKS } from '../reset-checker';
import { attempt, CROSSING_CLOCKS, DIRECTIONS, IN_STEP, PATIENCE_CLOCKS, startPlain, through } from './plain';

const DECODE_CLOCKS = 4;
const SETTINGS_CLOCKS = 8;

/** The least delay with which a trial succeeds. It must fail with `from`. */
async function threshold(
  env: BridgeEnv,
  from: number,
  trial: (delay: number) => Promise<boolean>,
): Promise<number> {
  let delay = from;
  while (delay < from + 2 * CROSSING_CLOCKS && !(await trial(delay))) delay++;
  env.expectTrue(
    delay > from && delay < from + 2 * CROSSING_CLOCKS,
    'the outcome does not depend on the delay',
  );
  return delay;
}

/** A completion is kept for exactly DISCARD_CLOCKS after the first clock on which it could be collected. */
export const discardTimer: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build, { clock: IN_STEP });
  const isServedAfter = async (direction: Direction, clocks: number): Promise<boolean> => {
    await attempt(env, direction, 'read');
    await env.dut.pci_clk_i.cycles(clocks);
    const served = await attempt(env, direction, 'read');
    if (!served) {
      await env.drain();
      while (!(await attempt(env, direction, 'read')));
    }
    await env.pause(3);
    return served;
  };
  // Slow answers put the release well after the bus has recovered from the retry.
  env.wishboneSlave.setPolicy({ waits: 2 });
  env.targets[0].supply(() => ({ initialWaits: 8 }));
  for (const direction of DIRECTIONS) {
    await isServedAfter(direction, 4);
    const release = await threshold(env, 4, (clocks) => isServedAfter(direction, clocks));
    for (const late of [0, 1]) {
      const clocks = env.parameters.DISCARD_CLOCKS + late;
      test.expectEqual(
        await isServedAfter(direction, release + clocks),
        late === 0,
        `whether an ${direction} completion is there ${clocks} clocks after its release`,
      );
    }
  }
};

/** A fetch waits for a refused write for exactly 255 clocks, and for a write that was taken not at all. */
export const patienceTimer: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build, { clock: IN_STEP });
  const { dut, sim } = env;
  const clocksUntil = async (event: () => Promise<unknown>): Promise<number> => {
    const from = sim.now;
    await event();
    return Math.round((sim.now - from) / PCI_PERIOD);
  };
  const fetchDelay = async (meanwhile: () => Promise<unknown> = async () => {}): Promise<number> => {
    const [, delay] = await sim.all(
      () => attempt(env, 'inbound', 'read'),
      () => clocksUntil(() => dut.wb_clk_i.rising(dut.wbm_cyc_o)),
      meanwhile,
    );
    await env.drain();
    await attempt(env, 'inbound', 'read');
    await env.pause(3);
    return delay;
  };
  const keepWriteOut = async (): Promise<void> => {
    await attempt(env, 'inbound', 'read');
    await env.drain();
    await attempt(env, 'outbound', 'write');
    await attempt(env, 'inbound', 'read');
  };

  const completionGone = await threshold(env, 0, async (clocks) => {
    await keepWriteOut();
    await dut.wb_clk_i.cycles(clocks + 1);
    const taken = await attempt(env, 'outbound', 'write');
    if (!taken) await through(env, 'outbound', { offset: 0, write: true, data: [0] });
    await env.drain();
    return taken;
  });
  await keepWriteOut();
  // A write that is offered after one clock reaches the port a clock later, and a fetch takes one to raise CYC.
  test.expectEqual((await fetchDelay()) - completionGone - 3, PATIENCE_CLOCKS, 'the wait for a write');

  // The bridge's writes must not keep the reader off PCI.
  const forReader = { park: env.hosts[0].slot, deny: [BRIDGE_SLOT] };
  env.pci.arbitrate(forReader);
  await env.pause();
  const usual = await fetchDelay();
  for (let clocks = 1; clocks < usual; clocks++) {
    const delay = await fetchDelay(async () => {
      await dut.wb_clk_i.cycles(clocks);
      await attempt(env, 'outbound', 'write');
      await env.pause();
      env.pci.arbitrate({});
    });
    test.expectEqual(delay, usual, `the clocks until a fetch, with a write after ${clocks}`);
    env.pci.arbitrate(forReader);
    await env.pause();
  }
};

/** The initiator keeps FRAME# for as long as its latency timer says, and waits four clocks for DEVSEL#. */
export const initiatorTimers: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build);
  const seen: PciTransaction[] = [];
  env.pci.observed.connect((transaction) => transaction.initiator === BRIDGE_SLOT && seen.push(transaction));
  const firstOf = async (words: number): Promise<PciTransaction> => {
    seen.length = 0;
    await through(env, 'outbound', { offset: 0, write: true, data: scramble(words, words) });
    await env.drain();
    return seen[0];
  };

  // GNT# is gone by the address phase, or a clock after it.
  for (const [granted, removal] of (['one-clock', 'after-frame'] as const).entries()) {
    env.pci.arbitrate({ removal });
    for (const timer of [0, 1, 2, 3, 4, 9]) {
      await env.asOwner([registerWrite(Offset.timers, timer << 8)]);
      const { phases } = await firstOf(12);
      test.expectEqual(
        phases.length,
        Math.max(timer, granted + 1),
        `the words within a latency timer of ${timer}`,
      );
    }
  }

  env.impose(CALM);
  for (const decode of ['subtractive', 'none'] as const) {
    env.targets[0].supply(() => ({ decode }));
    for (const words of [1, 2]) {
      const { termination, clocks } = await firstOf(words);
      // A master abort shows only on the idle clock after it.
      const last = DECODE_CLOCKS + words - (decode === 'none' ? 0 : 1);
      test.expectEqual(
        { termination, clocks },
        { termination: decode === 'none' ? 'master-abort' : 'completed', clocks: last },
        `a write of ${words} words with DEVSEL# ${decode}`,
      );
    }
  }
};

/** However closely two register writes follow each other, the Wishbone side has the second as soon as is promised. */
export const settingsCrossing: BridgeTest = async (test, build) => {
  const { translation } = imageOffsets('outbound', 1);
  const env = await startPlain(test, build, { clock: { period: 3 * PCI_PERIOD, phase: 1234 } });
  for (let gap = 0; gap < 16; gap++) {
    const target = PLAIN_ON_PCI + 2 ** 20 * (gap + 1);
    await env.asOwner([registerWrite(translation, PLAIN_ON_PCI)]);
    if (gap > 0) await env.dut.pci_clk_i.cycles(gap);
    await env.asOwner([registerWrite(translation, target)]);
    if (!env.parameters.HOST) {
      await env.dut.pci_clk_i.cycles(SETTINGS_CLOCKS);
      await env.dut.wb_clk_i.cycles(SETTINGS_CLOCKS - 1);
    }
    const data = test.random.word();
    await env.wishbone.start((seq) => seq.send({ address: PLAIN_OUTBOUND, write: true, data, idle: 0 }));
    await env.drain();
    test.expectEqual(
      [...(await env.targets[0].memory.read(target, 1))],
      [data],
      'the word at the new translation',
    );
  }
};

/** A HOST serves an access that waits for the end of its reset from the very clock on which that ends. */
export const firstAccess: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build, { clock: IN_STEP });
  const { dut, sim } = env;
  const readTime = async (): Promise<number> => {
    const from = sim.now;
    const item = { address: env.parameters.WB_CONFIG_BASE, write: false, idle: 0 };
    await env.wishbone.start((seq) => seq.request(item));
    return (sim.now - from) / PCI_PERIOD;
  };
  await dut.wb_clk_i.rising();
  const usual = await readTime();
  // Whatever a register write had come to, the reset leaves nothing of it.
  for (let clocks = 2; clocks <= usual + 4; clocks++) {
    await env.pause();
    await sim.all(
      () => env.asOwner([registerWrite(Offset.timers, 8)]),
      async () => {
        await dut.wb_clk_i.cycles(clocks);
        dut.reset_i.value = 1;
        await dut.wb_clk_i.cycles(3);
      },
    );
    dut.reset_i.value = 0;
    test.expectEqual(
      await readTime(),
      usual + RELEASE_CLOCKS,
      `the clocks of the first read, after a reset ${clocks} clocks into a write`,
    );
  }
  await env.pause();
};
