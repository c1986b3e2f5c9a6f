import type { WishboneBus } from 'tsuvm/wishbone';
import { access, addressing, traffic } from '../../../sequences/crossbar/traffic';
import { CrossbarChecks } from '../checks';
import { CrossbarEnv } from '../env';
import type { CrossbarTest } from '../harness';

/** A second set of checks, as a system would make it that has no monitors and leaves out the optional pins. */
export const bareBuses: CrossbarTest = async (test, build) => {
  const env = test.create(CrossbarEnv, 'env', { dut: test.dut, build });
  const bare = ({ sel, cti, bte, rty, ...bus }: WishboneBus): WishboneBus => bus;
  const checks = test.create(CrossbarChecks, 'system', {
    ...env.checks.config,
    masters: env.masters.map(({ config }) => bare(config.bus)),
    slaves: env.slaves.map(({ config }) => bare(config.bus)),
  });
  let beats = 0;
  for (const monitor of checks.masters) monitor.observed.connect(() => beats++);
  await env.start();

  const addressOf = addressing(env.map);
  const words = access
    .with(({ target }) => target.inside(...env.map.targets))
    .map(({ write, data, ...place }) => ({ address: addressOf(place), write, data }));
  await env.onMasters(() => traffic(words, 200));
  test.expectEqual(beats, 200 * env.masters.length, 'the beats that its own monitors saw');
};
