import type { Test } from 'tsuvm';
import { enumeratePci, PciBit, pciConfigAddress, pciPattern, PciRegister } from 'tsuvm/pci';
import type { PciRequest, PciStatus, PciTargetPlan, PciTransaction } from 'tsuvm/pci';
import { DEVICE, type Ports, RAM, RAM2, RAM_IO, startAgents } from './env';

const WRITE: PciRequest = { command: 'memory-write', address: RAM, data: [1, 2, 3, 4] };
const READ: PciRequest = { command: 'memory-read', address: RAM, length: 4 };

const outline = (seen: PciTransaction[]): string[] => seen.map((t) => `${t.phases.length} ${t.termination}`);

export async function pairs(test: Test<Ports>): Promise<void> {
  const { host } = await startAgents(test);
  for (let length = 1; length <= 19; length++) {
    for (let offset = 0; offset < 10; offset++) {
      const bytes = pciPattern('rotate-left', 0xf92e_1d47_a038_b712n, length);
      await host.writeBytes(RAM + offset, bytes);
      test.expectEqual(
        await host.readBytes(RAM + offset, length),
        bytes,
        `${length} bytes at offset ${offset}`,
      );
    }
  }
  await host.writeBytes(RAM_IO + 3, Uint8Array.of(0x44, 0x55), 'io-write');
  test.expectEqual([...(await host.readBytes(RAM_IO + 3, 2, 'io-read'))], [0x44, 0x55]);
}

export async function enumeration(test: Test<Ports>): Promise<void> {
  const { host, ram } = await startAgents(test);
  const found = await enumeratePci(host, { memoryBase: 0x8000_0000 });
  test.expectEqual(
    found.map(({ device, deviceId, bars }) => [
      device,
      deviceId,
      ...bars.flatMap((bar) => [bar.index, bar.size, bar.base]),
    ]),
    [
      [0, 3, 0, 128, 0x8000_1000, 1, 128, 0x1000],
      [3, 1, 0, 4096, 0x8000_0000, 1, 128, 0x1080],
      [4, 2, 0, 128, 0x8000_1080, 2, 128, 0x1100],
    ],
  );
  for (const { base, space } of found.flatMap(({ bars }) => bars))
    await host.write(base, [base], `${space}-write`);
  test.expectEqual([...(await ram.memory.read(0x8000_0000, 1))], [0x8000_0000]);
  test.expectEqual((await host.request(READ)).status, 'master-abort', 'the answer at the old address');
}

export async function terminations(test: Test<Ports>): Promise<void> {
  const env = await startAgents(test);
  const retry: PciTargetPlan = { termination: 'retry' };
  const withData: PciTargetPlan = { termination: 'disconnect-with-data', terminateAt: 1 };
  const cases: [PciTargetPlan[], Partial<PciRequest>, PciStatus, string[]][] = [
    [[retry, retry], {}, 'ok', ['0 retry', '0 retry', '4 completed']],
    [[retry, retry], { retryLimit: 1 }, 'retry-limit', ['0 retry', '0 retry']],
    [[retry], { retryLimit: 0 }, 'retry-limit', ['0 retry']],
    [[withData], {}, 'ok', ['2 disconnect-with-data', '2 completed']],
    [[withData], { resume: false }, 'disconnected', ['2 disconnect-with-data']],
    [
      [{ termination: 'disconnect-without-data', terminateAt: 3 }],
      {},
      'ok',
      ['3 disconnect-without-data', '1 completed'],
    ],
    [[{ termination: 'target-abort', terminateAt: 2 }], {}, 'target-abort', ['2 target-abort']],
    [[{ decode: 'none' }], {}, 'master-abort', ['0 master-abort']],
    [[], { address: RAM + 4088 }, 'master-abort', ['2 disconnect-with-data', '0 master-abort']],
  ];
  for (const request of [WRITE, READ]) {
    for (const [plans, options, status, expected] of cases) {
      env.ram.plan(...plans);
      const seen = await env.record(async () => {
        const result = await env.host.request({ ...request, ...options });
        test.expectEqual([result.status, result.attempts], [status, expected.length]);
      });
      test.expectEqual(outline(seen), expected);
    }
  }

  env.ram.plan(retry);
  const [first, second] = await env.record(() => env.host.request({ ...WRITE, retryInterval: 40 }));
  test.expectTrue(
    second.startTime - first.endTime > 42 * 30_000,
    'the repeat came before the retry interval',
  );
  env.ram.memory.forbid(RAM + 8, 4);
  test.expectEqual(await env.host.request(WRITE), { status: 'target-abort', data: [1, 2], attempts: 1 });
}

