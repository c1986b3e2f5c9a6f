import type { BuildContext, Design } from './build/design';
import { resolveSources } from './build/sources';
import { InputError } from './errors';

export const VERILATOR = 'verilator';
const TESTED = [VERILATOR, 'icarus', 'ghdl'];
const THROUGH_RUNNER = ['activehdl', 'dsim', 'nvc', 'questa', 'questa-qisqrun', 'riviera', 'vcs', 'xcelium'];
/** Hands any name to cocotb's runner, such as one that a later cocotb adds. */
export const RUNNER_PREFIX = 'cocotb:';

export const isVhdl = (path: string): boolean => /\.vhdl?$/i.test(path);

/** Checks a simulator's name, in any letter case, and gives it as tsuvm spells it. */
export function simulatorName(text: string): string {
  const name = text
    .trim()
    .toLowerCase()
    .replace(/^iverilog$/, 'icarus');
  if (TESTED.includes(name) || THROUGH_RUNNER.includes(name) || /^cocotb:[\w-]+$/.test(name)) return name;
  throw new InputError(
    `there is no simulator ${text}; there are ${TESTED.join(', ')}, and untested ${THROUGH_RUNNER.join(', ')}`,
  );
}

/** The one that was asked for, or else the design's own, or else the first choice for its language. */
export function simulatorOf(design: Design, context: BuildContext): string {
  const named = context.simulator ?? design.simulator;
  const name = named === undefined ? undefined : simulatorName(named);
  if (name !== undefined && name !== VERILATOR) return name;
  const vhdl = resolveSources(design, context).files.find(isVhdl);
  if (vhdl === undefined) return VERILATOR;
  if (name === undefined) return 'ghdl';
  throw new InputError(`Verilator cannot compile VHDL, such as ${vhdl}; use the simulator ghdl`);
}
