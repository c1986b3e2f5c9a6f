import { noisyAnswers, noisyRequests } from '../../../sequences/crossbar/noise';
import { arbitersOf, indices, NOWHERE, REGISTERS, type Target } from '../../../sequences/crossbar/parameters';
import {
  anyPolicy,
  boundaryBursts,
  cyclesTo,
  priorityWrites,
  traffic,
} from '../../../sequences/crossbar/traffic';
import { type CrossbarEnv, startCrossbar } from '../env';
import type { CrossbarTest, Harness } from '../harness';
import { startPins } from '../pin-env';

function varySlaves(env: CrossbarEnv): void {
  for (const slave of env.slaves) slave.setPolicy(anyPolicy(env.random));
}

/** So few that the masters meet: two slaves, and what the crossbar answers itself. */
function fewTargets({ map, random }: Harness): Target[] {
  const local = map.targets.filter((target) => target === REGISTERS || target === NOWHERE);
  return [...new Set([random.pick(map.targets), random.pick(map.targets), ...local])];
}

/** All masters to all targets. Those that write to the registers change the priorities. */
export const anywhere: CrossbarTest = async (test, build) => {
  const env = await startCrossbar(test, build);
  varySlaves(env);
  const cycles = cyclesTo(env.map, env.map.targets);
  await env.onMasters(() => traffic(cycles, 600));
};

/** At each arbiter in turn: one master keeps rewriting its priorities while the others compete, and then all compete. */
export const contention: CrossbarTest = async (test, build) => {
  const env = await startCrossbar(test, build);
  varySlaves(env);
  const arbiters = arbitersOf(env.parameters);
  const count = Math.ceil(200 / env.masters.length);
  for (const round of indices(Math.max(arbiters.length, 12))) {
    const { targets, register } = arbiters[round % arbiters.length];
    const cycles = cyclesTo(env.map, targets);
    const software = test.random.int(0, env.masters.length - 1);
    const writes = priorityWrites(env.map, [register]);
    await env.onMasters((master) => (master === software ? traffic(writes, 50) : traffic(cycles, count)));
    await env.onMasters(() => traffic(cycles, count));
  }
};

export const resets: CrossbarTest = async (test, build) => {
  const env = await startCrossbar(test, build);
  varySlaves(env);
  const cycles = cyclesTo(env.map, fewTargets(env));
  test.sim.fork(() => env.keepResetting(80));
  await env.onMasters(() => traffic(cycles, 300));
};

export const boundaries: CrossbarTest = async (test, build) => {
  // As docs/crossbar.md says, the old slave sees such a burst end unannounced.
  const env = await startCrossbar(test, build, ['burst-ends']);
  varySlaves(env);
  const bursts = boundaryBursts(env.map);
  await env.onMasters(() => traffic(bursts, 100));
};

/** Random values on every input, reset among them. */
export const noise: CrossbarTest = async (test, build) => {
  const env = await startPins(test, build);
  test.sim.fork(() => env.keepResetting(200));
  for (const targets of [env.map.targets, fewTargets(env), fewTargets(env)]) {
    const requests = noisyRequests(env.map, targets);
    await test.sim.all(
      ...env.masters.map((master) => () => master.start(traffic(requests, 400))),
      ...env.slaves.map((slave) => () => slave.start(traffic(noisyAnswers, 400))),
    );
  }
};
