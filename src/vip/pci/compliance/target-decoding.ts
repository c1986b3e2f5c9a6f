// Scenarios 2.1, 2.2 and 2.4 to 2.6: what a target claims and what it leaves alone.
import { ENABLED, PciBit, PciRegister } from '../config-space';
import { pciConfigAddress } from '../initiator';
import type { PciRequest, PciTransaction } from '../types';
import { type ComplianceBench, DEVICE_SLOT } from './bench';
import { scenario } from './item';
import {
  barOf,
  byteMask,
  clocksOf,
  completed,
  exchange,
  expectContents,
  expectIgnored,
} from './target-access';
import {
  expectStopHeld,
  having,
  IO,
  MEMORY,
  merge,
  required,
  sawClaim,
  targetItem,
  writeAndRead,
} from './target-access';

const INTERRUPT = having('interrupt', 'interrupt');
export const SPECIAL_CYCLES = having('specialCycles', 'use of special cycles');
const TYPE1 = having('type1Address', 'Type 1 configuration');
const NO_DEVICE = 20;

/** Sets the cause of the interrupt, and gives INTA# once it has had time to follow. */
async function interruptLevel(bench: ComplianceBench, asserted: boolean): Promise<boolean> {
  await required(bench, bench.device.interrupt?.bind(bench.device), 'the control interrupt')(asserted);
  await bench.quiet();
  return (bench.clocks[bench.clocks.length - 1].interrupts & 1) === 1;
}

const interruptEdges = ({ events }: ComplianceBench): number[] =>
  events.flatMap((event) => (event.kind === 'interrupt' ? [event.asserted & 1] : []));

export const INTERRUPTS = scenario('2.1', 'Interrupts', [
  targetItem([INTERRUPT], 'the device asserts INTA# when it has a cause', async (bench) => {
    bench.expectTrue(!(await interruptLevel(bench, false)), 'INTA# is asserted without a cause');
    bench.expectTrue(await interruptLevel(bench, true), 'INTA# is not asserted');
    bench.sawThat('INTA# being asserted', interruptEdges(bench).includes(1));
  }),
  targetItem([INTERRUPT], 'the device releases INTA# once it is serviced', async (bench) => {
    bench.sawThat('INTA# being asserted', await interruptLevel(bench, true));
    await interruptLevel(bench, false);
    bench.expectEqual(interruptEdges(bench), [1, 0], 'the changes of INTA#');
  }),
]);

export const SPECIAL = scenario('2.2', 'Special cycles', [
  targetItem([], 'a special cycle is not claimed', async (bench) => {
    await bench.writeHeader(PciRegister.commandStatus, ENABLED | PciBit.specialCycles);
    // The address of a special cycle means nothing, so it may well lie in a BAR.
    const addresses = [0, ...bench.bars.map(({ base }) => base)];
    await expectIgnored(
      bench,
      'special cycles',
      addresses.map((address) => ({ command: 'special-cycle', address, data: [1] })),
    );
  }),
  targetItem([SPECIAL_CYCLES], 'the message of a special cycle is received', async (bench) => {
    await bench.writeHeader(PciRegister.commandStatus, ENABLED | PciBit.specialCycles);
    const message = (bench.stream.word() & 0xffff_0000) >>> 0 || 1;
    await completed(bench, { command: 'special-cycle', address: 0, data: [message] });
    bench.saw(
      'a special cycle',
      ({ command, phases }) => command === 'special-cycle' && phases[0]?.data === message,
    );
    bench.expectEqual(
      await required(bench, bench.device.lastMessage?.(), 'the control lastMessage'),
      message,
      'the message',
    );
  }),
]);

/** Every pair of an address and byte enables in which AD[1:0] does, or does not, name the lowest byte. */
function ioAccesses(bench: ComplianceBench, legal: boolean): { address: number; byteEnables: number }[] {
  const { base } = barOf(bench, 'io');
  return Array.from({ length: 60 }, (_, index) => ({
    address: base + (index & 3),
    byteEnables: 1 + (index >> 2),
  })).filter(({ address, byteEnables }) => ((byteEnables & -byteEnables) === 1 << (address & 3)) === legal);
}

async function illegalIoBurst(bench: ComplianceBench): Promise<PciTransaction> {
  const address = barOf(bench, 'io').base + 1;
  const result = await exchange(bench, { command: 'io-write', address, data: [0, 0] });
  return sawClaim(
    bench,
    result,
    'an I/O burst with illegal byte enables',
    (seen) => seen.termination !== 'retry',
  );
}

