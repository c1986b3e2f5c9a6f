// Scenarios 1.8 to 1.10: wait states and parity errors in the data phases.
import { isPciWrite } from '../commands';
import type { PciTransaction } from '../types';
import { type ComplianceBench, DEVICE_SLOT } from './bench';
import { type Access, Attempt, burst, dualBurst, nameOf, needing, single } from './initiator-access';
import { type ComplianceScenario, scenario, type UnnumberedItem } from './item';

/** When TRDY# is withheld, in clocks after the last address phase. */
const WAIT_PATTERNS: Readonly<Record<string, (clock: number) => boolean>> = {
  'on clock 2': (clock) => clock === 2,
  'on clock 3': (clock) => clock === 3,
  'on clocks 3 and 4': (clock) => clock === 3 || clock === 4,
  'on clocks 4 and 5': (clock) => clock === 4 || clock === 5,
  'on every other clock': (clock) => clock % 2 === 1,
  'for two clocks in four': (clock) => (clock - 1) % 4 < 2,
};

function waiting(accesses: readonly Access[]): UnnumberedItem[] {
  return Object.entries(WAIT_PATTERNS).flatMap(([when, withheld]) =>
    accesses.map((access) =>
      needing([access], `${nameOf(access)} moves its data with TRDY# withheld ${when}`, async (bench) => {
        const turnaround = isPciWrite(access.command) ? 0 : 1;
        const waits = waitsOf(access.words, (clock) => clock <= turnaround || withheld(clock));
        const plan = { decode: 'fast', initialWaits: waits[0] - turnaround, waits: waits.slice(1) } as const;
        const attempt = await Attempt.run(bench, access, plan);
        attempt.saw(`with TRDY# waits of ${waits.join(', ')}`, ({ phases }) =>
          waits.every((count, index) => phases[index]?.targetWaits === count),
        );
        await attempt.expectData();
      }),
    ),
  );
}

/** The clocks without TRDY# in each data phase. */
function waitsOf(words: number, withheld: (clock: number) => boolean): number[] {
  const waits = [0];
  for (let clock = 1; waits.length <= words; clock++) {
    if (withheld(clock)) waits[waits.length - 1]++;
    else waits.push(0);
  }
  return waits.slice(0, words);
}

const isWhole = (access: Access, { phases }: PciTransaction): boolean =>
  phases.length >= Math.min(access.words, 2);

function writeParity(access: Access): UnnumberedItem {
  return needing([access], `PERR# on ${nameOf(access)} sets Master Data Parity Error`, async (bench) => {
    await bench.expectStatus('masterDataParity', false);
    const attempt = await Attempt.run(bench, access, { fault: 'perr' });
    attempt.saw('answered with PERR#', (seen) => isWhole(access, seen) && seen.phases[0].perr);
    await bench.expectStatus('masterDataParity', true);
  });
}

function readParity(access: Access): UnnumberedItem[] {
  const corrupt = async (bench: ComplianceBench): Promise<PciTransaction> => {
    const attempt = await bench.bus.expecting([{ rule: 'TP32', slot: bench.ram.slot }], () =>
      Attempt.run(bench, access, { fault: 'bad-parity' }),
    );
    return attempt.saw(
      'with odd parity on its first word',
      (seen) => isWhole(access, seen) && seen.phases[0].badParity,
    );
  };
  return [
    needing([access], `odd parity on ${nameOf(access)} brings PERR# two clocks later`, async (bench) => {
      const { time } = (await corrupt(bench)).phases[0];
      const { perr, perrOwner } = bench.clocks[bench.clocks.findIndex((clock) => clock.time === time) + 2];
      bench.expectEqual(
        { perr, perrOwner },
        { perr: true, perrOwner: DEVICE_SLOT },
        'PERR# two clocks after the word',
      );
    }),
    needing([access], `odd parity on ${nameOf(access)} sets Detected Parity Error`, async (bench) => {
      await bench.expectStatus('detectedParityError', false);
      await corrupt(bench);
      await bench.expectStatus('detectedParityError', true);
      await bench.expectStatus('masterDataParity', true);
    }),
  ];
}

function parity(accesses: readonly Access[]): UnnumberedItem[] {
  return accesses.flatMap((access) =>
    isPciWrite(access.command) ? writeParity(access) : readParity(access),
  );
}

const MEMORY = ['memory-write', 'memory-read'] as const;
const CONFIG = ['config-write', 'config-read'] as const;
const CACHED = ['memory-read-multiple', 'memory-read-line', 'memory-write-invalidate'] as const;

export const DATA_SCENARIOS: readonly ComplianceScenario[] = [
  scenario('1.8', 'Bursts with target wait states', [
    ...waiting(MEMORY.map(burst)),
    ...waiting(MEMORY.map(dualBurst)),
    ...CACHED.flatMap((command) => waiting([burst(command)])),
  ]),
  scenario(
    '1.9',
    'Data parity errors in a single word',
    parity([...MEMORY, 'io-write' as const, 'io-read' as const, ...CONFIG].map(single)),
  ),
  scenario(
    '1.10',
    'Data parity errors in a burst',
    parity([...MEMORY.map(burst), ...MEMORY.map(dualBurst), ...[...CONFIG, ...CACHED].map(burst)]),
  ),
];
