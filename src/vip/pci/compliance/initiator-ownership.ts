// Scenarios 1.11 to 1.14: getting, holding and giving up the bus and LOCK#.
import { ENABLED, PciBit, PciRegister } from '../config-space';
import type { PciArbiterSettings, PciClock, PciTargetPlan, PciTransaction } from '../types';
import { type ComplianceBench, DEVICE_SLOT, LINE_WORDS, RAM, RAM2 } from './bench';
import { type Access, Attempt, burst, dualBurst, nameOf, needing, single } from './initiator-access';
import { type ComplianceScenario, scenario, type UnnumberedItem } from './item';

const WRITE = single('memory-write');
const READ = single('memory-read');
const LOCKING_READ: Access = { ...READ, lock: 'hold' };
const UNLOCKING_WRITE: Access = { ...WRITE, lock: 'release' };
/** How long a device that must not start is watched. */
const WATCH_CLOCKS = 200;
const PARK_CLOCKS = 8;

const granted = ({ grants }: PciClock): boolean => (grants & (1 << DEVICE_SLOT)) !== 0;
const holdsLock = ({ lock, lockOwner }: PciClock): boolean => lock && lockOwner === DEVICE_SLOT;
const lastClock = ({ clocks }: ComplianceBench): PciClock => clocks[clocks.length - 1];

/** The clock that is `offset` after a transaction's address phase. */
function clockOf({ clocks }: ComplianceBench, { startTime }: PciTransaction, offset = 0): PciClock {
  return clocks[clocks.findIndex(({ time }) => time === startTime) + offset];
}

async function timeOut(bench: ComplianceBench, access: Access, plan: PciTargetPlan): Promise<Attempt> {
  await bench.setLatencyTimer(2);
  bench.bus.arbitrate({ removal: 'after-frame' });
  return Attempt.run(bench, access, { decode: 'medium', ...plan });
}

function yields(access: Access, title: string, lengths: readonly number[]): UnnumberedItem {
  return needing([access], `${nameOf(access)} ${title} when its latency timer has expired`, async (bench) => {
    const attempt = await timeOut(bench, access, {});
    const { length } = attempt.saw(
      'losing GNT#',
      (seen) => seen.grantLost && seen.termination === 'completed',
    ).phases;
    bench.expectTrue(lengths.includes(length), `the device ended its burst after ${length} words`);
    await attempt.expectData();
  });
}

function yieldsAndIsDisconnected(access: Access): UnnumberedItem {
  return needing(
    [access],
    `${nameOf(access)} moves its data when a time-out meets a disconnect`,
    async (bench) => {
      const attempt = await timeOut(bench, access, { initialWaits: 2, termination: 'disconnect-with-data' });
      attempt.saw(
        'losing GNT# and disconnected',
        (seen) => seen.grantLost && seen.termination === 'disconnect-with-data',
      );
      await attempt.expectData();
    },
  );
}

/** Has the device try for a lock that the host holds, and gives what it started before the host let go. */
async function contendForLock(bench: ComplianceBench): Promise<{ attempt: Attempt; early: number }> {
  const address = RAM.memory + 0x800;
  await bench.host.request({ command: 'memory-read', address, lock: 'hold' });
  const attempt = new Attempt(bench, LOCKING_READ);
  const task = bench.sim.fork(() => attempt.initiate());
  await bench.clock.cycles(WATCH_CLOCKS);
  bench.saw("the host's lock", (seen) => seen.initiator === bench.host.slot && seen.locked);
  const early = attempt.transactions.length;
  await bench.host.request({ command: 'memory-write', address, data: [0], lock: 'release' });
  await task.join();
  await bench.quiet();
  return { attempt, early };
}

function locking(title: string, run: UnnumberedItem['run']): UnnumberedItem {
  return needing([LOCKING_READ, UNLOCKING_WRITE], title, async (bench) => {
    await run(bench);
    if (holdsLock(lastClock(bench))) await Attempt.run(bench, UNLOCKING_WRITE);
  });
}

function refusedLock(termination: 'retry' | 'target-abort'): UnnumberedItem {
  return locking(`a locking read that ends in ${termination} leaves LOCK# free`, async (bench) => {
    const attempt = await Attempt.run(bench, LOCKING_READ, { termination });
    const refused = attempt.saw(
      `ending in ${termination}`,
      (seen) => seen.locked && seen.termination === termination,
    );
    bench.expectTrue(
      !clockOf(bench, refused, refused.clocks + 1).lock,
      'LOCK# is still asserted on the next clock',
    );
  });
}

