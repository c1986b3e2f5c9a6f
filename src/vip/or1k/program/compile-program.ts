import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { decodeText } from '../../../cosim/text-file';
import { readProgramFile } from './load-program';
import { ProgramError } from './program';

export interface CompileOptions {
  /** C (`.c`) and assembly (`.S`, `.s`) files. */
  readonly sources: readonly string[];
  readonly linkerScript?: string;
  /** For the compiler driver, such as `-O2`. */
  readonly flags?: readonly string[];
  /** Default `build/or1k`. */
  readonly cacheDirectory?: string;
  /** Default `or1k-elf-gcc`. */
  readonly compiler?: string;
}

const LANGUAGES: Record<string, string | undefined> = { '.c': 'c', '.s': 'assembler-with-cpp' };
/** Part of the key, so that entries of another layout are never read. */
const CACHE_FORMAT = 1;
const versions = new Map<string, string>();

function run(compiler: string, args: readonly string[]): string {
  const { error, status, stdout, stderr } = spawnSync(compiler, args, {
    encoding: 'utf8',
    maxBuffer: 1 << 26,
  });
  if (error !== undefined) {
    throw new ProgramError(`cannot run ${compiler} (Debian's package is gcc-or1k-elf): ${error.message}`);
  }
  if (status !== 0) throw new ProgramError(`${compiler} failed:\n${stderr.trimEnd()}`);
  return stdout;
}

function digest(description: unknown, files: readonly string[]): string {
  const hash = createHash('sha256').update(JSON.stringify([description, files]));
  for (const file of files) {
    const content = existsSync(file) ? readFileSync(file) : undefined;
    hash.update(`\0${content?.length}\0`).update(content ?? '');
  }
  return hash.digest('hex').slice(0, 24);
}

/** The compiler's arguments for one source. It reads neither UTF-16 nor lone CRs, so it gets a copy of those. */
function sourceArguments(source: string, scratch: string): string[] {
  const language = LANGUAGES[extname(source).toLowerCase()];
  if (language === undefined) throw new ProgramError(`${source}: a source must be named .c, .S or .s`);
  const bytes = readProgramFile(source);
  if (!bytes.includes(0) && bytes.includes('\n')) return ['-x', language, source];
  const copy = join(mkdtempSync(join(scratch, 'source-')), basename(source));
  writeFileSync(copy, `#line 1 ${JSON.stringify(source)}\n${decodeText(bytes)}\n`);
  return ['-iquote', dirname(source), '-x', language, copy];
}

/** The prerequisites in make rules, as the preprocessor writes them. */
function prerequisites(rules: string): string[] {
  const words = rules.replaceAll('\\\n', ' ').match(/(\\.|[^\s\\])+/g) ?? [];
  return words
    .filter((word) => !word.endsWith(':'))
    .map((word) => resolve(word.replace(/\\(.)/g, '$1').replaceAll('$$', '$')));
}

/** The preprocessor does not see the files that the assembler or the linker includes, so those are always built. */
function readsUnseenFiles(code: readonly string[], scripts: readonly string[]): boolean {
  const holds = (pattern: RegExp) => (file: string) => pattern.test(decodeText(readProgramFile(file)));
  return code.some(holds(/\.(include|incbin)\b/)) || scripts.some(holds(/\b(INCLUDE|INPUT|GROUP|STARTUP)\b/));
}

/**
 * Compiles and links a bare-metal program, with libgcc and no C library, and returns the ELF file's path.
 * The result is cached by the content of sources, headers and linker script, the flags and the compiler's
 * version. Several processes may compile at once.
 */
export function compileProgram(options: CompileOptions): string {
  const { flags = [], cacheDirectory = 'build/or1k', compiler = 'or1k-elf-gcc' } = options;
  const sources = options.sources.map((source) => resolve(source));
  const scripts = options.linkerScript === undefined ? [] : [resolve(options.linkerScript)];
  if (sources.length === 0) throw new ProgramError('compileProgram needs at least one source');
  if (!versions.has(compiler)) versions.set(compiler, run(compiler, ['--version']));
  const key = digest([CACHE_FORMAT, versions.get(compiler), flags], [...sources, ...scripts]);
  const headerList = resolve(cacheDirectory, `${key}.headers`);
  const outputFor = (headers: string[]): string => resolve(cacheDirectory, `${digest(key, headers)}.elf`);
  if (existsSync(headerList)) {
    const headers = readFileSync(headerList, 'utf8').split('\n').filter(Boolean);
    const output = outputFor(headers);
    if (existsSync(output) && !readsUnseenFiles([...sources, ...headers], scripts)) return output;
  }

  mkdirSync(cacheDirectory, { recursive: true });
  const scratch = mkdtempSync(resolve(cacheDirectory, 'compiling-'));
  try {
    const inputs = [
      '-ffreestanding',
      ...flags,
      ...sources.flatMap((source) => sourceArguments(source, scratch)),
    ];
    const link = ['-nostdlib', ...scripts.flatMap((script) => ['-T', script]), '-lgcc'];
    run(compiler, [...inputs, ...link, '-o', join(scratch, 'elf')]);
    const headers = prerequisites(run(compiler, ['-MM', ...inputs])).filter(
      (file) => !file.startsWith(scratch),
    );
    const output = outputFor(headers);
    writeFileSync(join(scratch, 'headers'), headers.join('\n'));
    renameSync(join(scratch, 'elf'), output);
    renameSync(join(scratch, 'headers'), headerList);
    return output;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
