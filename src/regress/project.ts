import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import pLimit from 'p-limit';
import { type Build, buildDesign, readDesign } from '../cosim/build/build';
import type { BuildContext, JobLimit } from '../cosim/build/design';
import { portTypesSource } from '../cosim/build/port-types';
import { InputError } from '../cosim/errors';
import type { LinkName } from '../cosim/link';
import { writeFileAtomically } from '../cosim/text-file';
import { NAME } from '../report/results';
import { Bench, type BenchTest } from './bench';

export interface ProjectOptions {
  /** How many compilers may run at once. */
  jobs?: number;
  link?: LinkName;
  /** Overrides each bench's own. */
  simulator?: string;
  /** Told of work that takes a while. */
  say?: (line: string) => void;
}

/** A folder with a bench in each `tb/<name>/bench.ts`. */
export class Project {
  readonly root: string;
  readonly say: (line: string) => void;
  /** Overrides each bench's own. It must not change once something has been built. */
  simulator?: string;
  private readonly limit: JobLimit;
  private readonly link?: LinkName;
  private readonly limitsTold = new Set<string>();
  private readonly benches = new Map<string, Bench>();
  private readonly builds = new Map<string, Promise<Build>>();

  constructor(root: string, options: ProjectOptions = {}) {
    if (!existsSync(root)) throw new InputError(`there is no folder ${resolve(root)}`);
    this.root = realpathSync(root);
    this.say = options.say ?? (() => undefined);
    this.link = options.link;
    this.simulator = options.simulator;
    this.limit = pLimit(options.jobs ?? availableParallelism());
  }

  get benchNames(): string[] {
    const folder = join(this.root, 'tb');
    const names = (existsSync(folder) ? readdirSync(folder) : []).filter((name) =>
      existsSync(this.benchFile(name)),
    );
    if (names.length === 0)
      throw new InputError(
        `there is no bench: ${this.root} has no tb/<name>/bench.ts; tsuvm init writes one`,
      );
    const unusable = names.find((name) => !NAME.test(name));
    if (unusable !== undefined)
      throw new InputError(`tb/${unusable}: a bench's name has only letters, digits, _, . and -`);
    return names.sort();
  }

  benchFile(name: string): string {
    return join(this.root, 'tb', name, 'bench.ts');
  }

  bench(name: string): Bench {
    let bench = this.benches.get(name);
    if (bench === undefined) {
      const names = this.benchNames;
      if (!names.includes(name))
        throw new InputError(`there is no bench ${name}; there are ${names.join(', ')}`);
      bench = new Bench(this.root, name, this.benchFile(name));
      this.benches.set(name, bench);
    }
    return bench;
  }

  benchOf(test: string): Bench {
    if (!test.includes('/')) throw new InputError(`name the test as <bench>/<test>, not ${test}`);
    return this.bench(test.split('/')[0]);
  }

  test(name: string): BenchTest {
    return this.benchOf(name).test(name);
  }

  /** Builds one variant of a bench's design, once however often it is asked for. */
  build(bench: Bench, variant: string, toggles = false): Promise<Build> {
    const label = `${bench.name}${bench.variants.length > 1 ? ` (${variant})` : ''}${toggles ? ' with toggle coverage' : ''}`;
    let build = this.builds.get(label);
    if (build === undefined) {
      const context = { ...this.buildContext(bench), toggles, onBuild: () => this.say(`building ${label}`) };
      build = buildDesign(bench.design(variant), context).then((built) => {
        // A visit to a simulator that knows less of the ports must not take their types away.
        const visiting =
          built.bridge && this.simulator !== undefined && existsSync(this.typesPath(built.top));
        if (variant === bench.variants[0] && !visiting) this.writeTypes(built.top, built);
        for (const limit of built.limits ?? []) this.tellOnce(limit);
        return built;
      });
      this.builds.set(label, build);
    }
    return build;
  }

  /** Declares a bench's ports for TypeScript, which needs no C++ compiler. Returns the file. */
  async declarePorts(bench: Bench): Promise<string> {
    const design = bench.design(bench.variants[0]);
    return this.writeTypes(design.top, await readDesign(design, this.buildContext(bench)));
  }

  buildContext(bench: Bench): BuildContext {
    const { root, limit, link, simulator, say } = this;
    return { root, directory: bench.directory, limit, link, simulator, say };
  }

  private tellOnce(limit: string): void {
    if (!this.limitsTold.has(limit)) this.say(`note: ${limit}`);
    this.limitsTold.add(limit);
  }

  private typesPath(top: string): string {
    return join(this.root, 'build', 'types', `${encodeURIComponent(top)}.d.ts`);
  }

  private writeTypes(top: string, { ports, layout }: Pick<Build, 'ports' | 'layout'>): string {
    const path = this.typesPath(top);
    const source = portTypesSource(top, ports, layout);
    if (!existsSync(path) || readFileSync(path, 'utf8') !== source) writeFileAtomically(path, source);
    return path;
  }
}
