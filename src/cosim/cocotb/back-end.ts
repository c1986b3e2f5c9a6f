import { projectPath } from '../build/arguments';
import type { BuildContext, Design } from '../build/design';
import type { DesignSources } from '../build/file-list';
import type { LaunchOptions } from '../link';
import type { PortInfo } from '../signal';
import type { PythonHost } from './python';

/** One design, to be built for one simulator. */
export interface Job {
  simulator: string;
  design: Design;
  context: BuildContext;
  sources: DesignSources;
  /** For each of `sources.files` that is a copy, the file that it stands for. */
  originals: ReadonlyMap<string, string>;
  /** The design's `simulatorArgs` for this simulator. */
  args: readonly string[];
}

export interface DesignSignals {
  ports: PortInfo[];
  /** Every other signal that cocotb can find, named by its path. */
  internals: PortInfo[];
}

export interface Compiled extends DesignSignals {
  /** Every file that the compiler read. */
  read: string[];
  log: string;
}

/** How one simulator builds a design, and runs it with cocotb. Every tool runs in the project's root. */
export interface BackEnd {
  /** The programs whose upgrade outdates a build. Throws if one is missing. */
  tools(job: Job): string[];
  /** What of this design, or of tsuvm, it leaves out. */
  limits(job: Job): string[];
  /** Fills `directory`, which is renamed afterwards. Throws `CompileError` for a design that does not compile. */
  compile(job: Job, directory: string): Promise<Compiled>;
  /** The program and its arguments. */
  command(job: Job, directory: string, host: PythonHost): string[];
  /** Further arguments for one run. */
  runArguments(options: LaunchOptions): string[];
}

/** Holds the compiler's output. */
export class CompileError extends Error {}

/** A path for a compiler, which must not take it for an option. */
export function fromRoot({ context }: Job, path: string): string {
  return projectPath(context.root, path).replace(/^-/, './-');
}

export const byName = (a: PortInfo, b: PortInfo): number => (a.name < b.name ? -1 : 1);
