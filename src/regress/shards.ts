import { cpSync, existsSync } from 'node:fs';
import { hashOf } from '../cosim/build/cache';
import { InputError } from '../cosim/errors';
import type { Sources } from '../report/results';
import type { Job, Plan } from './plan';
import { changedFiles } from './sources';
import { RegressionStore } from './store';

/** Part `index` of `count`, from 1. Jobs are dealt in turn, so that every part gets some of each test. */
export function shardOf(jobs: readonly Job[], index: number, count: number): Pick<Plan, 'jobs' | 'shard'> {
  if (count > jobs.length) throw new InputError(`${jobs.length} runs cannot be split into ${count} shards`);
  return {
    jobs: jobs.filter((_, at) => at % count === index - 1),
    shard: { index, count, whole: hashOf(jobs) },
  };
}

function sharedSources(parts: readonly { store: RegressionStore; plan: Plan }[]): Sources {
  const sources: Sources = {};
  for (const { store, plan } of parts) {
    for (const [bench, hashes] of Object.entries(plan.sources)) {
      const changed = changedFiles((sources[bench] ??= hashes), hashes);
      if (changed.length > 0)
        throw new InputError(`${store.directory} ran other sources than the rest: ${changed.join(', ')}`);
    }
  }
  return sources;
}

/** Copies all shards of one regression into a new one. A missing shard is refused, as it could hide a failure. */
export function mergeShards(root: string, directories: readonly string[]): RegressionStore {
  const parts = directories.map((directory) => {
    const store = RegressionStore.open(root, directory);
    const plan = store.plan();
    if (plan.shard === undefined) throw new InputError(`${directory} is a whole regression, not a shard`);
    return { store, plan, shard: plan.shard };
  });
  parts.sort((a, b) => a.shard.index - b.shard.index);
  const [{ plan: first, shard }] = parts;
  const stranger = parts.find(
    (part) =>
      part.shard.whole !== shard.whole ||
      part.shard.count !== shard.count ||
      part.plan.simulator !== first.simulator,
  );
  if (stranger)
    throw new InputError(
      `${stranger.store.directory} is a shard of another regression than ${parts[0].store.directory}`,
    );
  for (let index = 1; index <= shard.count; index++) {
    const copies = parts.filter((part) => part.shard.index === index).length;
    if (copies !== 1)
      throw new InputError(`shard ${index}/${shard.count} is ${copies === 0 ? 'missing' : 'given twice'}`);
  }
  const jobs = first.jobs.flatMap((_, round) => parts.flatMap(({ plan }) => plan.jobs[round] ?? []));
  const merged = RegressionStore.create(
    root,
    {
      suite: first.suite,
      seed: first.seed,
      simulator: first.simulator,
      sources: sharedSources(parts),
      jobs,
    },
    parts.map(({ store }) => store),
  );
  for (const { store, plan } of parts) {
    for (const job of plan.jobs.filter((planned) => existsSync(store.runDirectory(planned)))) {
      cpSync(store.runDirectory(job), merged.runDirectory(job), { recursive: true });
    }
  }
  return merged;
}
