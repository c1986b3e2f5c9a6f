import { pointKeys } from './code-point';
import { type GroupShape, layoutOf } from './group-shape';
import type { Coverage } from './run-coverage';

/** The slots that a run hit. */
export interface RunHits {
  /** A bit for each slot that one hit covers. */
  bits: Uint32Array;
  /** Hits of the slots that need several. */
  counted: [slot: number, count: number][];
}

/** Numbers every bin, property and code point of merged coverage, then finds which run covered each. */
export class Slots {
  /** Hits that cover each slot. */
  readonly needs: number[] = [];
  /** The run with which each slot became covered, or -1. */
  readonly coveredBy: Int32Array;
  private readonly hits: Float64Array;
  private readonly groups = new Map<string, { summed: number; instances: Map<string, number> }>();
  private readonly assertions = new Map<string, number>();
  private readonly files = new Map<
    string,
    { first: number; slots: Map<string, number>; variants: Map<string, number[]> }
  >();

  constructor(merged: Coverage) {
    for (const { shape, instances } of merged.groups) {
      this.groups.set(shape.name, {
        summed: this.allocateGroup(shape),
        instances: new Map(instances.map(({ path }) => [path, this.allocateGroup(shape)])),
      });
    }
    for (const { name } of merged.assertions) this.assertions.set(name, this.needs.push(1) - 1);
    for (const file of merged.code) {
      const first = this.needs.length;
      const slots = new Map(pointKeys(file).map((key) => [key, this.needs.push(1) - 1]));
      this.files.set(file.path, { first, slots, variants: new Map() });
    }
    this.coveredBy = new Int32Array(this.needs.length).fill(-1);
    this.hits = new Float64Array(this.needs.length);
  }

  /** The first slot of an instance, or of the sum of the instances. */
  group(name: string, path?: string): number {
    const { summed, instances } = this.groups.get(name)!;
    return path === undefined ? summed : instances.get(path)!;
  }

  assertion(name: string): number {
    return this.assertions.get(name)!;
  }

  file(path: string): number {
    return this.files.get(path)!.first;
  }

  /** Takes the runs that went into the merge, one at a time and in order. */
  record(run: number, coverage: Coverage): RunHits {
    const found: RunHits = { bits: new Uint32Array(Math.ceil(this.needs.length / 32)), counted: [] };
    const hit = (slot: number, count: number): void => {
      if (count === 0) return;
      if (this.needs[slot] === 1) found.bits[slot >>> 5] |= 1 << (slot & 31);
      else found.counted.push([slot, count]);
      this.hits[slot] += count;
      if (this.coveredBy[slot] < 0 && this.hits[slot] >= this.needs[slot]) this.coveredBy[slot] = run;
    };
    for (const { shape, instances } of coverage.groups) {
      const summed = this.group(shape.name);
      const firsts = instances.map(({ path }) => this.group(shape.name, path));
      for (let cell = 0; cell < (instances[0]?.counts.length ?? 0); cell++) {
        let sum = 0;
        for (let i = 0; i < instances.length; i++) {
          hit(firsts[i] + cell, instances[i].counts[cell]);
          sum += instances[i].counts[cell];
        }
        hit(summed + cell, sum);
      }
    }
    for (const { name, passes } of coverage.assertions) hit(this.assertion(name), passes);
    for (const file of coverage.code) {
      const { slots, variants } = this.files.get(file.path)!;
      let variant = variants.get(file.points);
      if (!variant) variants.set(file.points, (variant = pointKeys(file).map((key) => slots.get(key)!)));
      for (let i = 0; i < variant.length; i++) hit(variant[i], file.counts[i]);
    }
    return found;
  }

  private allocateGroup(shape: GroupShape): number {
    const first = this.needs.length;
    for (const { size, atLeast } of layoutOf(shape)) for (let i = 0; i < size; i++) this.needs.push(atLeast);
    return first;
  }
}
