import type { Design } from '../cosim/build/design';
import type { Dut } from '../cosim/dut';
import type { Test } from './test-root';

export type TestFunction<Ports> = (test: Test<Ports>) => Promise<void>;

export interface TestDefinition<Ports> {
  run: TestFunction<Ports>;
  /** The suites that it is in, with its number of seeds in each. `{ smoke: 1, full: 1 }` by default. */
  suites?: Readonly<Record<string, number>>;
  tags?: readonly string[];
  /** Which of the bench's variants it runs on. The first by default. */
  variant?: string;
  /** It fails if it is still running after this many cycles of the fastest clock. 1,000,000 by default. */
  maxCycles?: number;
  /** For `$test$plusargs` and `$value$plusargs`, each with its `+`. */
  plusargs?: readonly string[];
}

export interface BenchDefinition<Ports> extends Design {
  /** Builds of the design, by name, that differ in parameters or defines. They must have the same ports. */
  variants?: Readonly<Record<string, Pick<Design, 'parameters' | 'defines'>>>;
  tests: Readonly<Record<string, TestFunction<Ports> | TestDefinition<Ports>>>;
}

/** Describes a design and its tests. It is the default export of `tb/<bench>/bench.ts`. */
export function defineBench<Top extends Extract<keyof TsuvmDesigns, string>>(
  bench: BenchDefinition<Dut<Top>> & { top: Top },
): BenchDefinition<Dut<Top>> {
  return bench;
}
