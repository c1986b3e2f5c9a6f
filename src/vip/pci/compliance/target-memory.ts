// Scenarios 2.9 and 2.11 to 2.13: a target's memory, under every way of reaching it.
import type { PciCommand } from '../commands';
import type { PciRequest, PciTransaction } from '../types';
import { type ComplianceBench, DEVICE_SLOT, LINE_WORDS, RAM } from './bench';
import { scenario, type UnnumberedItem } from './item';
import {
  barOf,
  byteMask,
  completed,
  exchange,
  expectContents,
  having,
  MEMORY,
  merge,
  nameOf,
} from './target-access';
import { sawClaim, someWords, targetItem } from './target-access';

const FAST_BACK_TO_BACK = having('fastBackToBack', 'fast back-to-back decoding');
const LOCK = having('lock', 'support for LOCK#');

const baseOf = (bench: ComplianceBench): number => barOf(bench, 'memory').base;

/** Puts random words in the device's memory, and gives them. */
export async function fill(bench: ComplianceBench, address: number, count: number): Promise<number[]> {
  const words = someWords(bench, count);
  await bench.host.write(address, words);
  return words;
}

function withEveryByteEnable(command: PciCommand, length: number): UnnumberedItem {
  return targetItem([MEMORY], `memory-write and ${command} move the enabled bytes`, async (bench) => {
    const address = baseOf(bench);
    let held = await fill(bench, address, length);
    for (let byteEnables = 15; byteEnables >= 0; byteEnables--) {
      const data = someWords(bench, length);
      held = held.map((old, index) => merge(old, data[index], byteEnables));
      await completed(bench, { command: 'memory-write', address, data, byteEnables });
      const read = await completed(bench, { command, address, length, byteEnables });
      sawClaim(bench, read, `byte enables ${byteEnables}`);
      const wrong = read.data.filter((word, index) => ((word ^ held[index]) & byteMask(byteEnables)) !== 0);
      bench.expectEqual(wrong, [], 'the words with a wrong byte');
      await expectContents(bench, address, held);
    }
  });
}

/** A two-word write and a two-word read must each be cut off after their first word. */
async function expectOneWord(bench: ComplianceBench, address: number, what: string): Promise<void> {
  const data = someWords(bench, 2);
  const requests: PciRequest[] = [
    { command: 'memory-write', address, data },
    { command: 'memory-read', address, length: 2 },
  ];
  for (const request of requests) {
    const result = await exchange(bench, { ...request, resume: false });
    sawClaim(bench, result, what);
    bench.expectEqual(
      [result.status, result.data],
      ['disconnected', [data[0]]],
      `the outcome of the ${nameOf(request)}`,
    );
  }
}

export const MEMORY_CYCLES = scenario('2.9', 'Memory cycles', [
  withEveryByteEnable('memory-read', 1),
  withEveryByteEnable('memory-read-line', 2),
  withEveryByteEnable('memory-read-multiple', 2),
  targetItem([MEMORY], 'memory-write-invalidate writes its line', async (bench) => {
    const [address, data] = [baseOf(bench), someWords(bench, LINE_WORDS)];
    sawClaim(
      bench,
      await completed(bench, { command: 'memory-write-invalidate', address, data }),
      'the write',
    );
    await expectContents(bench, address, data);
  }),
  targetItem([MEMORY], 'a burst in a reserved order is disconnected after one word', (bench) =>
    bench.bus.expecting(['MP8', 'MP9'], async () => {
      for (const order of [1, 3])
        await expectOneWord(bench, baseOf(bench) + order, `a burst with AD[1:0] of ${order}`);
    }),
  ),
  targetItem([MEMORY], 'a burst is disconnected at the end of a BAR', (bench) => {
    const { base, size } = barOf(bench, 'memory');
    return expectOneWord(bench, base + size - 4, 'a burst from the last word');
  }),
]);