export const IO_BYTES = scenario('2.4', 'I/O byte enables', [
  targetItem([IO], 'every legal I/O access moves its bytes, after a clock to look at them', async (bench) => {
    const { base } = barOf(bench, 'io');
    let held = bench.stream.word();
    await bench.host.write(base, [held], 'io-write');
    for (const access of ioAccesses(bench, true)) {
      const word = bench.stream.word();
      held = merge(held, word, access.byteEnables);
      const write = await completed(bench, { command: 'io-write', ...access, data: [word] });
      const { clock } = sawClaim(bench, write, `byte enables ${access.byteEnables}`).phases[0];
      bench.expectTrue(clock >= 2, 'TRDY# came before the byte enables could be seen');
      const { data } = await completed(bench, { command: 'io-read', ...access });
      bench.expectEqual(
        (data[0] ^ held) & byteMask(access.byteEnables),
        0,
        'the wrong bits among the bytes read',
      );
      await expectContents(bench, base, [held], 'io-read');
    }
  }),
  targetItem([IO], 'every illegal I/O access is aborted', async (bench) => {
    const { base } = barOf(bench, 'io');
    await bench.host.write(base, [0], 'io-write');
    const statuses = new Set<string>();
    for (const { address, byteEnables } of ioAccesses(bench, false)) {
      for (const request of writeAndRead('io', address, 0xffff_ffff)) {
        statuses.add((await exchange(bench, { ...request, byteEnables })).status);
      }
    }
    bench.saw('a target abort', (seen) => seen.target === DEVICE_SLOT && seen.termination === 'target-abort');
    bench.expectEqual([...statuses], ['target-abort'], 'the outcomes of the illegal accesses');
    await expectContents(bench, base, [0], 'io-read');
  }),
  targetItem([IO], 'an illegal I/O burst gets STOP# and moves nothing', async (bench) => {
    const transaction = await illegalIoBurst(bench);
    bench.expectTrue(
      clocksOf(bench, transaction).some(({ stop }) => stop),
      'STOP# is not asserted',
    );
    bench.expectEqual(transaction.phases.length, 0, 'the number of words moved');
  }),
  targetItem([IO], 'that STOP# ends on the clock after FRAME#', async (bench) => {
    expectStopHeld(bench, await illegalIoBurst(bench));
  }),
]);

function reservedCommands({ bars }: ComplianceBench): PciRequest[] {
  return [pciConfigAddress(DEVICE_SLOT, 0), ...bars.map(({ base }) => base)].flatMap(
    (address): PciRequest[] => [
      { command: 'reserved-4', address },
      { command: 'reserved-5', address, data: [0] },
      { command: 'reserved-8', address },
      { command: 'reserved-9', address, data: [0] },
    ],
  );
}

export const RESERVED = scenario('2.5', 'Reserved commands', [
  targetItem([], 'reserved commands are not claimed', async (bench) => {
    await expectIgnored(bench, 'reserved commands', reservedCommands(bench));
  }),
  targetItem([], 'each reserved command ends in a master abort', async (bench) => {
    for (const { status } of await expectIgnored(bench, 'reserved commands', reservedCommands(bench))) {
      bench.expectEqual(status, 'master-abort', 'the outcome of a reserved command');
    }
  }),
  targetItem([MEMORY], 'a dual address cycle is not claimed for either of its halves', async (bench) => {
    const { base } = barOf(bench, 'memory');
    const halves = [
      [base, 1],
      [0, base],
      [base, base],
    ];
    const requests = halves.flatMap(([low, addressHigh]) =>
      writeAndRead('memory', low).map((each) => ({ ...each, addressHigh })),
    );
    await expectIgnored(bench, 'dual address cycles', requests);
  }),
]);

/** Moves each BAR by a configuration write, reads it, and puts it back. */
async function type0Cycles(bench: ComplianceBench): Promise<void> {
  sawClaim(
    bench,
    await completed(bench, { command: 'config-read', address: pciConfigAddress(DEVICE_SLOT, 0) }),
    'a Type 0 read',
  );
  for (const { index, base, size } of bench.bars) {
    const [write, read] = writeAndRead(
      'config',
      pciConfigAddress(DEVICE_SLOT, PciRegister.bar0 + 4 * index),
      (base ^ size) >>> 0,
    );
    const before = (await completed(bench, read)).data[0];
    sawClaim(bench, await completed(bench, write), `a Type 0 write to BAR ${index}`);
    bench.expectEqual((await completed(bench, read)).data[0], (before ^ size) >>> 0, `BAR ${index}`);
    await completed(bench, { ...write, data: [base] });
  }
}

async function otherTypesIgnored(bench: ComplianceBench): Promise<void> {
  const types = bench.features.target?.type1Address === undefined ? [1, 2, 3] : [2, 3];
  const requests = types.flatMap((type) =>
    writeAndRead('config', pciConfigAddress(DEVICE_SLOT, PciRegister.bar0) + type),
  );
  await bench.bus.expecting([{ rule: 'MP27', slot: bench.host.slot }], () =>
    expectIgnored(bench, `configuration cycles with IDSEL and AD[1:0] of ${types.join(', ')}`, requests),
  );
}

export const CONFIGURATION = scenario('2.6', 'Configuration cycles', [
  targetItem([], 'with IDSEL, Type 0 cycles reach the BARs and other types do not', async (bench) => {
    await type0Cycles(bench);
    await otherTypesIgnored(bench);
  }),
  targetItem([], 'a Type 0 cycle without IDSEL is not claimed', async (bench) => {
    await expectIgnored(
      bench,
      'Type 0 cycles without IDSEL',
      writeAndRead('config', pciConfigAddress(NO_DEVICE, PciRegister.bar0)),
    );
  }),
  targetItem([TYPE1], 'a bridge takes Type 1 writes and reads', async (bench) => {
    const address = required(bench, bench.features.target?.type1Address, 'a Type 1 address');
    bench.bus.declare(DEVICE_SLOT, { type1: true });
    const word = bench.stream.word();
    const [write, read] = writeAndRead('config', address, word);
    sawClaim(bench, await completed(bench, write), 'a Type 1 write', (seen) => (seen.address & 3) === 1);
    bench.expectEqual((await completed(bench, read)).data, [word], 'the word read back');
  }),
  targetItem([TYPE1], 'a bridge takes Type 0 writes and reads', type0Cycles),
  targetItem([TYPE1], 'a bridge ignores the reserved types', otherTypesIgnored),
]);