export async function timing(test: Test<Ports>): Promise<void> {
  const env = await startAgents(test);
  const clocksOf = async (request: PciRequest, plan: PciTargetPlan): Promise<number[]> => {
    env.ram.plan(plan);
    return (await env.record(() => env.host.request(request)))[0].phases.map(({ clock }) => clock);
  };
  for (const [index, decode] of (['fast', 'medium', 'slow', 'subtractive'] as const).entries()) {
    test.expectEqual(
      (await clocksOf(WRITE, { decode }))[0],
      index + 1,
      `the first clock of a ${decode} write`,
    );
    test.expectEqual(
      (await clocksOf(READ, { decode }))[0],
      Math.max(2, index + 1),
      `the first clock of a ${decode} read`,
    );
  }
  test.expectEqual(await clocksOf(READ, { initialWaits: 14, waits: [0, 7, 1] }), [16, 17, 25, 27]);
  test.expectEqual(await clocksOf({ ...WRITE, waits: [7, 0, 2, 1] }, {}), [8, 9, 12, 14]);
  await env.bus.expecting(['TP26', 'data-latency'], () => clocksOf(READ, { initialWaits: 15, waits: 8 }));
  await env.bus.expecting([{ rule: 'MP23', slot: env.host.slot }], () =>
    clocksOf({ ...WRITE, waits: 8 }, {}),
  );

  const chain = await env.record(() =>
    env.host.start(async (seq) => {
      for (const request of [WRITE, WRITE, READ, WRITE]) await seq.send({ ...request, backToBack: true });
    }),
  );
  test.expectEqual(
    chain.map(({ backToBack }) => backToBack),
    [false, true, true, false],
  );
}

export async function latencyTimer(test: Test<Ports>): Promise<void> {
  const env = await startAgents(test);
  const data = [1, 2, 3, 4, 5, 6, 7, 8];
  const lengths = async (request: Partial<PciRequest>, initiator = env.host): Promise<number[]> =>
    (await env.record(() => initiator.request({ ...WRITE, data, ...request }))).map(
      ({ phases }) => phases.length,
    );
  test.expectEqual(await lengths({ latencyTimer: 0 }), [8], 'the bursts while GNT# stays');
  env.bus.arbitrate({ removal: 'after-frame' });
  test.expectEqual(await lengths({}), [8], 'the bursts without a timer');
  test.expectEqual(await lengths({ latencyTimer: 4 }), [3, 3, 2]);
  test.expectEqual(await lengths({ latencyTimer: 0, command: 'memory-write-invalidate' }), [4, 4]);
  await env.host.writeConfig(0, PciRegister.timing, 4 << 8);
  test.expectEqual(await lengths({}, env.device), [3, 3, 2], "the bursts under the device's own register");
}

export async function otherCommands(test: Test<Ports>): Promise<void> {
  const env = await startAgents(test);
  const { host, ram, ram2 } = env;
  test.expectEqual(await host.read(0, 1, 'interrupt-acknowledge'), [0x2a]);
  ram2.setInterruptVector(7);
  test.expectEqual(await host.read(0, 1, 'interrupt-acknowledge'), [7]);

  await host.writeConfig(ram.slot, PciRegister.commandStatus, PciBit.memory | PciBit.specialCycles);
  await host.write(0, [0x1234_0002], 'special-cycle');
  test.expectEqual([await ram.lastMessage(), await ram2.lastMessage()], [0x1234_0002, 0]);

  await host.write(0x05_0811, [5, 6], 'config-write');
  test.expectEqual([...(await ram2.type1.read(0x05_0810, 2))], [5, 6], 'the words of a Type 1 burst');
  await host.write(pciConfigAddress(ram.slot, 0x80), [7, 8], 'config-write');
  test.expectEqual(await ram.peekConfig(0x84), 8);

  const high = { ...WRITE, address: RAM2, addressHigh: 1 };
  const [dual] = await env.record(() => host.request(high));
  test.expectEqual([dual.addressHigh, dual.target, dual.phases.length], [1, ram2.slot, 4]);
  test.expectEqual((await host.request({ ...high, addressHigh: 2 })).status, 'master-abort');
  test.expectEqual((await host.request({ ...WRITE, address: RAM2 })).status, 'master-abort');

  const levels: number[] = [];
  env.bus.events.connect((event) => event.kind === 'interrupt' && levels.push(event.asserted));
  ram.interrupt(0b0101);
  await host.read(DEVICE);
  await host.writeConfig(ram.slot, 0x40, 0);
  await test.dut.clk.cycles(3);
  test.expectEqual(levels, [0b0101, 0]);
}
