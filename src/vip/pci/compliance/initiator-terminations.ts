// Scenarios 1.1 to 1.7: each way for a transaction to end, by command and decode speed.
import type { PciCommand } from '../commands';
import type { PciDecode } from '../types';
import type { ComplianceBench } from './bench';
import { type Access, Attempt, burst, nameOf, needing, single, SPEEDS } from './initiator-access';
import { type ComplianceScenario, scenario, type UnnumberedItem } from './item';

/** The checklist goes through a group's commands at each speed, and then on to the next group. */
type Group = readonly PciCommand[];

const SPACES: readonly Group[] = [
  ['memory-write', 'memory-read'],
  ['io-write', 'io-read'],
  ['config-write', 'config-read'],
];
const SINGLES: readonly Group[] = [...SPACES, ['interrupt-acknowledge']];
const BURSTS: readonly Group[] = [
  ...SPACES,
  ['memory-read-multiple'],
  ['memory-read-line'],
  ['memory-write-invalidate'],
];

type Row = (access: Access, decode: PciDecode) => UnnumberedItem | UnnumberedItem[];

function table(groups: readonly Group[], size: (command: PciCommand) => Access, row: Row): UnnumberedItem[] {
  return groups.flatMap((group) =>
    SPEEDS.flatMap((decode) => group.flatMap((command) => row(size(command), decode))),
  );
}

const completes: Row = (access, decode) =>
  needing([access], `${nameOf(access)} to a ${decode} target moves its data`, async (bench) => {
    const attempt = await Attempt.run(bench, access, { decode });
    attempt.saw(
      `claimed at ${decode} speed`,
      (seen) => seen.decode === decode && seen.termination === 'completed',
    );
    await attempt.expectData();
    await bench.expectStatus('receivedMasterAbort', false);
  });

function unclaimed(access: Access): UnnumberedItem {
  return needing(
    [access],
    `${nameOf(access)} that no target claims in time sets Received Master Abort`,
    async (bench) => {
      await bench.expectStatus('receivedMasterAbort', false);
      const attempt = await Attempt.run(bench, access, { decode: 'none' });
      attempt.saw('ending in master abort', (seen) => seen.termination === 'master-abort');
      await bench.expectStatus('receivedMasterAbort', true);
    },
  );
}

function specialCycle(
  title: string,
  check: (bench: ComplianceBench, attempt: Attempt) => Promise<void>,
): UnnumberedItem {
  const access = single('special-cycle');
  return needing([access], title, async (bench) => {
    const attempt = await Attempt.run(bench, access);
    attempt.saw('that nobody claims', (seen) => seen.target === undefined);
    await check(bench, attempt);
  });
}

const aborted: Row = (access, decode) => {
  const terminateAt = access.words > 1 ? 1 : 0;
  const subject = `${nameOf(access)} aborted by a ${decode} target`;
  const abort = async (bench: ComplianceBench): Promise<Attempt> => {
    const attempt = await Attempt.run(bench, access, { decode, termination: 'target-abort', terminateAt });
    attempt.saw(
      `aborted in data phase ${terminateAt + 1}`,
      (seen) =>
        seen.decode === decode && seen.termination === 'target-abort' && seen.phases.length === terminateAt,
    );
    return attempt;
  };
  return [
    needing([access], `${subject} sets Received Target Abort`, async (bench) => {
      await bench.expectStatus('receivedTargetAbort', false);
      await abort(bench);
      await bench.expectStatus('receivedTargetAbort', true);
    }),
    needing([access], `${subject} is not repeated`, async (bench) => {
      const { transactions } = await abort(bench);
      bench.expectEqual(transactions.length, 1, 'the number of transactions that the device started');
    }),
  ];
};

const retried: Row = (access, decode) =>
  needing([access], `${nameOf(access)} retried by a ${decode} target moves its data`, async (bench) => {
    const attempt = await Attempt.run(bench, access, { decode, termination: 'retry' }, { decode });
    attempt.saw('retried', (seen) => seen.decode === decode && seen.termination === 'retry');
    attempt.saw(
      'repeated',
      (seen) => seen.decode === decode && seen.phases.length >= Math.min(access.words, 2),
    );
    await attempt.expectData();
  });

/** A burst is cut with data and without, each time with words still to go. */
async function disconnect(bench: ComplianceBench, access: Access, decode: PciDecode): Promise<void> {
  const moved = Math.ceil(access.words / 2);
  const endings = [
    { termination: 'disconnect-with-data', terminateAt: moved - 1 },
    { termination: 'disconnect-without-data', terminateAt: moved },
  ] as const;
  for (const ending of endings.slice(0, access.words)) {
    const attempt = await Attempt.run(bench, access, { decode, ...ending }, { decode });
    attempt.saw(
      `ending in ${ending.termination}`,
      (seen) =>
        seen.decode === decode && seen.termination === ending.termination && seen.phases.length === moved,
    );
    await attempt.expectData();
  }
}

const disconnected: Row = (access, decode) =>
  needing([access], `${nameOf(access)} disconnected by a ${decode} target moves its data`, (bench) =>
    disconnect(bench, access, decode),
  );

function shortBursts(words: number): UnnumberedItem {
  const accesses = SPACES[0].map((command) => ({ command, words }));
  return needing(
    accesses,
    `disconnected ${words}-word memory writes and reads move their data`,
    async (bench) => {
      for (const access of accesses) await disconnect(bench, access, 'medium');
    },
  );
}

export const TERMINATION_SCENARIOS: readonly ComplianceScenario[] = [
  scenario('1.1', 'Decode speeds and master abort', [
    ...SINGLES.flatMap((group) => [
      ...table([group], single, completes),
      ...group.map(single).map(unclaimed),
    ]),
    specialCycle('a special cycle delivers its message', (_, attempt) => attempt.expectData()),
    specialCycle('a special cycle leaves Received Master Abort clear', (bench) =>
      bench.expectStatus('receivedMasterAbort', false),
    ),
  ]),
  scenario('1.2', 'Target abort of a single word', table(SINGLES, single, aborted)),
  scenario('1.3', 'Retry of a single word', table(SINGLES, single, retried)),
  scenario('1.4', 'Disconnect of a single word', table(SINGLES, single, disconnected)),
  scenario('1.5', 'Target abort of a burst', table(BURSTS, burst, aborted)),
  scenario('1.6', 'Retry of a burst', table(BURSTS, burst, retried)),
  scenario('1.7', 'Disconnect of a burst', [
    ...table(BURSTS, burst, disconnected),
    shortBursts(3),
    shortBursts(2),
  ]),
];
