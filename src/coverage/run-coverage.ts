import type { CodeFile } from './code-point';
import type { FunctionalSnapshot } from './functional-coverage';
import { readVerilatorData } from './verilator-data';

/** The coverage of one run, or of several merged. Plain JSON. */
export interface Coverage extends FunctionalSnapshot {
  code: CodeFile[];
}

export interface RunCoverageSources {
  functional: FunctionalSnapshot;
  /** Verilator's coverage.dat. Absent when the design was built without coverage or did not finish. */
  dataPath?: string;
  /** The project's root; source paths are stored relative to it. */
  root: string;
  /** The directory in which Verilator ran, if not the root. */
  verilatedIn?: string;
  /** A failed run's message. If it is that of an assertion in the RTL, the assertion gets the failure. */
  failure?: string;
}

const RTL_FAILURE = /([^\s:/]+):(\d+): Assertion failed in /;

/** The name under which the failures of the RTL assertion at this place are stored. */
export function rtlFailureName(fileName: string, line: number | string): string {
  return `rtl ${fileName}:${line}`;
}

export function runCoverage({
  functional,
  dataPath,
  root,
  verilatedIn,
  failure,
}: RunCoverageSources): Coverage {
  const assertions = [...functional.assertions];
  const failed = RTL_FAILURE.exec(failure ?? '');
  if (failed)
    assertions.push({ name: rtlFailureName(failed[1], failed[2]), kind: 'assert', passes: 0, failures: 1 });
  const code = dataPath === undefined ? [] : readVerilatorData(dataPath, root, verilatedIn);
  return { groups: functional.groups, assertions, code };
}
