import { execFile } from 'node:child_process';
import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { SimulatorError } from '../errors';

export function findProgram(name: string): string | undefined {
  const candidates = name.includes('/')
    ? [name]
    : (process.env.PATH ?? '').split(delimiter).map((dir) => join(dir, name));
  return candidates.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return statSync(path).isFile();
    } catch {
      return false;
    }
  });
}

export function requireProgram(name: string): string {
  const path = findProgram(name);
  if (path === undefined) throw new SimulatorError(`${name} is not installed, or not on the PATH`);
  return path;
}

export interface ToolResult {
  ok: boolean;
  /** Standard output, then standard error. */
  output: string;
}

export function runTool(program: string, args: readonly string[], cwd?: string): Promise<ToolResult> {
  return new Promise((resolve) => {
    execFile(program, args, { cwd, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      resolve({ ok: error === null, output: stdout + stderr || (error?.message ?? '') }),
    );
  });
}

export interface Toolchain {
  verilator: string;
  compiler: string;
  /** Changes when either tool does, and costs no process to find out. */
  identity: string;
}

export function identityOf(path: string): string {
  const real = realpathSync(path);
  const { size, mtimeMs } = statSync(real);
  return `${real}:${size}:${mtimeMs}`;
}

/** The tools named by `VERILATOR` and `CXX`, or else those on the PATH. */
export function findToolchain(): Toolchain {
  const verilator = requireProgram(process.env.VERILATOR ?? 'verilator');
  const compiler = requireProgram(process.env.CXX ?? 'g++');
  // `verilator` is a script; the program that it starts is what an upgrade surely changes.
  const binary = join(dirname(realpathSync(verilator)), 'verilator_bin');
  const files = [verilator, compiler, ...(existsSync(binary) ? [binary] : [])];
  return {
    verilator,
    compiler,
    identity: [...files.map(identityOf), process.env.VERILATOR_ROOT ?? ''].join('\n'),
  };
}
