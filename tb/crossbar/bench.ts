import { defineBench, type TestDefinition } from 'tsuvm';
import { type Build, builds, design } from './builds';
import type { CrossbarTest, Ports } from './harness';
import { addresses, atomicity, burstTiming, priorities, roundRobin } from './tests/examples';
import { bareBuses } from './tests/bare-buses';
import { anywhere, boundaries, contention, noise, resets } from './tests/random-tests';
import { registers } from './tests/register-tests';
import { throughput } from './tests/throughput';
import { handOver, waitStates } from './tests/waveforms';

const ALL = Object.keys(builds) as Build[];

/** A test for each build, named `<build>-<name>`. One with several seeds is random. The smoke suite needs one build. */
function on(
  variants: Build[],
  name: string,
  body: CrossbarTest,
  seeds = 1,
): [string, TestDefinition<Ports>][] {
  return variants.map((variant) => [
    `${variant}-${name}`,
    {
      variant,
      tags: seeds > 1 ? ['random'] : [],
      suites: { full: seeds, ...(variant === 'full' && { smoke: 1 }) },
      run: (test) => body(test, variant),
    },
  ]);
}

export default defineBench({
  ...design,
  // The register model's sequences wait for every access.
  link: 'inproc',
  tests: Object.fromEntries([
    ...on(ALL, 'anywhere', anywhere, 4),
    ...on(['full', 'shared', 'small'], 'contention', contention, 4),
    ...on(ALL, 'resets', resets, 2),
    ...on(ALL, 'boundaries', boundaries, 2),
    ...on(ALL, 'noise', noise, 2),
    ...on(ALL, 'registers', registers),
    ...on(['full', 'shared'], 'round-robin', roundRobin),
    ...on(['full', 'shared'], 'burst-timing', burstTiming),
    ...on(['full', 'shared'], 'atomicity', atomicity),
    ...on(['full', 'shared'], 'throughput', throughput),
    ...on(['small'], 'bare-buses', bareBuses),
    ...on(['full'], 'addresses', addresses),
    ...on(['full'], 'priorities', priorities),
    ...on(['full'], 'hand-over', handOver),
    ...on(['full'], 'wait-states', waitStates),
  ]),
});
