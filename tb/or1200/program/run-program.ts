import type { CommandContext } from 'tsuvm';
import { type Program, SR } from 'tsuvm/or1k';
import { type CoreTest, Or1200Env } from '../env';
import type { MemoryProfile } from '../memory-profile';
import { SpinDetector } from './spin-detector';

/** A program may doze this long before it counts as hung. */
const LONGEST_DOZE = 10_000_000;
const CACHES_ON = SR.ICE | SR.DCE;

export interface ProgramOptions {
  /** Wait states of each bus access. */
  waits: number;
  maxCycles: number;
  variant?: string;
  waves?: boolean;
  /** Gets the environment before the program starts, to connect to it. */
  watch?: (env: Or1200Env) => void;
}

type Run = Awaited<ReturnType<CommandContext['runTest']>>;

export interface ProgramRun extends Run {
  /** r3 at `l.nop 1`, if the program got there. */
  exitStatus?: number;
  instructions: number;
  /** From the first instruction to the last, so without the clearing of RAMs after reset. */
  cycles: number;
  /** The part of the run with both caches on, which leaves out the start-up code that prepares them. */
  cached: { rows: number; cycles: number };
  profile?: MemoryProfile;
}

/** Runs one program in lock-step on undisturbed buses. */
export async function runProgram(
  context: CommandContext,
  name: string,
  program: Program,
  { waits, maxCycles, variant, waves, watch }: ProgramOptions,
): Promise<ProgramRun> {
  let env: Or1200Env | undefined;
  let exitStatus: number | undefined;
  let [firstCycle, lastCycle] = [0, -1];
  const cached = { rows: 0, cycles: 0 };
  const run = async (test: CoreTest): Promise<void> => {
    env = test.create(Or1200Env, 'env', { test, bus: { waits }, coverage: false, patience: LONGEST_DOZE });
    test.create(SpinDetector, 'spin', { lockStep: env.lockStep });
    env.lockStep.checked.connect(({ row }) => {
      if ((row.sr & CACHES_ON) === CACHES_ON) {
        cached.rows++;
        cached.cycles += row.cycle - lastCycle;
      }
      firstCycle ||= row.cycle;
      lastCycle = row.cycle;
    });
    watch?.(env);
    exitStatus = await env.execute(program);
  };
  const outcome = await context.runTest(name, { run, maxCycles, variant }, { debug: waves });
  return {
    ...outcome,
    exitStatus,
    instructions: env?.lockStep.instructions ?? 0,
    cycles: lastCycle - firstCycle + 1,
    cached,
    profile: env?.profiler.profile,
  };
}
