import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PciBit, PciRegister } from 'tsuvm/pci';
import { ComplianceBench } from '../../src/vip/pci/compliance/bench';
import { CHECKLIST } from '../../src/vip/pci/compliance/checklist';
import { runChecklist } from '../../src/vip/pci/compliance/engine';
import { markdownReport } from '../../src/vip/pci/compliance/report';
import agents from '../../tb/pci-agents/compliance';
import compliance from '../../tb/pci-bridge/commands/compliance';
import { runOnAgents } from './run-agents';

const root = join(__dirname, '../..');
const run = (devices, only) =>
  runChecklist(devices, { root, directory: join(root, 'tb/pci-agents') }, { seed: 1, only });

/** The agents with some controls replaced. `change` gets the sound ones, and the two agents. */
function faulty(change) {
  return {
    ...agents,
    name: 'faulty',
    attach(test, bus) {
      const sound = agents.attach(test, bus);
      const [initiator, target] = ['initiator', 'target'].map((name) =>
        test.children.find((child) => child.name === name),
      );
      return { ...sound, ...change({ sound, initiator, target, test }) };
    },
  };
}

const requesting =
  (extra) =>
  ({ sound }) => ({ initiate: (transfer) => sound.initiate({ ...transfer, ...extra }) });

/** A header whose reads lack some Status bits, or in which some Command bits cannot be cleared. */
const header =
  ({ hidden = 0, stuck = 0 }) =>
  ({ test }) => {
    const host = () => test.children.find((child) => child instanceof ComplianceBench).host;
    const at = (offset, bits) => (offset === PciRegister.commandStatus ? bits : 0);
    return {
      header: {
        read: async (offset) => ((await host().readConfig(0, offset)) & ~at(offset, hidden)) >>> 0,
        write: (offset, value) => host().writeConfig(0, offset, value | at(offset, stuck)),
      },
    };
  };

