// Scenarios 2.3, 2.7, 2.8 and 2.10: how a target reports bad parity.
import { isPciWrite, type PciCommand } from '../commands';
import { ENABLED, PciBit, PciRegister } from '../config-space';
import { pciConfigAddress } from '../initiator';
import type { PciRequest, PciTransaction } from '../types';
import { type ComplianceBench, DEVICE_SLOT, LINE_WORDS } from './bench';
import { type ComplianceScenario, scenario } from './item';
import {
  barOf,
  clocksOf,
  exchange,
  having,
  IO,
  MEMORY,
  nameOf,
  type Need,
  someWords,
  targetItem,
} from './target-access';
import { SPECIAL_CYCLES } from './target-decoding';

const SERR = having('serr', 'SERR# pin');
const CLEAR_STATUS = 0xffff_0000;

/** Sends a request with bad parity, and gives the transaction that had it. */
async function spoil(bench: ComplianceBench, request: PciRequest): Promise<PciTransaction> {
  const { host, bus } = bench;
  // Only the device is to answer with SERR#.
  for (const { slot } of [bench.ram, bench.ram2]) await host.writeConfig(slot, PciRegister.commandStatus, 0);
  await bench.writeHeader(PciRegister.commandStatus, CLEAR_STATUS | ENABLED | PciBit.specialCycles);
  await bench.expectStatus('detectedParityError', false);
  await bench.expectStatus('signalledSystemError', false);
  const retryLimit = request.badParity === 'address' ? 0 : undefined;
  const { status, transactions } = await bus.expecting([{ rule: 'MP29', slot: host.slot }], () =>
    exchange(bench, { ...request, retryLimit }),
  );
  // A target that has begun a delayed transaction waits for it to come back.
  if (status === 'retry-limit') await host.request({ ...request, badParity: undefined });
  await bench.expectStatus('detectedParityError', true);
  return bench.saw(
    `a ${nameOf(request)} with bad parity`,
    (seen) =>
      transactions.includes(seen) &&
      (seen.badAddressParity || seen.phases.some(({ badParity }) => badParity)),
  );
}

function serrClocks({ events }: ComplianceBench, { startTime }: PciTransaction): number {
  return events.filter(
    (event) => event.kind === 'serr' && event.slot === DEVICE_SLOT && event.time > startTime,
  ).length;
}

async function expectSerr(bench: ComplianceBench, request: PciRequest): Promise<void> {
  const transaction = await spoil(bench, request);
  bench.expectTrue(serrClocks(bench, transaction) > 0, `the device gave no SERR# for the ${nameOf(request)}`);
  await bench.expectStatus('signalledSystemError', true);
}

async function expectPerr(bench: ComplianceBench, request: PciRequest): Promise<void> {
  const transaction = await spoil(bench, request);
  const { clock } = transaction.phases.find(({ badParity }) => badParity) ?? transaction.phases[0];
  const { perr, perrOwner } = clocksOf(bench, transaction)[clock + 2];
  bench.expectTrue(perr && perrOwner === DEVICE_SLOT, `the device gave no PERR# for the ${nameOf(request)}`);
  bench.expectEqual(serrClocks(bench, transaction), 0, 'the clocks of SERR# for a data error');
}

const SPECIAL: PciRequest = { command: 'special-cycle', address: 0, data: [1] };

export const SPECIAL_PARITY = scenario('2.3', 'Parity of special cycles', [
  targetItem([SERR], 'bad address parity in a special cycle gives SERR#', (bench) =>
    expectSerr(bench, { ...SPECIAL, badParity: 'address' }),
  ),
  targetItem([SERR, SPECIAL_CYCLES], 'bad parity in the message gives SERR#', (bench) =>
    expectSerr(bench, { ...SPECIAL, badParity: 0 }),
  ),
  targetItem([SERR], 'SERR# lasts a whole clock, and then ends', async (bench) => {
    const transaction = await spoil(bench, { ...SPECIAL, badParity: 'address' });
    bench.expectTrue(serrClocks(bench, transaction) >= 1, 'no clock edge saw SERR#');
    await bench.quiet();
    bench.expectTrue(!bench.clocks[bench.clocks.length - 1].serr, 'SERR# is still asserted');
  }),
]);

function parityScenario(
  [id, space]: [id: string, space: string],
  needs: readonly Need[],
  commands: readonly PciCommand[],
  addressOf: (bench: ComplianceBench) => number,
): ComplianceScenario {
  const requests = (bench: ComplianceBench): PciRequest[] =>
    commands.map((command) => {
      const words = command === 'memory-write-invalidate' ? LINE_WORDS : 1;
      return {
        command,
        address: addressOf(bench),
        ...(isPciWrite(command) && { data: someWords(bench, words) }),
      };
    });
  return scenario(id, `Parity of ${space} cycles`, [
    targetItem(
      [...needs, SERR],
      `bad address parity gives SERR# for each ${space} command`,
      async (bench) => {
        for (const request of requests(bench)) await expectSerr(bench, { ...request, badParity: 'address' });
      },
    ),
    targetItem(needs, `bad data parity gives PERR# for each ${space} write`, async (bench) => {
      for (const request of requests(bench))
        if (request.data) await expectPerr(bench, { ...request, badParity: 0 });
    }),
  ]);
}

export const IO_PARITY = parityScenario(
  ['2.7', 'I/O'],
  [IO],
  ['io-write', 'io-read'],
  (bench) => barOf(bench, 'io').base,
);

export const CONFIG_PARITY = parityScenario(
  ['2.8', 'configuration'],
  [],
  ['config-write', 'config-read'],
  () => pciConfigAddress(DEVICE_SLOT, PciRegister.interrupt),
);

export const MEMORY_PARITY = parityScenario(
  ['2.10', 'memory'],
  [MEMORY],
  ['memory-write', 'memory-write-invalidate', 'memory-read', 'memory-read-line', 'memory-read-multiple'],
  (bench) => barOf(bench, 'memory').base,
);
