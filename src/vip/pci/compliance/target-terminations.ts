// Scenario 2.14: the ways in which a target ends a transaction.
import { isPciWrite, pciSpace } from '../commands';
import { PciRegister } from '../config-space';
import { pciConfigAddress } from '../initiator';
import type { PciRequest, PciTransaction } from '../types';
import { type ComplianceBench, DEVICE_SLOT } from './bench';
import { scenario, type UnnumberedItem } from './item';
import {
  barOf,
  completed,
  type Exchange,
  exchange,
  expectContents,
  expectStopHeld,
  MEMORY,
} from './target-access';
import { type Need, required, sawClaim, someWords, targetItem } from './target-access';
import type { PciTargetResponse } from './target-device';
import { fill } from './target-memory';

type Command = `${'memory' | 'config'}-${'write' | 'read'}`;

const LATE = 7;
const BOTH = ['memory-write', 'memory-read'] as const;

const disconnectsAfter = (words: number) => (seen: PciTransaction) =>
  seen.termination === 'disconnect-with-data' && seen.phases.length === words;
const isLate = ({ phases }: PciTransaction): boolean => phases[0]?.targetWaits >= LATE;

/** How each answer looks on the bus. */
const LOOKS: Record<PciTargetResponse, (transaction: PciTransaction) => boolean> = {
  late: isLate,
  disconnect: disconnectsAfter(1),
  'late-disconnect': (seen) => isLate(seen) && disconnectsAfter(1)(seen),
  'second-word-disconnect': disconnectsAfter(2),
  retry: ({ termination }) => termination === 'retry',
  abort: ({ termination }) => termination === 'target-abort',
};

interface Provoked {
  readonly request: PciRequest;
  /** What the device held before. */
  readonly held: readonly number[];
  readonly result: Exchange;
  readonly transaction: PciTransaction;
}

/** An access to two words of memory, or to the interrupt line register, and what those hold. */
async function prepare(
  bench: ComplianceBench,
  command: Command,
): Promise<Pick<Provoked, 'request' | 'held'>> {
  const config = pciSpace(command) === 'config';
  const address = config ? pciConfigAddress(DEVICE_SLOT, PciRegister.interrupt) : barOf(bench, 'memory').base;
  const held = config ? await bench.host.read(address, 1, 'config-read') : await fill(bench, address, 2);
  const data = config ? [(held[0] ^ 0x5a) >>> 0] : someWords(bench, 2);
  await bench.quiet();
  return {
    held,
    request: { command, address, ...(isPciWrite(command) ? { data } : { length: held.length }) },
  };
}

function provoking(
  [response, command, waits = 0]: [PciTargetResponse, Command, waits?: number],
  title: string,
  check: (bench: ComplianceBench, provoked: Provoked) => Promise<void> | void,
): UnnumberedItem {
  const able: Need = ({ responses }) =>
    responses?.[response]?.includes(command)
      ? undefined
      : `the target declares no "${response}" answer to a ${command}`;
  return targetItem(
    pciSpace(command) === 'memory' ? [MEMORY, able] : [able],
    `a ${command} ${title}`,
    async (bench) => {
      const { device } = bench;
      const { held, request } = await prepare(bench, command);
      if (response === 'abort') await bench.expectStatus('signalledTargetAbort', false);
      await required(bench, device.provoke?.bind(device), 'the control provoke')(response, request);
      const result = await exchange(bench, {
        ...request,
        waits,
        retryLimit: response === 'retry' ? 0 : undefined,
      });
      await device.relent?.();
      const transaction = sawClaim(bench, result, `the answer "${response}"`, LOOKS[response]);
      await check(bench, { request, held, result, transaction });
    },
  );
}

function expectHeld(
  bench: ComplianceBench,
  { command, address }: PciRequest,
  words: readonly number[],
): Promise<void> {
  return expectContents(
    bench,
    address,
    words,
    pciSpace(command) === 'config' ? 'config-read' : 'memory-read',
  );
}

async function expectMoved(
  bench: ComplianceBench,
  { request, held, result }: Omit<Provoked, 'transaction'>,
): Promise<void> {
  const words = request.data ?? held;
  bench.expectEqual([result.status, result.data], ['ok', words], 'the outcome');
  await expectHeld(bench, request, words);
}

async function expectRepeatMoves(bench: ComplianceBench, provoked: Provoked): Promise<void> {
  await expectMoved(bench, { ...provoked, result: await completed(bench, provoked.request) });
}

function unprovoked(command: Command): UnnumberedItem {
  return targetItem(
    [MEMORY],
    `a ${command} that the target does not hinder moves its words`,
    async (bench) => {
      const { request, held } = await prepare(bench, command);
      const result = await exchange(bench, request);
      sawClaim(bench, result, 'a word with few waits', (seen) => seen.phases.length > 0 && !isLate(seen));
      await expectMoved(bench, { request, held, result });
    },
  );
}

const moving = (response: PciTargetResponse, title: string): UnnumberedItem[] =>
  BOTH.map((command) => provoking([response, command], `${title} moves its words`, expectMoved));

export const TERMINATIONS = scenario('2.14', 'Target terminations', [
  ...BOTH.map(unprovoked),
  ...moving('late', 'answered after seven waits'),
  ...moving('disconnect', 'disconnected with its first word'),
  ...moving('late-disconnect', 'disconnected after seven waits'),
  ...moving('second-word-disconnect', 'disconnected with its second word'),
  ...BOTH.map((command) =>
    provoking(['retry', command], 'that is retried completes when repeated', expectRepeatMoves),
  ),
  ...BOTH.map((command) =>
    provoking(
      ['retry', command, LATE],
      'that is retried keeps STOP# through seven IRDY# waits',
      (bench, provoked) => {
        expectStopHeld(bench, provoked.transaction);
        return expectRepeatMoves(bench, provoked);
      },
    ),
  ),
  ...[...BOTH, 'config-write' as const, 'config-read' as const].map((command) =>
    provoking(
      ['retry', command],
      'that a busy target retries has no effect',
      async (bench, { request, held, result }) => {
        bench.expectEqual(result.data, [], 'the words moved');
        await expectHeld(bench, request, held);
      },
    ),
  ),
  ...BOTH.flatMap((command) => [
    provoking(['abort', command], 'can be aborted by the target', (bench, { result }) =>
      bench.expectEqual(result.status, 'target-abort', 'the outcome'),
    ),
    provoking(['abort', command], 'that the target aborts sets Signalled Target Abort', (bench) =>
      bench.expectStatus('signalledTargetAbort', true),
    ),
  ]),
]);
