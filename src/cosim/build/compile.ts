// Compiles without Verilator's makefile, which refuses paths with spaces and rebuilds the runtime for every design.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SimulatorError } from '../errors';
import type { LinkName } from '../link';
import { packageFile } from '../package-files';
import { cachedEntry, hashFile, hashOf } from './cache';
import type { JobLimit } from './design';
import { type NativeCode, nativeCodeOf } from './native';
import { signalTableSource } from './ports';
import { runTool, type Toolchain } from './tools';
import type { Verilated } from './verilate';

const KERNEL = packageFile('src/cosim/kernel');
const HOOKS = join(KERNEL, 'verilator_hooks.h');
const KERNEL_SOURCES = ['kernel', 'requests', 'internals', 'feed', 'verilator_hooks'].map((name) =>
  join(KERNEL, `${name}.cpp`),
);
/** The headers that a design's own objects are compiled against. */
const MODEL_HEADERS = [
  'verilator_hooks.h',
  'verilated_design.h',
  'model.h',
  'signals.h',
  'wire.h',
  'protocol.h',
];
// Hidden symbols keep the addons of two designs apart in one process.
const PORTABLE = ['-fPIC', '-fvisibility=hidden', '-fno-gnu-unique'];
const FLAGS = [
  ...['-std=gnu++17', '-w', '-faligned-new', '-fcf-protection=none', ...PORTABLE],
  ...['-DVM_COVERAGE=1', '-DVM_TRACE=1', '-DVM_TRACE_FST=1', '-DVM_TRACE_VCD=0', '-DVM_SC=0'],
];
/** Generated files are compiled in groups of about this size, as each compiler run pays for the headers. */
const GROUP_BYTES = 1_500_000;

interface Unit {
  sources: string[];
  flags: string[];
}

/** What calls the kernel, and the file that it is linked into. */
export interface FrontEnd {
  file: string;
  source: string;
  flags: string[];
  libraries: string[];
}

/** What Verilator's makefile fragments say about the runtime that a model needs. */
interface Runtime {
  include: string;
  sources: string[];
  libraries: string[];
  flags: string[];
}

export class Compiler {
  private readonly kernelHash = hashOf(readdirSync(KERNEL).map((name) => hashFile(join(KERNEL, name))));

  constructor(
    private readonly toolchain: Toolchain,
    private readonly cache: string,
    private readonly limit: JobLimit,
  ) {}

  /** The path of the design linked with the kernel and a front end. It is built unless the cache has it. */
  async link(model: Verilated, frontEnd: FrontEnd, onBuild?: () => void): Promise<string> {
    const table = signalTableSource(model, readFileSync(join(model.directory, 'Vtop.h'), 'utf8'));
    const native = nativeCodeOf(model.sources);
    const headers = MODEL_HEADERS.map((name) => join(KERNEL, name));
    const modelKey = hashOf(FLAGS, table, [...headers, ...native.inputs].map(hashFile));
    const { file, source, flags, libraries } = frontEnd;
    const version = hashOf(this.kernelHash, hashFile(source));
    const entry = join(model.directory, `${file}-${hashOf(modelKey, version)}`);
    await cachedEntry(this.cache, entry, async (directory) => {
      onBuild?.();
      const runtime = runtimeOf(model);
      const objects = await allSettled([
        this.modelObjects(model, runtime, native, table, join(model.directory, `objects-${modelKey}`)),
        this.shared({ sources: runtime.sources, flags: [...runtime.flags, '-O1'] }, hashFile(HOOKS)),
        this.shared({ sources: KERNEL_SOURCES, flags: [...FLAGS, '-O2'] }, this.kernelHash),
        this.shared({ sources: [source], flags: [...FLAGS, '-O2', '-I', KERNEL, ...flags] }, version),
      ]);
      await this.run([
        ...objects.flatMap(objectsIn),
        '-o',
        join(directory, file),
        ...libraries,
        ...native.libraries,
        ...runtime.libraries,
      ]);
    });
    return join(entry, file);
  }