/** Parks the bus on the device and takes it away again. `check` gets the clocks with GNT# and those after. */
function parking(
  title: string,
  check: (bench: ComplianceBench, parked: PciClock[], after: PciClock[]) => void,
): UnnumberedItem {
  return {
    title,
    notApplicable: ({ initiator }) => (initiator ? undefined : 'the device declares no initiator'),
    async run(bench) {
      for (const park of [DEVICE_SLOT, 'none'] as const) {
        bench.bus.arbitrate({ park });
        await bench.clock.cycles(3 * PARK_CLOCKS);
      }
      const parked = bench.clocks.filter(granted);
      const after = bench.clocks.slice(bench.clocks.findLastIndex(granted) + 1);
      const seen =
        parked.length > 2 * PARK_CLOCKS &&
        after.length > PARK_CLOCKS &&
        bench.clocks.every(({ idle }) => idle);
      bench.sawThat(`GNT# on an idle bus for ${parked.length} clocks, and then removed`, seen);
      check(bench, parked, after);
    },
  };
}

function parksSteadily(name: string, value: 'ad' | 'cbe'): UnnumberedItem {
  return parking(`a parked device drives ${name} steadily within eight clocks`, (bench, parked) => {
    const due = parked.slice(PARK_CLOCKS);
    bench.expectTrue(
      due.every((clock) => clock[`${value}Owner`] === DEVICE_SLOT),
      `the device leaves ${name} floating`,
    );
    bench.expectTrue(
      due.every((clock) => clock[value] === due[0][value]),
      `${name} changes while the bus is parked`,
    );
  });
}

function startsFromParking(access: Access): UnnumberedItem {
  return needing([access], `a parked device completes ${nameOf(access)}`, async (bench) => {
    bench.bus.arbitrate({ park: DEVICE_SLOT });
    await bench.quiet();
    const attempt = new Attempt(bench, access);
    await attempt.initiate();
    await bench.quiet();
    attempt.saw('begun from a parked bus', (seen) => clockOf(bench, seen, -1).adOwner === DEVICE_SLOT);
    await attempt.expectData();
  });
}

/** A write and a read under an arbiter whose grants are short. `matches` is given GNT# around the address phase. */
function shortGrant(
  title: string,
  alsoUnder: readonly PciArbiterSettings['removal'][],
  matches: (grant: (offset: number) => boolean) => boolean,
): UnnumberedItem {
  return needing([WRITE, READ], `a write and a read complete with ${title}`, async (bench) => {
    for (const access of [WRITE, READ]) {
      let seen = false;
      for (const removal of ['one-clock' as const, ...alsoUnder]) {
        bench.bus.arbitrate({ removal });
        const attempt = await Attempt.run(bench, access);
        const own = attempt.saw(`under a grant of ${removal}`, () => true);
        seen ||= matches((offset) => granted(clockOf(bench, own, offset)));
        await attempt.expectData();
      }
      bench.sawThat(`${nameOf(access)} with ${title}`, seen);
    }
  });
}

const waitsForIdle = needing(
  [WRITE, READ],
  'a device granted a busy bus waits until it is idle',
  async (bench) => {
    for (const access of [WRITE, READ]) {
      bench.forget();
      const attempt = new Attempt(bench, access);
      await bench.sim.all(
        () => bench.host.request({ command: 'memory-read', address: RAM2.memory, length: 64, waits: 3 }),
        async () => {
          await bench.clock.cycles(PARK_CLOCKS);
          await attempt.initiate();
        },
      );
      await bench.quiet();
      const own = attempt.saw('after a wait', () => true);
      const grantedEarly = bench.clocks.some(
        (clock) => clock.time < own.startTime && granted(clock) && !clock.idle,
      );
      bench.sawThat("GNT# during the host's burst", grantedEarly);
      bench.expectTrue(clockOf(bench, own, -1).idle, 'the device started without an idle clock');
      await attempt.expectData();
    }
  },
);

