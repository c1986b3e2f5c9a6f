import type { Test } from 'tsuvm';
import { PciBit, pciConfigAddress, PciRegister, randomPciPlans } from 'tsuvm/pci';
import type { PciArbiterSettings, PciInitiator, PciRequest, PciTarget } from 'tsuvm/pci';
import { type Aim, traffic } from '../../sequences/pci-agents/traffic';
import { DEVICE, PIN_STYLES, type PinStyle, type Ports, RAM, RAM2, RAM_IO, startAgents } from './env';

const WRITE: PciRequest = { command: 'memory-write', address: RAM, data: [1, 2, 3] };
const READ: PciRequest = { command: 'memory-read', address: RAM, length: 3 };

const AIMS: readonly Aim[] = [
  { memory: RAM, io: RAM_IO, config: pciConfigAddress(3, 0x80) },
  { memory: RAM2, high: 1, io: 0x2000, config: pciConfigAddress(4, 0x80) },
  { memory: DEVICE, io: 0x3000, config: pciConfigAddress(0, 0x80) },
];

/** Three initiators and three targets at once, under an arbiter that keeps changing its ways. */
export function randomTraffic(pins: PinStyle) {
  return async (test: Test<Ports>): Promise<void> => {
    const env = await startAgents(test, pins);
    const { random } = test;
    for (const target of [env.ram, env.ram2, env.deviceTarget]) {
      target.supply(randomPciPlans({ abort: 0.05 }));
      env.bus.declare(target.slot, { parityResponse: true });
    }
    for (let round = 0; round < 6; round++) {
      env.bus.arbitrate({
        scheme: random.pick(['fixed', 'rotating']),
        park: random.pick(['none', 'last', 0, 1]),
        grantDelay: random.pick([0, 0, 5]),
        removal: random.pick(['on-demand', 'on-demand', 'after-frame', 'one-clock', 'two-clocks']),
      });
      await test.sim.all(
        () => env.host.start(traffic(AIMS, 60)),
        () => env.host2.start(traffic(AIMS, 60)),
        () => env.device.start(traffic(AIMS.slice(0, 2), 60)),
      );
    }
  };
}

/** Locked pairs and plain traffic at once, with resets that fall anywhere in them. */
export async function randomResets(test: Test<Ports>): Promise<void> {
  const env = await startAgents(test, test.random.pick(PIN_STYLES));
  for (const target of [env.ram, env.ram2, env.deviceTarget]) target.supply(randomPciPlans());
  const locking = (initiator: PciInitiator) => async (): Promise<void> => {
    for (let count = 0; count < 40; count++) {
      const { status } = await initiator.request({ ...READ, lock: 'hold' });
      // Not a write: a reset between the two takes the lock away, and a lock must begin with a read.
      if (status === 'ok') await initiator.request({ ...READ, lock: 'release' });
    }
  };
  const resets = test.sim.fork(async () => {
    for (;;) {
      await test.dut.clk.cycles(test.random.int(1, 300));
      await env.reset();
    }
  });
  await test.sim.all(locking(env.host), locking(env.device), () => env.host2.start(traffic(AIMS, 200)));
  resets.cancel();
}

export async function parity(test: Test<Ports>): Promise<void> {
  const env = await startAgents(test, test.random.pick(PIN_STYLES));
  const { bus, host, device, ram, deviceTarget } = env;
  const takeStatus = async (target: PciTarget): Promise<number> => {
    const value = await host.readConfig(target.slot, PciRegister.commandStatus);
    await host.writeConfig(target.slot, PciRegister.commandStatus, value);
    return (value & 0xf900_0000) >>> 0;
  };
  const flags = async (body: () => Promise<unknown>): Promise<string> => {
    const [{ phases, badAddressParity, serr }] = await env.record(body);
    const words = phases.map(({ badParity, perr }) => `${badParity ? 'b' : '-'}${perr ? 'p' : '-'}`);
    return [badAddressParity ? 'b' : '-', ...words, serr ? 's' : '-'].join(' ');
  };

  await bus.expecting(['MP29'], async () => {
    test.expectEqual(await flags(() => host.request({ ...WRITE, badParity: 1 })), '- -- bp -- -');
  });
  test.expectEqual(await takeStatus(ram), PciBit.detectedParityError);

  ram.plan({ fault: 'bad-parity', faultAt: 2 });
  test.expectEqual(await bus.expecting(['TP32'], () => flags(() => device.request(READ))), '- -- -- bp -');
  test.expectEqual(await takeStatus(deviceTarget), PciBit.detectedParityError + PciBit.masterDataParity);

  ram.plan({ fault: 'perr' });
  test.expectEqual(await flags(() => device.request(WRITE)), '- -p -- -- -');
  test.expectEqual(await takeStatus(deviceTarget), PciBit.masterDataParity);

  ram.plan({ fault: 'serr', faultAt: 2 });
  test.expectEqual(await flags(() => host.request(WRITE)), '- -- -- -- s');
  test.expectEqual(await takeStatus(ram), PciBit.signalledSystemError);

  const endWaiver = bus.waive('MP29', { slot: host.slot, reason: 'the address parity is spoilt on purpose' });
  test.expectEqual(await flags(() => host.request({ ...WRITE, badParity: 'address' })), 'b -- -- -- s');
  endWaiver();
  test.expectEqual(await takeStatus(deviceTarget), PciBit.detectedParityError + PciBit.signalledSystemError);
  test.expectEqual(await takeStatus(deviceTarget), 0, 'the status once cleared');
}

