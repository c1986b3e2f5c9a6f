import { extname, join } from 'node:path';
import { compileProgram, loadProgram, ProgramError, type Program } from 'tsuvm/or1k';

const RUNTIME = join(__dirname, 'runtime');
const RESET_VECTOR = 0x100;

function link(sources: readonly string[], flags: readonly string[]): Program {
  return loadProgram(
    compileProgram({
      sources,
      linkerScript: join(RUNTIME, 'link.ld'),
      flags: ['-I', RUNTIME, '-Wl,--nmagic,--no-warn-rwx-segments', ...flags],
    }),
  );
}

/** Compiles the files of a program with `main`, and the runtime. `-DCACHES_OFF` leaves the caches disabled. */
export function compileWithRuntime(
  sources: string | readonly string[],
  flags: readonly string[] = ['-O2'],
): Program {
  return link([join(RUNTIME, 'crt0.S'), join(RUNTIME, 'runtime.c'), ...[sources].flat()], flags);
}

/**
 * Assembly that defines `main` gets the runtime. Any other stands alone: it is linked at 0 if it places its
 * own vectors, and at the reset vector if it starts with code.
 */
function compileAssembly(source: string, flags: readonly string[]): Program {
  try {
    return compileWithRuntime(source, flags);
  } catch (error) {
    const standsAlone = /undefined reference to `main'|multiple definition of `_start'/;
    if (!(error instanceof ProgramError && standsAlone.test(error.message))) throw error;
  }
  const program = link([source], flags);
  const first = program.words().at(0);
  const start = program.symbols.get('_start');
  const hasVectors = first?.address !== 0 || (first.words[0] === 0 && first.words.byteLength > RESET_VECTOR);
  const startsWithCode = start === undefined ? !hasVectors : start === 0;
  return startsWithCode ? link([source], [...flags, `-Wl,--defsym=__origin=${RESET_VECTOR}`]) : program;
}

/** A program from C, assembly, ELF, Intel HEX or a raw binary. Throws a `ProgramError` with the cause. */
export function programFromFile(file: string, flags: readonly string[] = ['-O2']): Program {
  const extension = extname(file).toLowerCase();
  if (extension === '.c') return compileWithRuntime(file, flags);
  return extension === '.s' ? compileAssembly(file, flags) : loadProgram(file);
}
