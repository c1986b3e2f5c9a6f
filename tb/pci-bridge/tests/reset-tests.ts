import { rand } from 'tsuvm';
import { inboundTraffic, toPci } from '../../../sequences/pci-bridge/inbound-traffic';
import { outboundTraffic, toWishbone } from '../../../sequences/pci-bridge/outbound-traffic';
import { Offset, SOFTWARE_RESET } from '../../../sequences/pci-bridge/register-offsets';
import { INSPECTION, registerRead, registerWrite } from '../../../sequences/pci-bridge/register-traffic';
import type { Layout } from '../../../sequences/pci-bridge/setup';
import { type BridgeEnv, type BridgeTest, startBridge } from '../env';
import { startPlain } from './plain';
import { allowMischief, bothWays, EVERYDAY, rearrange, stimulus } from './random-tests';

/** A reset clears the bus master bit, after which a configuration cycle would be retried for ever. */
const NO_GENERATED_CYCLES = stimulus({ registers: 10, oddities: 0 }, 0.03);

const moment = rand.item({
  /** Picoseconds into the traffic, so that a hardware reset falls between the edges of both clocks. */
  after: rand.int(1, 6_000_000),
  /** Clocks for which the reset lasts. */
  length: rand.int(2, 12),
});

/** Resets the bridge in the middle of traffic. Afterwards nothing of that traffic may come out. */
export const hardwareReset: BridgeTest = async (test, build) => {
  const env = await startBridge(test, build);
  allowMischief(env);
  for (const { after, length } of test.random.items(moment, 12)) {
    const layout = await rearrange(env, EVERYDAY);
    await test.sim.all(
      () => bothWays(env, layout, NO_GENERATED_CYCLES, 24),
      async () => {
        await test.sim.timer(`${after}ps`);
        await env.reset(length);
      },
    );
    await env.drain();
    await env.asOwner([registerRead(Offset.command), registerRead(Offset.timers)]);
  }
  await bothWays(env, await rearrange(env, EVERYDAY), EVERYDAY, 100);
  await env.drain();
  await env.asOwner(INSPECTION);
};

/** The owning side tries a few accesses, none of which may be accepted or latched. */
async function knock(env: BridgeEnv, layout: Layout): Promise<void> {
  if (env.parameters.HOST) {
    return env.wishbone.start(async function knock(seq) {
      for (const item of seq.random.items(EVERYDAY.outbound, 3)) {
        if (!('cycle' in item)) continue;
        for (const access of toWishbone(item, layout)) await seq.send({ ...access, noRetry: true });
      }
    });
  }
  return env.hosts[0].start(async function knock(seq) {
    for (const item of seq.random.items(EVERYDAY.inbound, 3)) {
      const request = 'place' in item && toPci(item, layout);
      if (request) await seq.send({ ...request, retryLimit: 0 });
    }
  });
}

/** Sets and clears ICR's software reset under traffic. The setup must survive, and the traffic go on. */
export const softwareReset: BridgeTest = async (test, build) => {
  const env = await startBridge(test, build);
  const { HOST } = env.parameters;
  allowMischief(env);
  for (let round = 0; round < 3; round++) {
    const layout = await rearrange(env, EVERYDAY);
    const outbound = (count: number): Promise<void> =>
      env.wishbone.start(outboundTraffic(layout, EVERYDAY.outbound, count));
    const inbound = (host: number, count: number): Promise<void> =>
      env.hosts[host].start(inboundTraffic(layout, EVERYDAY.inbound, count));
    for (const { length } of test.random.items(moment, 8)) {
      await test.sim.all(
        () => (HOST ? inbound(0, 10) : outbound(10)),
        () => inbound(1, 4),
        // The owner's agent does one thing at a time, so it must leave off its traffic to work the reset.
        async () => {
          await (HOST ? outbound(5) : inbound(0, 5));
          const enables = env.registers.ICR.fields.enables.mirror;
          await env.asOwner([registerWrite(Offset.interruptControl, SOFTWARE_RESET + enables)]);
          await env.dut.wb_clk_i.cycles(length);
          if (length % 2 === 1) await knock(env, layout);
          await env.asOwner([
            registerRead(Offset.interruptControl),
            registerWrite(Offset.interruptControl, enables),
          ]);
        },
      );
    }
    await bothWays(env, layout, EVERYDAY, 40);
    await env.drain();
    await env.asOwner(INSPECTION);
  }
};

/** A reset takes back the interrupt and ENUM#, and neither shows again for even a clock when it ends. */
export const resetWhileSignalling: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build);
  const { dut } = env;
  const { HOST, HOT_SWAP } = env.parameters;
  const signalled = (): number[] => [(HOST ? dut.wb_int_o : dut.inta_o).value, dut.enum_o.value];
  env.interrupt(true);
  dut.handle_i.value = 1;
  await dut.pci_clk_i.cycles(HOT_SWAP ? env.parameters.DEBOUNCE_CLOCKS : 1);
  await env.pause(2);
  test.expectEqual(signalled(), [1, HOT_SWAP], 'the interrupt and ENUM#');
  env.interrupt(false);
  dut.handle_i.value = 0;
  await dut.pci_clk_i.rising();
  await test.sim.first(
    () => env.reset(),
    async () => {
      for (await dut.pci_clk_i.rising(); ; await dut.pci_clk_i.rising())
        test.expectEqual(signalled(), [0, 0], 'the interrupt and ENUM# from the reset on');
    },
  );
};