export async function lock(test: Test<Ports>): Promise<void> {
  const env = await startAgents(test);
  const { host, host2 } = env;
  await host.request({ ...READ, lock: 'hold' });
  test.expectEqual((await host2.request({ ...WRITE, retryLimit: 2 })).status, 'retry-limit');
  await host2.write(DEVICE, [1]);
  const seen = await env.record(() =>
    test.sim.all(
      () => host2.request({ ...READ, lock: 'release' }),
      () => host.request({ ...WRITE, idle: 30, lock: 'release' }),
    ),
  );
  const turns = seen.map(({ initiator, locked, termination }) => `${initiator} ${locked} ${termination}`);
  test.expectEqual(turns, ['1 true completed', '2 true completed'], 'the turns of two that want the lock');

  for (const termination of ['retry', 'target-abort'] as const) {
    env.ram.plan({ termination });
    await host.request({ ...READ, lock: 'hold', retryLimit: 0 });
    test.expectEqual((await host2.request({ ...READ, lock: 'release', retryLimit: 0 })).status, 'ok');
  }
}

export async function arbitration(test: Test<Ports>): Promise<void> {
  const env = await startAgents(test);
  const order = async (settings: PciArbiterSettings): Promise<string> => {
    env.bus.arbitrate(settings);
    const senders = [env.device, env.host, env.host2].map(
      (initiator) => () =>
        initiator.start(async (seq) => {
          for (let count = 0; count < 3; count++) await seq.send({ ...WRITE, latencyTimer: 64 });
        }),
    );
    return (await env.record(() => test.sim.all(...senders))).map(({ initiator }) => initiator).join('');
  };
  test.expectEqual(await order({ scheme: 'fixed' }), '000111222');
  test.expectEqual(await order({ scheme: 'rotating' }), '012012012');

  const clocksToStart = async (settings: PciArbiterSettings): Promise<number> => {
    env.bus.arbitrate(settings);
    await test.dut.clk.cycles(12);
    const asked = test.sim.now;
    const [{ startTime }] = await env.record(() => env.host.request(WRITE));
    return (startTime - asked) / 30_000;
  };
  test.expectEqual(await clocksToStart({ park: env.host.slot }), 2);
  test.expectEqual(await clocksToStart({ park: 'last' }), 2);
  test.expectEqual(await clocksToStart({}), 4);
  test.expectEqual(await clocksToStart({ grantDelay: 9 }), 13);

  env.bus.arbitrate({ deny: [env.host.slot] });
  const denied = test.sim.fork(() => env.host.request(WRITE));
  test.expectEqual(await env.record(() => test.dut.clk.cycles(40)), [], 'the transactions without a grant');
  env.bus.arbitrate({});
  test.expectEqual((await denied.join())?.status, 'ok');
}

export async function reset(test: Test<Ports>): Promise<void> {
  const env = await startAgents(test);
  await env.host.writeConfig(env.ram.slot, PciRegister.interrupt, 9);
  const [{ termination }] = await env.record(async () => {
    const burst = test.sim.fork(() => env.host.request({ ...READ, length: 64 }));
    await test.dut.clk.cycles(test.random.int(8, 20));
    await env.reset();
    test.expectEqual((await burst.join())?.status, 'reset');
  });
  test.expectEqual(termination, 'reset');
  test.expectEqual(
    await env.host.readConfig(env.ram.slot, PciRegister.interrupt),
    0x100,
    'a register after reset',
  );
}
