import { rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isNative, projectPath } from '../cosim/build/arguments';
import { type Build, buildDesign, readDesign } from '../cosim/build/build';
import { hashOf } from '../cosim/build/cache';
import type { Design } from '../cosim/build/design';
import { resolveSources } from '../cosim/build/sources';
import { InputError, messageOf, SimulatorError } from '../cosim/errors';
import { packageFile } from '../cosim/package-files';
import { simulatorOf, VERILATOR } from '../cosim/simulators';
import { readTextFile, writeFileAtomically } from '../cosim/text-file';
import type { Bench } from '../regress/bench';
import type { Project } from '../regress/project';
import { instrument } from './instrument';
import type { Mutant } from './mutant';
import { MAX_SOURCE_BYTES, SourceFile } from './syntax';

const RUNTIME = ['tsuvm_mutation_pkg.sv', 'probes.cpp'].map((name) =>
  packageFile(`src/mutate/runtime/${name}`),
);
/** Nobody reads a mutant's line coverage or waves, and a choice between two values of an enum is no longer one. */
const ARGUMENTS = ['--no-coverage-line', '--trace-depth', '1', '-Wfuture-ENUMVALUE', '-Wno-ENUMVALUE'];

/** A bench's design, and copies of it with mutants built in. The originals are only ever read. */
export class MutableDesign {
  private copies = new Map<string, string>();

  constructor(
    private readonly project: Project,
    private readonly bench: Bench,
    readonly variants: readonly string[],
    /** Gets the copies. */
    private readonly directory: string,
  ) {
    const simulator = simulatorOf(bench.design(variants[0]), project.buildContext(bench));
    if (simulator !== VERILATOR)
      throw new InputError(`mutation needs Verilator, and ${bench.name} runs on ${simulator}`);
  }

  /** The files that can be replaced by a copy, which an include file cannot. */
  async parse(): Promise<SourceFile[]> {
    const { root } = this.project;
    const context = this.project.buildContext(this.bench);
    const design = this.bench.design(this.variants[0]);
    const { files, libraryFiles, libraryDirs, libraryExtensions } = resolveSources(design, context);
    const read = Object.keys((await readDesign(design, context)).inputs).map((path) => resolve(root, path));
    const found = read.filter(
      (path) =>
        libraryDirs.includes(dirname(path)) &&
        ['.v', '.sv', ...libraryExtensions].some((end) => path.endsWith(end)),
    );
    const hdl = [...new Set([...files, ...libraryFiles, ...found])].filter(
      (path) => !isNative(path) && !path.endsWith('.vlt'),
    );
    return Promise.all(
      hdl.map((path) => SourceFile.parse(projectPath(root, path), readTextFile(path, MAX_SOURCE_BYTES))),
    );
  }

  /** Builds each variant with these mutants in it. Gives instead those that Verilator refuses, if it does. */
  async build(
    mutants: readonly Mutant[],
  ): Promise<Map<string, Build> | { refused: Mutant[]; errors: string }> {
    this.write(mutants);
    const context = this.project.buildContext(this.bench);
    try {
      // One after the other at first, so that a refusal costs one try and leaves no compiler running.
      for (const variant of this.variants) await readDesign(this.designOf(variant), context);
    } catch (error) {
      const refused = error instanceof SimulatorError ? this.blamed(mutants, error.message) : [];
      if (refused.length > 0) return { refused, errors: messageOf(error) };
      throw new SimulatorError(`the design with its mutants does not build: ${messageOf(error)}`);
    }
    const builds = this.variants.map(async (variant) => {
      const onBuild = (): void =>
        this.project.say(`building ${this.bench.name} (${variant}) with ${mutants.length} mutants`);
      return [variant, await buildDesign(this.designOf(variant), { ...context, onBuild })] as const;
    });
    return new Map(await Promise.all(builds));
  }

  private write(mutants: readonly Mutant[]): void {
    rmSync(this.directory, { recursive: true, force: true });
    this.copies = new Map();
    for (const [path, text] of instrument(mutants)) {
      const copy = join(
        this.directory,
        hashOf(dirname(path)).slice(0, 8),
        basename(path).replace(/\s/g, '_'),
      );
      writeFileAtomically(copy, text);
      this.copies.set(resolve(this.project.root, path), copy);
    }
  }

  private designOf(variant: string): Design {
    const design = this.bench.design(variant);
    const sources = resolveSources(design, this.project.buildContext(this.bench));
    const copied = (path: string): string => this.copies.get(path) ?? path;
    const each = (option: string, paths: string[]): string[] =>
      paths.flatMap((path) => [option, projectPath(this.project.root, path)]);
    const originals = [...this.copies.keys()];
    const libraries = new Set([
      ...sources.libraryFiles,
      ...originals.filter((path) => !sources.files.includes(path)),
    ]);
    return {
      ...design,
      sources: [...RUNTIME, ...sources.files.map(copied)],
      includeDirs: [...new Set([...sources.includeDirs, ...originals.map(dirname)])],
      defines: sources.defines,
      verilatorArgs: [
        ...(sources.timescale ? ['--timescale', sources.timescale] : []),
        ...each('-y', sources.libraryDirs),
        ...each('-v', [...libraries].map(copied)),
        ...sources.libraryExtensions.map((extension) => `+libext+${extension}`),
        ...sources.verilatorArgs,
        ...ARGUMENTS,
      ],
    };
  }

  /** The mutants on the lines that Verilator's errors name. */
  private blamed(mutants: readonly Mutant[], errors: string): Mutant[] {
    const { root } = this.project;
    const places = Array.from(errors.matchAll(/(\S+):(\d+):\d+:/g), ([, path, line]) => ({
      path: resolve(root, path),
      line: Number(line),
    }));
    return mutants.filter(({ sites }) =>
      sites.some(({ file, start, end }) =>
        places.some(
          ({ path, line }) =>
            path === this.copies.get(resolve(root, file.path)) &&
            line >= file.lineAt(start) &&
            line <= file.lineAt(end),
        ),
      ),
    );
  }
}
