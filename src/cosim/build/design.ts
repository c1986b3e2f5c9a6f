import type { LinkName } from '../link';

/** What to build. Paths are relative to the file that holds the description. */
export interface Design {
  top: string;
  /** Verilog and SystemVerilog files, `.f` file lists, and C or C++ files for DPI. */
  sources: readonly string[];
  includeDirs?: readonly string[];
  defines?: Readonly<Record<string, string | number>>;
  /** Overrides of the top module's parameters. A string is passed as Verilog text, such as `"8'hff"`. */
  parameters?: Readonly<Record<string, string | number>>;
  /** Further arguments for Verilator. */
  verilatorArgs?: readonly string[];
  /** The simulator to use unless `--simulator` names another. By default `verilator`, or `ghdl` for VHDL. */
  simulator?: string;
  /** Further arguments for the compilers of other simulators, by name: `{ ghdl: ['--std=93'] }`. */
  simulatorArgs?: Readonly<Record<string, readonly string[]>>;
}

export type JobLimit = <T>(job: () => Promise<T>) => Promise<T>;

/** Where and how to build it. */
export interface BuildContext {
  /** The project's root. Sources are named relative to it in messages and coverage. */
  root: string;
  /** What the design's paths are relative to. */
  directory: string;
  /** Overrides the design's own. */
  simulator?: string;
  /** `zeromq` by default. */
  link?: LinkName;
  /** Also count toggles, which is costly. */
  toggles?: boolean;
  /** Runs a compiler once a processor is free. By default there is a limit for this build alone. */
  limit?: JobLimit;
  /** Called when the cache has no build, before one starts. */
  onBuild?: () => void;
  /** Told of other work that takes a while. */
  say?: (line: string) => void;
}