  private modelObjects(
    model: Verilated,
    runtime: Runtime,
    native: NativeCode,
    table: string,
    entry: string,
  ): Promise<string> {
    return cachedEntry(this.cache, entry, async (directory) => {
      const tablePath = join(directory, 'signal_table.cpp');
      writeFileSync(tablePath, table);
      const includes = ['-I', model.directory, '-I', KERNEL];
      const cFlags = ['-x', 'c', '-O2', '-fPIC', '-I', join(runtime.include, 'vltstd')];
      const units = [
        ...modelUnits(model, tablePath).map(({ sources, flags }) => ({
          sources,
          flags: [...runtime.flags, ...flags, ...includes],
        })),
        ...native.sources.map((source) => ({
          sources: [source],
          flags: [
            ...(source.endsWith('.c') ? cFlags : [...runtime.flags, '-O2']),
            ...includes,
            ...native.flags,
          ],
        })),
      ];
      await allSettled(units.map((unit, index) => this.compile(unit, join(directory, `${index}.o`))));
    });
  }

  /** An object that is the same for every design. */
  private shared(unit: Unit, version: string): Promise<string> {
    const anywhere = JSON.stringify(unit).replaceAll(packageFile(''), '');
    const entry = join(this.cache, 'objects', hashOf(this.toolchain.identity, anywhere, version));
    return cachedEntry(this.cache, entry, (directory) => this.compile(unit, join(directory, 'unit.o')));
  }

  private compile({ sources, flags }: Unit, object: string): Promise<void> {
    const included = sources.slice(0, -1).flatMap((source) => ['-include', source]);
    return this.run([...flags, ...included, '-c', sources[sources.length - 1], '-o', object]);
  }

  private async run(args: string[]): Promise<void> {
    const { ok, output } = await this.limit(() => runTool(this.toolchain.compiler, args));
    if (ok) return;
    const hint = /zmq\.h|-lzmq|zlib\.h|lz4\.h/.test(output)
      ? '\nThe simulator needs the headers of libzmq, zlib and liblz4.'
      : '';
    throw new SimulatorError(`the simulator does not compile:\n${output.slice(0, 4000).trimEnd()}${hint}`);
  }
}

function runtimeOf({ directory }: Verilated): Runtime {
  const read = (name: string): string => readFileSync(join(directory, name), 'utf8');
  const include = join(/^VERILATOR_ROOT = (.*)$/m.exec(read('Vtop.mk'))?.[1] ?? '', 'include');
  // DPI is always there, so that most designs share one runtime object.
  const names = new Set([
    'verilated_dpi',
    ...(read('Vtop_classes.mk').match(/(?<=^\s+)verilated\w*/gm) ?? []),
  ]);
  return {
    include,
    // Newer releases write waves with the system's LZ4.
    libraries: ['-lz', '-pthread', ...(existsSync(join(include, 'fstcpp')) ? ['-llz4'] : [])],
    sources: [...names].sort().map((name) => join(include, `${name}.cpp`)),
    flags: [
      ...FLAGS,
      ...(names.has('verilated_timing') ? ['-fcoroutines', '-DVM_TIMING=1'] : ['-DVM_TIMING=0']),
      ...['-I', include, '-I', join(include, 'vltstd'), '-include', HOOKS],
    ],
  };
}

export function frontEndOf(link: LinkName): FrontEnd {
  if (link === 'zeromq')
    return { file: 'simulator', source: join(KERNEL, 'zeromq_main.cpp'), flags: [], libraries: ['-lzmq'] };
  const headers = join(dirname(require.resolve('node-api-headers')), 'include');
  return {
    file: 'simulator.node',
    source: join(KERNEL, 'addon_main.cpp'),
    flags: ['-I', headers],
    libraries: ['-shared'],
  };
}

function filesIn(directory: string, pattern: RegExp): string[] {
  return readdirSync(directory)
    .filter((name) => pattern.test(name))
    .map((name) => join(directory, name));
}

function objectsIn(directory: string): string[] {
  return filesIn(directory, /\.o$/);
}

/** What runs every cycle is optimised; set-up and tracing are not, which saves most of the build's time. */
function modelUnits({ directory }: Verilated, tablePath: string): Unit[] {
  const generated = filesIn(directory, /\.cpp$/).filter((path) => !/_vm_classes_|__ALL/.test(path));
  const isCold = (path: string): boolean => /(__Slow|__Syms[^/]*|__Trace[^/]*)\.cpp$/.test(path);
  const hot = [...generated.filter((path) => !isCold(path)), tablePath];
  return [
    ...inGroups(hot).map((sources) => ({ sources, flags: ['-O2'] })),
    ...inGroups(generated.filter(isCold)).map((sources) => ({ sources, flags: ['-O0'] })),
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