function backToBack(first: 'the device' | 'another target', second: 'write' | 'read'): UnnumberedItem {
  const needs = first === 'the device' ? [MEMORY] : [MEMORY, FAST_BACK_TO_BACK];
  return targetItem(needs, `a ${second} with no idle clock after a write to ${first}`, async (bench) => {
    const address = baseOf(bench);
    const held = await fill(bench, address, 2);
    await bench.quiet();
    const [one, two] = someWords(bench, 2);
    const { data } = await bench.host.start(async (seq) => {
      await seq.send({
        command: 'memory-write',
        address: first === 'the device' ? address : RAM.memory,
        data: [one],
      });
      const rest = second === 'write' ? { data: [two] } : {};
      return seq.request({ command: `memory-${second}`, address: address + 4, backToBack: true, ...rest });
    });
    await bench.quiet();
    bench.saw(`a back-to-back ${second}`, (seen) => seen.backToBack && seen.target === DEVICE_SLOT);
    const expected = [first === 'the device' ? one : held[0], second === 'write' ? two : held[1]];
    bench.expectEqual(data, [expected[1]], `the word of the ${second}`);
    await expectContents(bench, address, expected);
  });
}

export const BACK_TO_BACK = scenario('2.11', 'Fast back-to-back transactions', [
  backToBack('the device', 'write'),
  backToBack('the device', 'read'),
  backToBack('another target', 'write'),
  backToBack('another target', 'read'),
]);

/** Locks the device, has a second initiator try it, unlocks it, and has the second initiator try again. */
async function lockedSequence(bench: ComplianceBench) {
  const address = baseOf(bench);
  const [before] = await fill(bench, address, 1);
  const after = bench.stream.word();
  const rivalRead: PciRequest = { command: 'memory-read', address };
  const read = await exchange(bench, { command: 'memory-read', address, lock: 'hold' });
  const refused = await exchange(bench, { ...rivalRead, retryLimit: 8 }, bench.host2);
  const write = await exchange(bench, { command: 'memory-write', address, data: [after], lock: 'release' });
  const admitted = await exchange(bench, rivalRead, bench.host2);
  return { before, after, read, refused, write, admitted };
}

const movedLocked = ({ locked, phases }: PciTransaction): boolean => locked && phases.length > 0;

export const EXCLUSIVE = scenario('2.12', 'Locked target', [
  targetItem([MEMORY, LOCK], 'a locking read is served', async (bench) => {
    const { read, before } = await lockedSequence(bench);
    sawClaim(bench, read, 'a locked read', movedLocked);
    bench.expectEqual(read.data, [before], 'the word read');
  }),
  targetItem([MEMORY, LOCK], 'another initiator is retried during the lock', async (bench) => {
    const { refused } = await lockedSequence(bench);
    sawClaim(bench, refused, 'a retry', ({ termination }) => termination === 'retry');
    bench.expectEqual(refused.status, 'retry-limit', "the outcome of the other initiator's read");
  }),
  targetItem([MEMORY, LOCK], 'the write that releases the lock is served', async (bench) => {
    const { write, after } = await lockedSequence(bench);
    sawClaim(bench, write, 'a locked write', movedLocked);
    await expectContents(bench, baseOf(bench), [after]);
  }),
  targetItem([MEMORY, LOCK], 'the other initiator is served after the lock', async (bench) => {
    const { admitted, after } = await lockedSequence(bench);
    sawClaim(bench, admitted, "the other initiator's read");
    bench.expectEqual(admitted.data, [after], 'the word read');
  }),
]);

function withWaits(title: string, waits: readonly number[]): UnnumberedItem {
  return targetItem([MEMORY], `three words are written and read with ${title}`, async (bench) => {
    const [address, data] = [baseOf(bench), someWords(bench, 3)];
    const requests: PciRequest[] = [
      { command: 'memory-write', address, data, waits },
      { command: 'memory-read-multiple', address, length: 3, waits },
    ];
    for (const request of requests) {
      const result = await completed(bench, request);
      const seen = result.transactions.flatMap(({ phases }) =>
        phases.map(({ initiatorWaits }) => initiatorWaits),
      );
      bench.sawThat(
        `a ${nameOf(request)} with IRDY# waits of ${waits.join(', ')}`,
        seen.join() === waits.join(),
      );
      bench.expectEqual(result.data, data, 'the words moved');
    }
  });
}

export const INITIATOR_WAITS = scenario('2.13', 'Initiator wait states', [
  withWaits('a wait in the first phase', [1, 0, 0]),
  withWaits('a wait in the second phase', [0, 1, 0]),
  withWaits('a wait in the third phase', [0, 0, 1]),
  withWaits('a wait in every phase', [1, 1, 1]),
  withWaits('the first IRDY# on the eighth clock', [7, 0, 0]),
]);
