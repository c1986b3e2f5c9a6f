import { defineBench, type TestDefinition } from 'tsuvm';
import { type Build, design, lean, variants } from './builds';
import type { BridgeTest, Ports } from './env';
import { burstRoom, crossTraffic, fairness, repeats } from './tests/admission-tests';
import { brokenBursts } from './tests/broken-bursts';
import { fifoLimits, freshData, producerConsumer, writeReadPairs } from './tests/data-tests';
import { guestEnumeration, hostEnumeration, ioLanes, unclaimed } from './tests/decode-tests';
import { generatedEndings, prefetchErrors, resetWhileHolding } from './tests/ending-tests';
import { logRaces } from './tests/error-log-tests';
import { leanOptions } from './tests/lean-options';
import { congestion, errors, polling, reconfiguration, traffic } from './tests/random-tests';
import {
  hotSwap,
  registerAccess,
  registerAliasing,
  registerBits,
  registerLanes,
} from './tests/register-tests';
import { hardwareReset, resetWhileSignalling, softwareReset } from './tests/reset-tests';
import { throughput } from './tests/throughput';
import {
  discardTimer,
  firstAccess,
  initiatorTimers,
  patienceTimer,
  settingsCrossing,
} from './tests/timing-tests';

const ALL_BUILDS = Object.keys(variants) as Build[];

interface Plan {
  /** Seeds in the smoke suite, which uses the HOST build alone, and for each build in the full suite. */
  readonly smoke?: number;
  readonly full?: number;
  readonly builds?: readonly Build[];
  readonly tags?: readonly string[];
}

/** A test for each build, named `<build>-<name>`. */
function perBuild(name: string, body: BridgeTest, plan: Plan): Record<string, TestDefinition<Ports>> {
  const { smoke = 1, full = 1, builds = ALL_BUILDS, tags } = plan;
  const define = (variant: Build): TestDefinition<Ports> => ({
    variant,
    tags,
    suites: variant === 'host' && smoke > 0 ? { smoke, full } : { full },
    maxCycles: 4_000_000,
    run: (test) => body(test, variant),
  });
  return Object.fromEntries(builds.map((build) => [`${build}-${name}`, define(build)]));
}

const RANDOM = { tags: ['random'] };

export default defineBench({
  ...design,
  variants: { ...variants, lean },
  tests: {
    ...perBuild('traffic', traffic, { ...RANDOM, full: 3 }),
    ...perBuild('reconfiguration', reconfiguration, { ...RANDOM, full: 6 }),
    ...perBuild('errors', errors, { ...RANDOM, full: 6 }),
    ...perBuild('congestion', congestion, { ...RANDOM, full: 4 }),
    ...perBuild('polling', polling, { ...RANDOM, full: 3 }),
    ...perBuild('hardware-reset', hardwareReset, { ...RANDOM, full: 4 }),
    ...perBuild('software-reset', softwareReset, { ...RANDOM, full: 4 }),
    ...perBuild('producer-consumer', producerConsumer, { ...RANDOM, full: 2 }),
    ...perBuild('hot-swap', hotSwap, { ...RANDOM, full: 3, builds: ['guest'] }),
    ...perBuild('register-access', registerAccess, {}),
    ...perBuild('register-bits', registerBits, { smoke: 0 }),
    ...perBuild('register-aliasing', registerAliasing, { smoke: 0 }),
    ...perBuild('register-lanes', registerLanes, { smoke: 0 }),
    ...perBuild('write-read-pairs', writeReadPairs, {}),
    ...perBuild('fifo-limits', fifoLimits, {}),
    ...perBuild('fresh-data', freshData, {}),
    ...perBuild('io-lanes', ioLanes, {}),
    ...perBuild('prefetch-errors', prefetchErrors, {}),
    ...perBuild('generated-endings', generatedEndings, { builds: ['host', 'small'] }),
    ...perBuild('reset-while-holding', resetWhileHolding, { smoke: 0 }),
    ...perBuild('reset-while-signalling', resetWhileSignalling, { smoke: 0, builds: ['host', 'guest'] }),
    ...perBuild('burst-room', burstRoom, { smoke: 0, builds: ['host'] }),
    ...perBuild('fairness', fairness, { smoke: 0, builds: ['host'] }),
    ...perBuild('repeats', repeats, { smoke: 0, builds: ['host'] }),
    ...perBuild('cross-traffic', crossTraffic, { smoke: 0, builds: ['host'] }),
    ...perBuild('discard-timer', discardTimer, { smoke: 0, builds: ['host'] }),
    ...perBuild('patience-timer', patienceTimer, { smoke: 0, builds: ['host'] }),
    ...perBuild('initiator-timers', initiatorTimers, { smoke: 0, builds: ['host'] }),
    ...perBuild('first-access', firstAccess, { smoke: 0, builds: ['host'] }),
    ...perBuild('settings-crossing', settingsCrossing, { smoke: 0, builds: ['host', 'guest'] }),
    ...perBuild('log-races', logRaces, { smoke: 0, builds: ['host'] }),
    ...perBuild('unclaimed', unclaimed, {}),
    ...perBuild('enumeration', hostEnumeration, { builds: ['host', 'small'] }),
    ...perBuild('enumeration', guestEnumeration, { builds: ['guest'] }),
    ...perBuild('throughput', throughput, { builds: ['host'] }),
    'guest-broken-bursts': { variant: 'guest', suites: { full: 1 }, run: brokenBursts },
    'lean-options': { variant: 'lean', suites: { full: 1 }, run: leanOptions },
  },
});
