import { join } from 'node:path';
import type { Program } from 'tsuvm/or1k';
import type { WishbonePolicy } from 'tsuvm/wishbone';
import { compileWithRuntime } from '../../sequences/or1200/c-runtime';
import * as mixes from '../../sequences/or1200/mixes';
import {
  operandProgram,
  randomProgram,
  type RandomProgramOptions,
} from '../../sequences/or1200/random-program';
import { HIGH_RAM_BYTES } from '../../sequences/or1200/random/layout';
import { sweepProgram } from '../../sequences/or1200/sweep-program';
import { Debugger, InterruptSource } from './disturbances';
import { type CoreTest, Or1200Env } from './env';
import { compareWithQemu, programForQemu } from './qemu-oracle';

type Body = (test: CoreTest) => Promise<void>;

/** From memory that answers at once, which keeps the pipeline full, to one slow enough to fill the store buffer. */
const BUSES: readonly WishbonePolicy[] = [
  { waits: 0 },
  { waits: 1 },
  { waits: [0, 1], retryRate: 0.02 },
  { waits: [0, 3], retryRate: 0.08 },
  (random) => ({
    waits: random.chance(0.1) ? random.int(2, 14) : 0,
    answer: random.chance(0.03) ? 'rty' : 'ack',
  }),
];

/** What each C program prints once it has checked its own results. */
const C_PROGRAMS = {
  sort: 'sorted 96 values\n',
  crc: 'crc32 cbf43926\n',
  matrix: '(AB)A = A(BA) and |AB| = |A||B|\n',
  strings: 'lock-step   -98|-0098| x%\n',
  tasks: '3 tasks finished\n',
};
export type CProgram = keyof typeof C_PROGRAMS;

function pickBuses(test: CoreTest, env: Or1200Env, buses = BUSES): void {
  env.instructionBus.setPolicy(test.random.pick(buses));
  env.dataBus.setPolicy(test.random.pick(buses));
}

async function expectSuccess(test: CoreTest, env: Or1200Env, program: Program): Promise<void> {
  test.expectEqual(await env.execute(program), 0, 'the exit status');
}

export interface RandomTestOptions extends RandomProgramOptions {
  /** How many programs run, each after a reset and on other bus timing. 1 by default. */
  readonly programs?: number;
  readonly buses?: readonly WishbonePolicy[];
  /** The mean number of clocks between a debugger's actions. There is none by default. */
  readonly debugEvery?: number;
}

/** Random programs under random bus timing and interrupts. */
export function randomPrograms(options: RandomTestOptions): Body {
  return async (test) => {
    const { dut } = test;
    const env = test.create(Or1200Env, 'env', { test, highRamBytes: HIGH_RAM_BYTES });
    for (let count = 0; count < (options.programs ?? 1); count++) {
      pickBuses(test, env, options.buses);
      await env.start(randomProgram(test.random, env.core, options));
      if (count === 0) {
        test.create(InterruptSource, 'interrupts', { dut, interval: test.random.pick([150, 500, 1500]) });
        if (options.debugEvery)
          test.create(Debugger, 'debugger', { dut, interval: options.debugEvery, writes: true });
      }
      test.expectEqual(await env.finish(), 0, 'the exit status');
    }
  };
}

/** Programs of every mix, one after another, until so many instructions have matched. */
export function soak(instructions: number): Body {
  return async (test) => {
    const env = test.create(Or1200Env, 'env', { test, highRamBytes: HIGH_RAM_BYTES, coverage: false });
    const all = [
      {},
      {},
      {},
      mixes.pipeline,
      mixes.pipeline,
      mixes.caches,
      mixes.translation,
      mixes.exceptions,
      mixes.system,
    ];
    for (let count = 0; env.lockStep.instructions < instructions; count++) {
      pickBuses(test, env, count % 3 === 0 ? BUSES : [{ waits: 0 }]);
      await env.start(
        randomProgram(test.random, env.core, { ...test.random.pick(all), items: 500, passes: 20 }),
      );
      if (count === 0) test.create(InterruptSource, 'interrupts', { dut: test.dut, interval: 700 });
      test.expectEqual(await env.finish(), 0, 'the exit status');
    }
  };
}

export const operandSweep: Body = async (test) => {
  const env = test.create(Or1200Env, 'env', { test });
  await expectSuccess(test, env, operandProgram(test.random, env.core));
};

export const systemSweep: Body = async (test) => {
  const env = test.create(Or1200Env, 'env', { test });
  pickBuses(test, env);
  await expectSuccess(test, env, sweepProgram(test.random, env.core));
};

/** Resets the core in the middle of one program after another; nothing of them may show in the last. */
export const resetMidway: Body = async (test) => {
  const env = test.create(Or1200Env, 'env', { test, highRamBytes: HIGH_RAM_BYTES });
  const draw = (passes: number): Program => randomProgram(test.random, env.core, { items: 300, passes });
  for (let count = 0; count < 4; count++) {
    pickBuses(test, env);
    await env.start(draw(20));
    await test.dut.clk_i.rising(test.dut.retire_valid_o);
    await test.dut.clk_i.cycles(test.random.int(1, 5000));
  }
  await expectSuccess(test, env, draw(2));
};

function compile(name: CProgram, flags: string): Program {
  const source = join(__dirname, `../../sequences/or1200/programs/${name}.c`);
  return compileWithRuntime(source, [...flags.split(' '), '-Wall', '-Wextra', '-Werror']);
}

async function agreeWithQemu(test: CoreTest, program: Program): Promise<number> {
  const instructions = await test.sim.external(() => compareWithQemu(program));
  test.countComparisons(instructions);
  return instructions;
}

/** The reference model against QEMU on at least so many random instructions. The design plays no part. */
export function randomInQemu(instructions: number): Body {
  return async (test) => {
    let compared = 0;
    for (let count = 0; compared < instructions; count++) {
      compared += await agreeWithQemu(test, programForQemu(test.random, 4000, count % 2 === 1));
    }
    test.log.info(`${compared} instructions agree with QEMU`);
  };
}

export function compiledInQemu(names: readonly CProgram[], flagSets: readonly string[]): Body {
  return async (test) => {
    for (const name of names) {
      for (const flags of flagSets) await agreeWithQemu(test, compile(name, `${flags} -DCACHES_OFF`));
    }
  };
}

/** Compiled programs, each at each set of flags. They check their own results too. */
export function compiledPrograms(names: readonly CProgram[], flagSets: readonly string[]): Body {
  return async (test) => {
    const env = test.create(Or1200Env, 'env', { test });
    let output = '';
    env.output.connect((text) => (output += text));
    for (const name of names) {
      for (const flags of flagSets) {
        const program = compile(name, flags);
        output = '';
        pickBuses(test, env);
        const status = await env.execute(program);
        test.expectEqual(
          { status, output },
          { status: 0, output: C_PROGRAMS[name] },
          `${name}.c with ${flags}`,
        );
      }
    }
  };
}
