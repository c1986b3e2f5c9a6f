import { CoverInstance } from './cover-instance';
import type { Covergroup } from './covergroup';
import type { GroupShape } from './group-shape';

export interface GroupCounts {
  shape: GroupShape;
  instances: { path: string; counts: number[] }[];
}

/** How often a named property held and failed. With both at 0 it never triggered. */
export interface AssertionCounts {
  name: string;
  /** An `assert` must hold; a `cover` only has to be seen. */
  kind: 'assert' | 'cover';
  passes: number;
  failures: number;
}

/** One run's functional and assertion coverage, as plain JSON. */
export interface FunctionalSnapshot {
  groups: GroupCounts[];
  assertions: AssertionCounts[];
}

/** One run's covergroup instances and assertion counters. */
export class FunctionalCoverage {
  private readonly groups = new Map<
    string,
    { shape: GroupShape; instances: Map<string, CoverInstance<never>> }
  >();
  private readonly assertions = new Map<string, AssertionCounts>();
  private readonly omitted: RegExp[] = [];

  /** Instances made at these paths from now on can be sampled, but are no part of the snapshot. */
  omit(paths: RegExp): void {
    this.omitted.push(paths);
  }

  /** The instance of `group` at `path`, made on first use. */
  instantiate<Sample>(group: Covergroup<Sample>, path: string): CoverInstance<Sample> {
    if (this.omitted.some((paths) => paths.test(path))) return new CoverInstance(group, path);
    let known = this.groups.get(group.name);
    if (!known) this.groups.set(group.name, (known = { shape: group.shape, instances: new Map() }));
    if (known.shape.signature !== group.shape.signature) {
      throw new Error(`two different covergroups are named ${group.name}; give each its own name`);
    }
    if (!known.instances.has(path)) known.instances.set(path, new CoverInstance(group, path));
    return known.instances.get(path) as CoverInstance<Sample>;
  }

  /** Registers a property. Its checker adds to the counts that this returns. */
  assertion(name: string, kind: AssertionCounts['kind'] = 'assert'): AssertionCounts {
    if (this.assertions.has(name)) throw new Error(`two properties are named ${name}`);
    const counts = { name, kind, passes: 0, failures: 0 };
    this.assertions.set(name, counts);
    return counts;
  }

  snapshot(): FunctionalSnapshot {
    return {
      groups: [...this.groups.values()].map(({ shape, instances }) => ({
        shape: structuredClone(shape),
        instances: [...instances].map(([path, { counts }]) => ({ path, counts: Array.from(counts) })),
      })),
      assertions: [...this.assertions.values()].map((counts) => ({ ...counts })),
    };
  }
}
