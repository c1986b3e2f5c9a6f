import type { Test } from 'tsuvm';
import { firmware } from '../../sequences/soc/firmware';
import { type anyJob, JOB_TALLIES } from '../../sequences/soc/jobs';
import { type Peer, TALLIES, type Tally } from '../../sequences/soc/layout';
import { cardTraffic, deviceTraffic, type PeerContext, type StepMix } from '../../sequences/soc/peer-traffic';
import { drawSetup, type Settings, type Speeds } from '../../sequences/soc/setup';
import type { Ports } from './block-checks';
import { SocEnv } from './env';

export interface Scenario {
  /** For the firmware. */
  readonly jobs: { readonly item: typeof anyJob; readonly count: number };
  /** For each peer. */
  readonly steps: StepMix;
  /** These are not left to the seed. */
  readonly settings?: Partial<Settings>;
  readonly faster?: Speeds;
}

/** A test in which the firmware sets up the bus and does its jobs, while all three peers do their steps. */
export function scenario(mix: Scenario): (test: Test<Ports>) => Promise<void> {
  return async (test) => {
    const setup = drawSetup(test.random, mix.settings, mix.faster);
    const jobs = [...test.random.stream('jobs').items(mix.jobs.item, mix.jobs.count)];
    const program = firmware(setup.settings, jobs, test.random);
    const expected = Object.fromEntries(TALLIES.map((name) => [name, 0])) as Record<Tally, number>;
    for (const tally of jobs.map(({ kind }) => JOB_TALLIES[kind])) if (tally) expected[tally]++;

    // The blocks' own benches answer for their covergroups.
    test.omitCovergroups('env.blocks.*');
    const env = test.create(SocEnv, 'env', { dut: test.dut, setup });
    test.log.info(`periods: system ${setup.systemClock.period} ps, card ${setup.cardClock.period} ps`);
    await env.boot(program);

    const contextOf = (peer: Peer): PeerContext => ({
      peer,
      settings: setup.settings,
      baseOf: (buffer) => env.baseOf(buffer),
      ring: () => env.ring(peer),
      expectReply: (actual, hash) => test.expectEqual(actual, hash, `the firmware's reply to ${peer}`),
      expectTally: (tally) => expected[tally]++,
    });
    await test.sim.all(
      () => env.runToExit(),
      () => env.cardProcessor.start(cardTraffic(contextOf('card'), mix.steps)),
      () => env.initiators[0].start(deviceTraffic(contextOf('device0'), mix.steps)),
      () => env.initiators[1].start(deviceTraffic(contextOf('device1'), mix.steps)),
    );
    test.expectEqual(await env.finalState(program), expected, 'what the firmware counted');
  };
}