describe('PCI compliance: the checklist', () => {
  it("has the checklist's number of items in each scenario", () => {
    assert.deepEqual(
      CHECKLIST.map(({ items }) => items.length),
      [
        37, 56, 28, 28, 72, 36, 38, 42, 9, 14, 11, 5, 6, 5, 2, 2, 3, 4, 3, 5, 2, 2, 6, 2, 4, 4, 5, 22, 13, 2,
        6,
      ],
    );
  });

  it("numbers items as the checklist's tables do", () => {
    const titles = new Map(CHECKLIST.flatMap(({ items }) => items.map(({ id, title }) => [id, title])));
    assert.match(titles.get('1.1#20'), /^io-read that no target claims/);
    assert.match(titles.get('1.2#7'), /^memory-read aborted by a medium target sets/);
    assert.match(titles.get('1.5#62'), /memory-read-line aborted by a slow target is not repeated/);
    assert.match(titles.get('1.6#25'), /memory-read-multiple retried by a fast/);
    assert.match(titles.get('1.8#22'), /^dual-address 4-word memory-read .* every other clock/);
    assert.match(titles.get('1.10#12'), /memory-read-line brings PERR#/);
  });
});

describe('PCI compliance: initiators', () => {
  for (const [id, fault, change, message] of [
    [
      '1.1#1',
      'does nothing',
      () => ({ initiate: async () => [] }),
      /did not see memory-write.*no transaction/,
    ],
    ['1.1#1', 'writes no bytes', requesting({ byteEnables: 0 }), /the data in the target's memory/],
    ['1.1#1', 'breaks a protocol rule', requesting({ waits: 9 }), /MP23/],
    ['1.1#1', 'has no way to initiate', () => ({ initiate: undefined }), /has no initiate function/],
    ['1.1#2', 'hangs', ({ test }) => ({ initiate: () => test.sim.event().wait() }), /had not ended after/],
    [
      '1.1#9',
      'hides a master abort',
      header({ hidden: PciBit.receivedMasterAbort }),
      /receivedMasterAbort is clear/,
    ],
    [
      '1.2#1',
      'hides a target abort',
      header({ hidden: PciBit.receivedTargetAbort }),
      /receivedTargetAbort is clear/,
    ],
    [
      '1.2#2',
      'repeats an aborted write',
      ({ sound }) => ({
        initiate: (transfer) => sound.initiate(transfer).then(() => sound.initiate(transfer)),
      }),
      /the number of transactions/,
    ],
    ['1.3#1', 'gives up on a retry', requesting({ retryLimit: 0 }), /did not see memory-write repeated/],
    [
      '1.7#1',
      'does not resume a burst',
      requesting({ resume: false }),
      /the words that the device put on the bus/,
    ],
    ['1.8#2', 'does not burst', requesting({ length: 1 }), /did not see 4-word memory-read with TRDY# waits/],
    ['1.9#1', 'hides PERR#', header({ hidden: PciBit.masterDataParity }), /masterDataParity is clear/],
    [
      '1.9#3',
      'hides odd parity',
      header({ hidden: PciBit.detectedParityError }),
      /detectedParityError is clear/,
    ],
    ['1.11#1', 'ignores its latency timer', requesting({ latencyTimer: 255 }), /after 4 words/],
    ['1.11#9', 'yields within a line', requesting({ cacheLine: 2 }), /after 2 words/],
    ['1.12#1', 'ignores LOCK#', requesting({ lock: undefined }), /during the host's lock/],
    ['1.12#3', 'keeps LOCK#', requesting({ lock: 'hold' }), /LOCK# is still asserted/],
    ['1.14#4', 'ignores Bus Master', header({ stuck: PciBit.busMaster }), /while Bus Master was clear/],
  ]) {
    it(`fails ${id} on a device that ${fault}`, async () => {
      const [{ status, reason }] = await run([faulty(change)], [id]);
      assert.equal(status, 'failed');
      assert.match(reason, message);
    });
  }

  it('fails an item that fails on any build, and passes one that applies to only some', async () => {
    const idle = {
      ...faulty(() => ({ initiate: async () => [] })),
      features: { initiator: { commands: ['io-write'] } },
    };
    const results = await run([agents, idle], ['1.1#1', '1.1#11']);
    assert.deepEqual(
      results.map(({ status, reason }) => [status, reason.split(':')[0]]),
      [
        ['passed', 'agents'],
        ['failed', 'faulty'],
      ],
    );
  });

  it('names the missing feature of an item that does not apply', async () => {
    const plain = {
      ...agents,
      features: { initiator: { commands: ['memory-read', 'memory-write', 'io-write'], bursts: ['memory'] } },
    };
    const results = await run([plain], ['1.1#12', '1.6#9', '1.8#13', '1.12#1']);
    assert.ok(results.every(({ status }) => status === 'not-applicable'));
    assert.deepEqual(
      results.map(({ reason }) => reason.replace('agents: the device does not ', '')),
      ['initiate io-read', 'initiate io bursts', 'initiate dual address cycles', 'drive LOCK#'],
    );
  });

  for (const [body, message] of [
    [(bench) => bench.expectTrue(true, ''), /did not look for its scenario/],
    [(bench) => bench.sawThat('an idle bus', true), /checked nothing/],
  ]) {
    it(`refuses a pass to an item that ${message.source}`, async () => {
      const { failure } = await runOnAgents(async (test) => {
        await test
          .create(ComplianceBench, 'compliance', { test, device: agents })
          .perform({ id: 'x', run: async (bench) => body(bench) });
      });
      assert.match(failure.message, message);
    });
  }
});

describe('PCI compliance: the command', () => {
  let output;
  let printed;
  const read = (name) => readFileSync(join(output, name), 'utf8');

  async function command(...args) {
    const { log } = console;
    printed = '';
    console.log = (line) => (printed += `${line}\n`);
    try {
      return await compliance([...args, '--output', output], { root });
    } finally {
      console.log = log;
    }
  }

  function deviceFile(name, source) {
    writeFileSync(join(output, name), source);
    return join(output, name);
  }
  const agentsWith = (features) =>
    `export default { ...require(${JSON.stringify(join(root, 'tb/pci-agents/compliance'))}).default, features: ${features} };`;

  beforeEach(() => (output = mkdtempSync(join(tmpdir(), 'compliance-'))));
  afterEach(() => rmSync(output, { recursive: true }));

  it('passes all 387 initiator items on the agents', async () => {
    const scenarios = CHECKLIST.map(({ id }) => id).filter((id) => id.startsWith('1.'));
    assert.equal(await command('--device', 'Agents', '--item', scenarios.join()), 0);
    const { items } = JSON.parse(read('results.json'));
    assert.equal(
      items.filter(({ status, reason }) => status === 'passed' && reason.includes('saw')).length,
      387,
    );
    assert.match(printed, /All scenarios +387 +0 +0/);
    assert.match(read('report.md'), /\| 1\.2#7 \| memory-read aborted .* \| passed \| .*target-abort/);
  });

  it('writes format 1, and waves of one item', async () => {
    assert.equal(await command('--device', 'agents', '--item', '1.2#7', '--seed', '0x10', '--waves'), 0);
    const shapeOf = ({ builds, items, ...rest }) => ({
      ...rest,
      builds: builds.map((build) => [build.name, Object.keys(build)]),
      items: items.map((item) => ({ ...item, reason: typeof item.reason })),
    });
    const fixture = JSON.parse(readFileSync(join(__dirname, 'fixtures/compliance-format-1.json'), 'utf8'));
    assert.deepEqual(shapeOf(JSON.parse(read('results.json'))), shapeOf(fixture));
    assert.ok(statSync(join(output, 'agents.fst')).size > 0);
  });

  it("goes on after a failure in a user's device, and says how to replay it", async () => {
    assert.equal(
      await command('--device', 'test/pci/fixtures/deaf-device.ts', '--item', '1.1#1,1.1#2,1.1#3'),
      1,
    );
    assert.deepEqual(
      JSON.parse(read('results.json')).items.map(({ status }) => status),
      ['passed', 'failed', 'passed'],
    );
    assert.match(printed, /the data that the device read/);
    assert.match(printed, /--device test\/pci\/fixtures\/deaf-device\.ts --item '1\.1#2' --seed 1 --waves/);
    assert.match(read('report.md'), /## Failed: 1\.1#2/);
  });

  it('fails when no item applies, and reads a file with a BOM and CRLF', async () => {
    const file = deviceFile('empty.ts', `\ufeff\r\n${agentsWith('{}')}\r\n`);
    assert.equal(await command('--device', file), 1);
    assert.match(printed, /No item applies/);
  });

  it('refuses bad input, and keeps the last results', async () => {
    writeFileSync(join(output, 'results.json'), '{}');
    for (const [args, message] of [
      [['--device', 'toaster'], /no device toaster; name bridge, agents or a \.ts file/],
      [['--device', 'absent.ts'], /no device file .*absent\.ts/],
      [['--device', deviceFile('broken.ts', 'export default {')], /cannot load .*broken\.ts/],
      [['--device', deviceFile('bare.ts', 'export const x = 1;')], /as its default/],
      [
        ['--device', deviceFile('typo.ts', agentsWith('{ target: { ioBAR: 1 } }'))],
        /Unrecognized key: "ioBAR"/,
      ],
      [
        ['--device', deviceFile('verb.ts', agentsWith("{ initiator: { commands: ['read'] } }"))],
        /commands\[0\]/,
      ],
      [['--item', '1.2#99'], /no item or scenario "1\.2#99"/],
      [['--item', ','], /--item needs/],
      [['--seed', '-1'], /the seed must be a whole number/],
      [['--waves'], /--waves needs --item/],
    ]) {
      await assert.rejects(command(...args), { name: 'InputError', message });
    }
    assert.ok(existsSync(join(output, 'results.json')));
  });

  it("keeps a device's text as text in the report", () => {
    const items = [{ id: '1.1#1', title: 'a', status: 'not-applicable', reason: '<b>x</b> | y\nz' }];
    assert.ok(markdownReport({ devices: [], seed: 1, items }).includes('| \\<b\\>x\\</b\\> \\| y<br>z |'));
  });
});
