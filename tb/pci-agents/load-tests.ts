// Holds the model of `tsuvm pci-load` to the same traffic on the pins.
import type { Test } from 'tsuvm';
import { type PciLoadScenario, simulatePciLoad } from 'tsuvm/pci-load';
import {
  anyMasters,
  type LoadMaster,
  manualExample,
  manualMasters,
  randomWaits,
  shortBursts,
} from '../../sequences/pci-agents/load';
import { PIN_STYLES, type Ports } from './env';
import { type LoadCounts, LoadEnv } from './load-env';

const TICK = 30_000;
const TOLERANCE = 0.02;
const SCHEMES = ['fixed', 'rotating'] as const;
const [LIGHT, FULL] = [0.25, 1];

type Bus = PciLoadScenario['bus'];

interface Case {
  readonly masters: readonly LoadMaster[];
  readonly arbitration: Bus['arbitration'];
  readonly load: number;
  readonly clocks: number;
}

interface Outcome {
  readonly name: string;
  readonly load: number;
  readonly clocks: number;
  readonly pins: LoadCounts[];
  /** The model's counts for the same first buffers, and their utilisation of the bus. */
  readonly model: (grant: Bus['grant'], seed: number) => { masters: LoadCounts[]; utilisation: number };
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const bytesOf = (counts: readonly LoadCounts[]): number => sum(counts.map(({ transmitted }) => transmitted));

/** Gives a function that runs one case on the pins. */
function startBus(test: Test<Ports>): (traffic: Case) => Promise<Outcome> {
  const env = test.create(LoadEnv, 'env', { dut: test.dut });
  const example = manualExample();
  test.dut.pins.value = PIN_STYLES.indexOf('split-high');
  test.sim.clock(test.dut.clk, `${TICK}ps`);

  return async ({ masters: given, arbitration, load, clocks }) => {
    const masters = given.map((master, slot) => {
      const period = Math.round((master.buffer * example.bus.mhz * 1e6) / (master.rate * load));
      // No two begin in one clock: which slot is first in the rotation after reset is the arbiter's whim.
      const start = 3 * test.random.int(1, Math.ceil(Math.min(period, clocks / 4) / 3)) + slot;
      return { ...master, priority: given.length - slot, period, start };
    });
    return {
      name: `${arbitration}, load ${load}`,
      load,
      clocks,
      pins: await env.carry({ masters, arbitration, clocks }, TICK),
      model(grant, seed) {
        const scenario = { ...example, masters, clocks, bus: { ...example.bus, arbitration, grant } };
        const trial = simulatePciLoad(scenario, { load, seed });
        return {
          masters: trial.masters.map(({ dataPhases, transferTimes, ...counts }) => counts),
          utilisation: sum(trial.dataClocks) / clocks,
        };
      },
    };
  };
}

/** With fixed waits nothing is left to chance, so every count must be the same. */
function expectSame(test: Test<Ports>, { name, clocks, pins, model }: Outcome): void {
  const { masters, utilisation } = model('clocked', test.seed);
  test.expectEqual(masters, pins, `the model's counts (${name})`);
  test.expectEqual(utilisation, bytesOf(pins) / 4 / clocks, `the model's utilisation (${name})`);
}

function expectNear(test: Test<Ports>, what: string, model: number, pins: number): void {
  const error = model / pins - 1;
  const line = `${what}: model ${model.toPrecision(6)}, pins ${pins.toPrecision(6)}, ${(100 * error).toFixed(2)}%`;
  test.log.info(line);
  test.expectTrue(Math.abs(error) <= TOLERANCE, line);
}

/** Runs both schemes at a light load and at full load. The light one runs longer, to see as many buffers. */
function atBothEnds(
  masters: () => LoadMaster[],
  fullLoadClocks: number,
  check: (test: Test<Ports>, outcome: Outcome) => void,
) {
  return async (test: Test<Ports>): Promise<void> => {
    const carry = startBus(test);
    for (const arbitration of SCHEMES) {
      for (const load of [LIGHT, FULL]) {
        const outcome = await carry({ masters: masters(), arbitration, load, clocks: fullLoadClocks / load });
        const overruns = sum(outcome.pins.map((counts) => counts.overruns));
        const instant = bytesOf(outcome.model('instant', test.seed).masters);
        test.log.info(
          `${outcome.name}: ${bytesOf(outcome.pins)} bytes (${instant} with an instant grant), ${overruns} overruns`,
        );
        check(test, outcome);
      }
    }
  };
}

export const loadOfShortBursts = atBothEnds(shortBursts, 4000, (test, outcome) => {
  expectSame(test, outcome);
  const saturated = outcome.pins.some(({ overruns }) => overruns > 0);
  test.expectEqual(saturated, outcome.load === FULL, `whether data is lost (${outcome.name})`);
});

export const loadOfTheManual = atBothEnds(manualMasters, 150_000, (test, outcome) => {
  expectSame(test, outcome);
  const instant = outcome.model('instant', test.seed).masters;
  expectNear(test, `${outcome.name}, bytes with an instant grant`, bytesOf(instant), bytesOf(outcome.pins));
});

/** The targets and the model each draw their own waits, so only the means can agree. */
export const loadWithRandomWaits = atBothEnds(randomWaits, 400_000, (test, { name, clocks, pins, model }) => {
  const trials = Array.from({ length: 10 }, (_, index) => model('clocked', test.seed + index));
  const mean = (of: (trial: (typeof trials)[number]) => number): number =>
    sum(trials.map(of)) / trials.length;
  expectNear(
    test,
    `${name}, utilisation`,
    mean(({ utilisation }) => utilisation),
    bytesOf(pins) / 4 / clocks,
  );
  pins.forEach(({ transmitted, bursts }, slot) => {
    const bytes = mean(({ masters }) => masters[slot].transmitted);
    const modelBursts = mean(({ masters }) => masters[slot].bursts);
    expectNear(test, `${name}, slot ${slot}, bytes`, bytes, transmitted);
    expectNear(test, `${name}, slot ${slot}, mean burst`, bytes / 4 / modelBursts, transmitted / 4 / bursts);
  });
});

export async function loadOfAnyMasters(test: Test<Ports>): Promise<void> {
  const carry = startBus(test);
  const { random } = test;
  for (let round = 0; round < 12; round++) {
    const masters = anyMasters(random);
    test.log.debug(JSON.stringify(masters));
    const arbitration = random.pick(SCHEMES);
    expectSame(test, await carry({ masters, arbitration, load: random.pick([0.5, FULL]), clocks: 1500 }));
  }
}