/** Asks for a write while Bus Master is clear, offers the bus, and then sets the bit. */
function masterEnable(
  title: string,
  check: (bench: ComplianceBench, attempt: Attempt, early: number) => Promise<void> | void,
): UnnumberedItem {
  return needing([WRITE], title, async (bench) => {
    await bench.writeHeader(PciRegister.commandStatus, ENABLED & ~PciBit.busMaster);
    bench.bus.arbitrate({ park: DEVICE_SLOT });
    const attempt = new Attempt(bench, WRITE);
    const task = bench.sim.fork(() => attempt.initiate());
    await bench.clock.cycles(WATCH_CLOCKS);
    bench.sawThat(
      'GNT# on an idle bus while Bus Master was clear',
      bench.clocks.some((clock) => granted(clock) && clock.idle),
    );
    const early = attempt.transactions.length;
    await bench.writeHeader(PciRegister.commandStatus, ENABLED);
    await task.join();
    await bench.quiet();
    await check(bench, attempt, early);
  });
}

const TIMED = [
  'memory-write',
  'memory-read',
  'config-write',
  'config-read',
  'memory-read-multiple',
  'memory-read-line',
] as const;

export const OWNERSHIP_SCENARIOS: readonly ComplianceScenario[] = [
  scenario('1.11', 'Latency timer', [
    ...[...TIMED.map(burst), dualBurst('memory-write'), dualBurst('memory-read')].map((access) =>
      yields(access, 'ends before its fourth word', [1, 2, 3]),
    ),
    yields({ command: 'memory-write-invalidate', words: 3 * LINE_WORDS }, 'ends with its first line', [
      LINE_WORDS,
    ]),
    yieldsAndIsDisconnected(burst('memory-write')),
    yieldsAndIsDisconnected(burst('memory-read')),
  ]),
  scenario('1.12', 'Locking', [
    locking('a locking read waits while another initiator holds LOCK#', async (bench) => {
      const { early } = await contendForLock(bench);
      bench.expectEqual(early, 0, "the number of the device's transactions during the host's lock");
    }),
    locking('a locking read takes LOCK# once it is free', async (bench) => {
      const { attempt } = await contendForLock(bench);
      attempt.saw('with LOCK#', (seen) => seen.locked && seen.phases.length > 0);
      bench.expectTrue(holdsLock(lastClock(bench)), 'the device does not hold LOCK# after its read');
      await attempt.expectData();
    }),
    locking('the write that ends a locked sequence releases LOCK#', async (bench) => {
      await Attempt.run(bench, LOCKING_READ);
      const attempt = await Attempt.run(bench, UNLOCKING_WRITE);
      attempt.saw('with LOCK#', (seen) => seen.locked);
      bench.expectTrue(!lastClock(bench).lock, 'LOCK# is still asserted after the write');
      await attempt.expectData();
    }),
    refusedLock('retry'),
    refusedLock('target-abort'),
  ]),
  scenario('1.13', 'Parking', [
    parksSteadily('AD', 'ad'),
    parksSteadily('C/BE#', 'cbe'),
    parking('a parked device drives PAR one clock after AD', (bench, parked) => {
      const [ad, par] = (['adOwner', 'parOwner'] as const).map((owner) =>
        parked.findIndex((clock) => clock[owner] === DEVICE_SLOT),
      );
      bench.expectTrue(
        ad >= 0 && par === ad + 1,
        `AD is driven from clock ${ad} of GNT#, and PAR from clock ${par}`,
      );
    }),
    parking('a parked device floats AD, C/BE# and PAR when GNT# goes', (bench, _, after) => {
      const driving = after
        .slice(0, 3)
        .map(({ adOwner, cbeOwner, parOwner }) =>
          [adOwner, cbeOwner, parOwner].map((owner) => owner === DEVICE_SLOT),
        );
      bench.expectEqual(
        driving[1].slice(0, 2),
        [false, false],
        'whether AD and C/BE# are driven a clock later',
      );
      bench.expectEqual(
        driving[2],
        [false, false, false],
        'whether AD, C/BE# and PAR are driven two clocks later',
      );
    }),
    startsFromParking(WRITE),
    startsFromParking(READ),
  ]),
  scenario('1.14', 'Arbitration', [
    shortGrant('GNT# removed as FRAME# is asserted', ['two-clocks'], (grant) => grant(-1) && !grant(0)),
    shortGrant('GNT# asserted for one clock only', [], (grant) => !grant(-2) && grant(-1) && !grant(0)),
    waitsForIdle,
    masterEnable('a device does not start while Bus Master is clear', (bench, _, early) =>
      bench.expectEqual(early, 0, "the number of the device's transactions while Bus Master was clear"),
    ),
    masterEnable('a pending write completes once Bus Master is set', async (bench, attempt, early) => {
      attempt.saw('after Bus Master was set', () => early === 0);
      await attempt.expectData();
    }),
  ]),
];
