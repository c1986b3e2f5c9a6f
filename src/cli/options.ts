import { randomInt } from 'node:crypto';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { LINKS } from '../cosim/link';
import { simulatorName } from '../cosim/simulators';
import { MAX_SEED } from '../random/seed';
import type { Selection } from '../regress/plan';
import { Project, type ProjectOptions } from '../regress/project';
import { Verbosity } from '../uvm/log';

/** Parses a whole number in decimal or `0x` hex. */
export function integer(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^\s*(\d+|0x[\da-f]+)\s*$/i.test(text) ? Number(text) : NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
  };
}

export const seed = integer(0, MAX_SEED);

export function baseSeed(text: string): number {
  return text.toLowerCase() === 'random' ? randomInt(MAX_SEED) : seed(text);
}

export function list(text: string, earlier: string[] = []): string[] {
  const names = text.split(/[\s,]+/).filter(Boolean);
  if (names.length === 0) throw new InvalidArgumentError('Expected a name.');
  return [...earlier, ...names];
}

export function verbosity(text: string): string {
  new Verbosity(text);
  return text;
}

export function linkOption(): Option {
  return new Option(
    '--link <name>',
    "how to reach the simulator, instead of the bench's own link or zeromq",
  ).choices(LINKS);
}

export function simulatorOption(): Option {
  return new Option(
    '--simulator <name>',
    "verilator, icarus, ghdl or another of cocotb's, instead of the bench's own",
  ).argParser(simulatorName);
}

export interface SelectionFlags {
  suite?: string;
  bench?: string[];
  test?: string[];
  tag?: string[];
}

export function withSelection(command: Command): Command {
  return command
    .option('--suite <name>', 'smoke (the default), full, or another that the tests name')
    .option('--bench <names>', 'only these benches', list)
    .option('--test <patterns>', 'only these tests: <bench>/<test> or <test>, with * for any text', list)
    .option('--tag <names>', 'only tests with one of these tags', list);
}

export function selectionOf({ suite, bench, test, tag }: SelectionFlags): Selection {
  return { suite, benches: bench, tests: test, tags: tag };
}

/** The project in the working directory. */
export function openProject({ jobs, link, simulator }: Omit<ProjectOptions, 'say'> = {}): Project {
  return new Project('.', { jobs, link, simulator, say: console.log });
}
