import type { LinkName } from '../link';

/** What a test may do with a signal inside the design. Each includes those before it. */
export type Access = 'read' | 'write' | 'force';

/** How to connect an interface port of the top module. */
export interface InterfaceOptions {
  parameters?: Readonly<Record<string, string | number>>;
  /** The design's modport, if the port names none. */
  modport?: string;
  /** The signals that the testbench drives, instead of a modport's inputs. */
  inputs?: readonly string[];
  /** The interface, for a port that takes any. */
  type?: string;
  /** The size of an array of interfaces, unless it is written as a number. */
  count?: number;
}

/** What to build. Paths are relative to the file that holds the description. */
export interface Design {
  top: string;
  /** Verilog and SystemVerilog files, `.f` file lists, and C or C++ files for DPI. */
  sources: readonly string[];
  includeDirs?: readonly string[];
  defines?: Readonly<Record<string, string | number>>;
  /** Overrides of the top module's parameters. A string is passed as Verilog text, such as `"8'hff"`. */
  parameters?: Readonly<Record<string, string | number>>;
  /** Signals and memories inside the design that `dut` also has, by their path from the top. `*` is any text. */
  internals?: Readonly<Record<string, Access>>;
  /** By the port's name. */
  interfaces?: Readonly<Record<string, InterfaceOptions>>;
  /** The inout ports that read 1 while nothing drives them. */
  pullUps?: readonly string[];
  /** Further arguments for Verilator. */
  verilatorArgs?: readonly string[];
  /** How to reach Verilator unless `--link` says otherwise. `inproc` suits tasks that await every edge. */
  link?: LinkName;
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
  /** Overrides the design's own. */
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
