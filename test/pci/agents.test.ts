import assert from 'node:assert/strict';
import {
  PciBit,
  PciBus,
  pciCovergroup,
  PciInitiator,
  pciPins,
  PciRegister,
  PciTarget,
  randomPciPlans,
} from 'tsuvm/pci';
import bench from '../../tb/pci-agents/bench';
import { AgentsEnv, RAM, RAM2, startAgents } from '../../tb/pci-agents/env';
import { runOnAgents } from './run-agents';

const WRITE = { command: 'memory-write', address: RAM, data: [1, 2] };

async function passes(test, options) {
  const outcome = await runOnAgents(test, options);
  assert.equal(outcome.status, 'passed', outcome.failure?.message);
  return outcome;
}

async function failure(body, pins) {
  const outcome = await runOnAgents(async (test) => body(await startAgents(test, pins), test));
  assert.equal(outcome.status, 'failed');
  return outcome.failure.message;
}

describe('PCI agents on Verilator', function () {
  this.timeout(300_000);

  for (const [name, test] of Object.entries(bench.tests)) {
    const inSmokeSuite = test.suites === undefined || 'smoke' in test.suites;
    if (inSmokeSuite && !name.startsWith('random')) it(name, () => passes(test));
  }

  it('runs the same random traffic, clock for clock, through every kind of pin', async () => {
    const digests = new Set();
    for (const pins of ['split-low', 'split-high', 'inout']) {
      digests.add((await passes(bench.tests[`random-${pins}`])).digest);
    }
    assert.equal(digests.size, 1);
  });

  it('runs ahead through retries and disconnects', () =>
    passes(async (test) => {
      const { host, ram } = await startAgents(test);
      ram.supply(randomPciPlans({ retry: 0.4, disconnect: 0.4, within: 2 }));
      let attempts = 0;
      host.completions.connect(({ result }) => (attempts += result.attempts));
      const times = new Set();
      await host.start(async (seq) => {
        for (let count = 0; count < 300; count++) {
          await seq.send(WRITE);
          times.add(seq.sim.now);
        }
      });
      test.expectEqual(times.size, 1, 'the number of times at which the sequence ran');
      test.expectTrue(attempts > 500, `only ${attempts} transactions`);
    }));

  it('fails on a violation, with the rule and the clocks', async () => {
    const message = await failure(({ host }) => host.request({ ...WRITE, waits: 8 }));
    assert.match(message, /^env\.pci: PCI rule MP23 .* broken by host: .*\n +time +AD +C\/BE#/);
  });

  it('fails when an expected violation does not happen', async () => {
    const message = await failure(({ bus, host }) => bus.expecting(['MP29'], () => host.request(WRITE)));
    assert.match(message, /MP29 was expected, and nobody broke it/);
  });

  it('excuses only the slot named, and only inside the scope', async () => {
    const spoilt = { ...WRITE, badParity: 0 };
    const others = await failure(({ bus, host }) =>
      bus.expecting([{ rule: 'MP29', slot: 2 }], () => host.request(spoilt)),
    );
    assert.match(others, /MP29 .* broken by host/);
    const later = await failure(async ({ bus, host, host2 }) => {
      await bus.expecting(['MP29'], () => host.request(spoilt));
      await host2.request(spoilt);
    });
    assert.match(later, /MP29 .* broken by host2/);
  });

  for (const pins of ['split-low', 'inout']) {
    it(`reports two targets at one address, through ${pins} pins`, async () => {
      const message = await failure(async ({ host, deviceTarget }) => {
        await host.writeConfig(deviceTarget.slot, PciRegister.bar0, RAM);
        await host.read(RAM);
      }, pins);
      assert.match(message, /contention .*device and ram drive AD/);
    });
  }

  it('holds a design to repeating a retried access, unless it is excused', async () => {
    const dropRetry = async ({ bus, ram, device }, excused) => {
      ram.plan({ termination: 'retry' });
      await device.request({ ...WRITE, retryLimit: 0 });
      if (excused) bus.forgetRetries(device.slot);
      await device.read(RAM);
    };
    assert.match(await failure((env) => dropRetry(env, false)), /MP19 .* came back as memory-read/);
    await passes(async (test) => dropRetry(await startAgents(test), true));
  });

  it('fails a helper whose request does not complete', async () => {
    assert.match(
      await failure(({ host }) => host.read(RAM2)),
      /memory-read at 0x00300000 ended in master-abort/,
    );
  });

  it('fails a test that never reset the bus', async () => {
    const { failure } = await runOnAgents(async (test) => {
      test.create(AgentsEnv, 'env', { dut: test.dut });
      test.dut.rst_n.value = 1;
      test.sim.clock(test.dut.clk, '30ns');
      await test.dut.clk.cycles(5);
    });
    assert.match(failure.message, /RST# was never asserted/);
  });

  it('watches through passive agents, and covers what they see', () =>
    passes(async (test) => {
      const env = await startAgents(test);
      const { bus } = env;
      const watcher = test.create(PciTarget, 'watcher', { bus, slot: 3 });
      const listener = test.create(PciInitiator, 'listener', { bus, slot: 2 });
      const group = pciCovergroup('ram', { commands: ['memory-read', 'memory-write'], decodes: ['medium'] });
      const cover = test.cover(group);
      watcher.observed.connect((transaction) => cover.sample(transaction));
      const heard = [];
      listener.observed.connect(({ command }) => heard.push(command));
      await env.record(() => env.host.request(WRITE));
      test.expectEqual(cover.percent('commandByDecode'), 50);
      await env.record(() => env.host2.read(RAM));
      test.expectEqual([cover.percent('commandByDecode'), heard], [100, ['memory-read']]);
      assert.deepEqual([watcher.active, listener.active], [false, false]);
      assert.throws(() => watcher.plan({}), /watcher is passive/);
    }));

  it('claims what nobody else does, and decodes an expansion ROM', () =>
    passes(async (test) => {
      const { dut } = test;
      const bus = test.create(PciBus, 'pci', { clock: dut.clk, pins: pciPins.bus(dut, 'pci') });
      const host = test.create(PciInitiator, 'host', { bus, slot: 1, pins: pciPins.initiator(dut, 'host') });
      const target = (name, slot, memoryId, options) =>
        test.create(PciTarget, name, { bus, slot, memoryId, pins: pciPins.target(dut, name), ...options });
      target('ram', 3, 4, { subtractive: true });
      target('ram2', 4, 7, { romSize: 2048, decode: 'slow', command: PciBit.memory });
      target('device_target', 0, 10, {});
      test.sim.clock(dut.clk, '30ns');
      await dut.clk.cycles(2);
      dut.rst_n.value = 1;
      const claims = [];
      bus.observed.connect((t) => t.command === 'memory-read' && claims.push(`${t.target} ${t.decode}`));
      await host.read(0x800);
      await host.writeConfig(4, PciRegister.rom, 0x801);
      await host.read(0x800);
      await host.read(0x1000);
      test.expectEqual(claims, ['3 subtractive', '4 slow', '3 subtractive']);
    }));

  it('logs each transaction on a line', async () => {
    const lines = [];
    await passes(
      async (test) => {
        const { host } = await startAgents(test);
        await host.writeBytes(RAM + 3, Uint8Array.of(0x44, 0x55));
      },
      { onTransaction: (line) => lines.push(line.replace(/^.*?: /, '')) },
    );
    assert.deepEqual(lines, ['#1 host -> ram memory-write 0x00200000 [44------ ------55] medium, completed']);
  });
});
