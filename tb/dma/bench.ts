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

type Tests = Record<string, TestDefinition<Ports>>;

/** A test of the four-channel build, which is the only one in the smoke suite. */
function onFour(name: string, run: DmaTest, smoke = true): Tests {
  return { [`four-${name}`]: { run, suites: smoke ? { smoke: 1, full: 1 } : { full: 1 } } };
}

function onAll(name: string, run: DmaTest, { seeds = 1, smoke = true, tags = [] as string[] } = {}): Tests {
  const define = (variant: string): TestDefinition<Ports> => {
    const full = variant === 'four' ? seeds : 1;
    return { run, variant, tags, suites: variant === 'four' && smoke ? { smoke: 1, full } : { full } };
  };
  return Object.fromEntries(Object.keys(variants).map((variant) => [`${variant}-${name}`, define(variant)]));
}

const RANDOM = { seeds: 4, tags: ['random'] };

export default defineBench({
  top: 'dma_harness',
  sources: [...wishboneSources, '../../hdl/dma/dma.f', '../../hdl/dma/harness/dma_harness.sv'],
  variants,
  tests: {
    ...onAll('mixed', random.mixed, RANDOM),
    ...onAll('contention', random.contention, RANDOM),
    ...onAll('endings', random.endings, RANDOM),
    ...onAll('resets', random.resets, RANDOM),
    ...onAll('bridging', random.bridging, RANDOM),
    ...onAll('withdrawals', random.withdrawals, RANDOM),
    ...onAll('register-bits', registers.registerBits),
    ...onAll('register-status', registers.registerStatus),
    ...onFour('register-lanes', registers.registerLanes, false),
    ...onAll('copies', transfers.copies),
    ...onFour('largest', transfers.largest, false),
    ...onFour('bus-errors', transfers.busErrors),
    ...onAll('handshake', transfers.handshake),
    ...onFour('auto-restart', transfers.autoRestart),
    ...onFour('priorities', transfers.priorities),
    ...onFour('pass-through', transfers.passThrough),
    ...onFour('write-races', sweeps.writeRaces, false),
    ...onFour('interrupt-races', sweeps.interruptRaces, false),
    ...onFour('reset-races', sweeps.resetRaces, false),
    ...onAll('all-priorities', sweeps.allPriorities),
    ...onFour('carries', sweeps.carries),
  },
});
