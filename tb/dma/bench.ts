import { defineBench, type TestDefinition } from 'tsuvm';
import { wishboneSources } from 'tsuvm/wishbone';
import type { DmaTest, Ports } from './env';
import * as random from './tests/random-tests';
import * as registers from './tests/register-tests';
import * as sweeps from './tests/sweep-tests';
import * as transfers from './tests/transfer-tests';

const variants = {
  four: { parameters: { CHANNELS: 4 } },
  three: { parameters: { CHANNELS: 3 } },
  two: { parameters: { CHANNELS: 2 } },
  one: { parameters: { CHANNELS: 1 } },
};

interface Plan {
  /** By default only `four`, which is the one build of the smoke suite. */
  builds?: readonly string[];
  /** Seeds of `four` in the full suite. The other builds get one. */
  seeds?: number;
  smoke?: boolean;
  tags?: readonly string[];
}

/** A test for each build, named `<build>-<name>`. */
function define(name: string, run: DmaTest, plan: Plan = {}): Record<string, TestDefinition<Ports>> {
  const { builds = ['four'], seeds = 1, smoke = true, tags } = plan;
  const onFour = { full: seeds, ...(smoke && { smoke: 1 }) };
  return Object.fromEntries(
    builds.map((variant) => [
      `${variant}-${name}`,
      { run, variant, tags, suites: variant === 'four' ? onFour : { full: 1 } },
    ]),
  );
}

const EVERY_BUILD = { builds: Object.keys(variants) };
const RANDOM = { ...EVERY_BUILD, seeds: 4, tags: ['random'] };
const LONG = { smoke: false };

export default defineBench({
  top: 'dma_harness',
  sources: [...wishboneSources, '../../hdl/dma/dma.f', '../../hdl/dma/harness/dma_harness.sv'],
  variants,
  tests: {
    ...define('mixed', random.mixed, RANDOM),
    ...define('contention', random.contention, RANDOM),
    ...define('endings', random.endings, RANDOM),
    ...define('resets', random.resets, RANDOM),
    ...define('bridging', random.bridging, RANDOM),
    ...define('withdrawals', random.withdrawals, RANDOM),
    ...define('register-bits', registers.registerBits, EVERY_BUILD),
    ...define('register-status', registers.registerStatus, EVERY_BUILD),
    ...define('register-lanes', registers.registerLanes, LONG),
    ...define('copies', transfers.copies, EVERY_BUILD),
    ...define('largest', transfers.largest, LONG),
    ...define('bus-errors', transfers.busErrors),
    ...define('handshake', transfers.handshake, EVERY_BUILD),
    ...define('auto-restart', transfers.autoRestart),
    ...define('priorities', transfers.priorities),
    ...define('pass-through', transfers.passThrough),
    ...define('write-races', sweeps.writeRaces, LONG),
    ...define('interrupt-races', sweeps.interruptRaces, LONG),
    ...define('reset-races', sweeps.resetRaces, LONG),
    ...define('all-priorities', sweeps.allPriorities, EVERY_BUILD),
    ...define('carries', sweeps.carries),
  },
});
