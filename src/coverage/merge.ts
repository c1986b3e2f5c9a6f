import { type CodeFile, compareText, packPoints, pointKeys } from './code-point';
import type { AssertionCounts } from './functional-coverage';
import type { GroupShape } from './group-shape';
import type { Coverage } from './run-coverage';

interface FileSum {
  digest: string;
  scopes: Set<string>;
  /** Sums for each list of points seen: one a build variant, so a run costs one look-up and one addition. */
  variants: Map<string, number[]>;
}

function addTo(sums: Map<string, number[]>, key: string, counts: readonly number[]): void {
  const sum = sums.get(key);
  if (!sum) sums.set(key, [...counts]);
  else for (let i = 0; i < counts.length; i++) sum[i] += counts[i];
}

function sorted<T>(map: Map<string, T>): [string, T][] {
  return [...map].sort(([a], [b]) => compareText(a, b));
}

/** Adds coverage up in constant memory. The result depends on neither order nor grouping. */
export class CoverageMerger {
  private readonly groups = new Map<string, { shape: GroupShape; instances: Map<string, number[]> }>();
  private readonly assertions = new Map<string, AssertionCounts>();
  private readonly files = new Map<string, FileSum>();

  /** Throws, having added nothing, if a covergroup or source file differs from that of earlier runs. */
  add(coverage: Coverage): this {
    this.checkCompatible(coverage);
    for (const { shape, instances } of coverage.groups) {
      if (!this.groups.has(shape.name)) this.groups.set(shape.name, { shape, instances: new Map() });
      for (const { path, counts } of instances) addTo(this.groups.get(shape.name)!.instances, path, counts);
    }
    for (const { name, kind, passes, failures } of coverage.assertions) {
      const sum = this.assertions.get(name) ?? { passes: 0, failures: 0 };
      this.assertions.set(name, {
        name,
        kind,
        passes: sum.passes + passes,
        failures: sum.failures + failures,
      });
    }
    for (const { path, digest, scopes, points, counts } of coverage.code) {
      if (!this.files.has(path)) this.files.set(path, { digest, scopes: new Set(), variants: new Map() });
      const sum = this.files.get(path)!;
      for (const scope of scopes) sum.scopes.add(scope);
      addTo(sum.variants, points, counts);
    }
    return this;
  }

  result(): Coverage {
    return {
      groups: sorted(this.groups).map(([, { shape, instances }]) => ({
        shape,
        instances: sorted(instances).map(([path, counts]) => ({ path, counts: [...counts] })),
      })),
      assertions: sorted(this.assertions).map(([, counts]) => counts),
      code: sorted(this.files).map(([path, { digest, scopes, variants }]): CodeFile => {
        const sums = new Map<string, number>();
        for (const [points, counts] of variants) {
          pointKeys({ points }).forEach((key, i) => sums.set(key, (sums.get(key) ?? 0) + counts[i]));
        }
        return { path, digest, scopes: [...scopes].sort(), ...packPoints(sums) };
      }),
    };
  }

  private checkCompatible({ groups, assertions, code }: Coverage): void {
    for (const { shape } of groups) {
      if ((this.groups.get(shape.name)?.shape ?? shape).signature !== shape.signature) {
        throw new Error(`covergroup ${shape.name} is defined differently than in the other runs`);
      }
    }
    for (const { name, kind } of assertions) {
      if ((this.assertions.get(name)?.kind ?? kind) !== kind) {
        throw new Error(`property ${name} is an assertion in one run and a cover point in another`);
      }
    }
    for (const { path, digest } of code) {
      if ((this.files.get(path)?.digest ?? digest) !== digest) {
        throw new Error(`${path} has another text than in the other runs`);
      }
    }
  }
}

/** What a failed run contributes: it proves nothing, so only its failures and the names of its bins count. */
export function failuresOnly({ groups, assertions, code }: Coverage): Coverage {
  const zeroed = <T extends { counts: number[] }>(part: T): T => ({
    ...part,
    counts: part.counts.map(() => 0),
  });
  return {
    groups: groups.map(({ shape, instances }) => ({ shape, instances: instances.map(zeroed) })),
    assertions: assertions.map((counts) => ({ ...counts, passes: 0 })),
    code: code.map(zeroed),
  };
}
