// Compiles without Verilator's makefile, which refuses paths with spaces and rebuilds the runtime for every design.
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SimulatorError } from '../errors';
import { packageFile } from '../package-files';
import { cachedEntry, hashFile, hashOf } from './cache';
import type { JobLimit } from './design';
import { signalTableSource } from './ports';
import { runTool, type Toolchain } from './tools';
import type { Verilated } from './verilate';

const KERNEL = packageFile('src/cosim/kernel');
const KERNEL_SOURCES = ['kernel', 'requests', 'feed', 'verilator_hooks', 'zeromq_main'];
const RUNTIME_SOURCES = ['verilated', 'verilated_cov', 'verilated_dpi', 'verilated_threads', 'verilated_fst_c'];
const FLAGS = [
  ...['-std=gnu++17', '-w', '-faligned-new', '-fcf-protection=none'],
  ...['-DVM_COVERAGE=1', '-DVM_TRACE=1', '-DVM_TRACE_FST=1', '-DVM_TRACE_VCD=0', '-DVM_SC=0'],
];
/** Generated files are compiled in groups of about this size, as each compiler run pays for the headers. */
const GROUP_BYTES = 1_500_000;

interface Unit {
  sources: string[];
  flags: string[];
}

export class Compiler {
  private readonly kernelHash = hashOf(readdirSync(KERNEL).map((name) => hashFile(join(KERNEL, name))));

  constructor(
    private readonly toolchain: Toolchain,
    private readonly cache: string,
    private readonly limit: JobLimit,
  ) {}

  /** The path of the design's simulator, which is built unless the cache has it. */
  async simulator(model: Verilated, onBuild?: () => void): Promise<string> {
    const table = signalTableSource(model.ports);
    const key = hashOf(this.kernelHash, table, nativeInputs(model.nativeSources).map(hashFile), FLAGS);
    const entry = await cachedEntry(this.cache, join(model.directory, `simulator-${key}`), async (directory) => {
      onBuild?.();
      const makefile = (name: string): string => readFileSync(join(model.directory, name), 'utf8');
      const include = join(/^VERILATOR_ROOT = (.*)$/m.exec(makefile('Vtop.mk'))?.[1] ?? '', 'include');
      const timing = /^VM_TIMING = 1/m.test(makefile('Vtop_classes.mk'));
      const flags = [...commonFlags(include), ...(timing ? ['-fcoroutines'] : [])];
      const tablePath = join(directory, 'signal_table.cpp');
      writeFileSync(tablePath, table);
      const units = modelUnits(model, tablePath).map((unit) => ({
        sources: unit.sources,
        flags: [...flags, ...unit.flags, '-I', model.directory],
      }));
      const objects = await allSettled([
        ...units.map((unit, index) => this.compile(unit, join(directory, `${index}.o`))),
        ...this.sharedObjects(include, flags, timing),
      ]);
      await this.run([...objects, '-o', join(directory, 'simulator'), '-lzmq', '-lz', '-pthread']);
      for (const name of readdirSync(directory)) if (name !== 'simulator') rmSync(join(directory, name));
    });
    return join(entry, 'simulator');
  }

  /** The kernel and Verilator's runtime, which are the same for every design. */
  private sharedObjects(include: string, flags: string[], timing: boolean): Promise<string>[] {
    const runtime = [...RUNTIME_SOURCES, ...(timing ? ['verilated_timing'] : [])];
    const hooks = hashFile(join(KERNEL, 'verilator_hooks.h'));
    const shared = async (sources: string[], optimise: string, version: string): Promise<string> => {
      const unit = { sources, flags: [...flags, optimise] };
      const portable = JSON.stringify(unit).replaceAll(KERNEL, '');
      const entry = join(this.cache, 'objects', hashOf(this.toolchain.identity, portable, version));
      await cachedEntry(this.cache, entry, async (directory) => void (await this.compile(unit, join(directory, 'unit.o'))));
      return join(entry, 'unit.o');
    };
    return [
      shared(runtime.map((name) => join(include, `${name}.cpp`)), '-O1', hooks),
      shared(KERNEL_SOURCES.map((name) => join(KERNEL, `${name}.cpp`)), '-O2', this.kernelHash),
    ];
  }

  private async compile({ sources, flags }: Unit, object: string): Promise<string> {
    const [only] = sources;
    if (sources.length === 1 && only.endsWith('.c')) {
      await this.run(['-x', 'c', '-O2', ...includeFlags(flags), '-c', only, '-o', object]);
    } else {
      const included = sources.slice(0, -1).flatMap((source) => ['-include', source]);
      await this.run([...flags, ...included, '-c', sources[sources.length - 1], '-o', object]);
    }
    return object;
  }

  private async run(args: string[]): Promise<void> {
    const { ok, output } = await this.limit(() => runTool(this.toolchain.compiler, args));
    if (ok) return;
    const hint = /zmq\.h|-lzmq|zlib\.h/.test(output) ? '\nThe simulator needs the headers of libzmq and zlib.' : '';
    throw new SimulatorError(`the simulator does not compile:\n${output.slice(0, 4000).trimEnd()}${hint}`);
  }
}

function commonFlags(include: string): string[] {
  return [
    ...FLAGS,
    ...['-I', include, '-I', join(include, 'vltstd'), '-I', KERNEL, '-include', join(KERNEL, 'verilator_hooks.h')],
  ];
}

function includeFlags(flags: string[]): string[] {
  return flags.filter((flag, index) => flag === '-I' || flags[index - 1] === '-I');
}

/** The user's C sources and the headers beside them. */
function nativeInputs(sources: string[]): string[] {
  const headers = [...new Set(sources.map((source) => dirname(source)))].flatMap((directory) =>
    readdirSync(directory)
      .filter((name) => /\.(h|hh|hpp)$/.test(name))
      .map((name) => join(directory, name)),
  );
  return [...sources, ...headers];
}

/** What runs every cycle is optimised; set-up and tracing are not, which is most of the build's time saved. */
function modelUnits({ directory, nativeSources }: Verilated, tablePath: string): Unit[] {
  const generated = readdirSync(directory)
    .filter((name) => name.endsWith('.cpp'))
    .map((name) => join(directory, name));
  const isCold = (path: string): boolean => /(__Slow|__Syms[^/]*|__Trace[^/]*)\.cpp$/.test(path);
  const hot = [...generated.filter((path) => !isCold(path)), tablePath];
  return [
    ...inGroups(hot).map((sources) => ({ sources, flags: ['-O2'] })),
    ...inGroups(generated.filter(isCold)).map((sources) => ({ sources, flags: ['-O0'] })),
    ...nativeSources.map((source) => ({ sources: [source], flags: ['-O2'] })),
  ];
}

function inGroups(paths: string[]): string[][] {
  const groups: string[][] = [];
  let bytes = Infinity;
  for (const path of paths) {
    if (bytes >= GROUP_BYTES) {
      groups.push([]);
      bytes = 0;
    }
    groups[groups.length - 1].push(path);
    bytes += statSync(path).size;
  }
  return groups;
}

/** Like `Promise.all`, but no compiler is still writing when it throws. */
async function allSettled<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
