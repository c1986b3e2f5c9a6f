import { relative } from 'node:path';
import type { Command } from 'commander';
import { resolveSources } from '../cosim/build/sources';
import { findToolchain, runTool } from '../cosim/build/tools';
import { designArguments } from '../cosim/build/arguments';
import { isVhdl } from '../cosim/simulators';
import type { Bench } from '../regress/bench';
import { findBenchCommands, runBenchCommand } from '../regress/bench-command';
import { clean } from '../regress/clean';
import { selectTests } from '../regress/plan';
import type { Project } from '../regress/project';
import {
  list,
  openProject,
  type SelectionFlags,
  selectionOf,
  simulatorOption,
  withSelection,
} from './options';

function listTests(flags: SelectionFlags): void {
  const selection = selectionOf(flags);
  const tests = selectTests(openProject(), { ...selection, tests: selection.tests ?? ['*'] });
  const width = Math.max(...tests.map(({ name }) => name.length));
  for (const { name, suites, tags = [] } of tests) {
    const seeds = Object.entries(suites).map(([suite, count]) => `${suite}:${count}`);
    console.log(`${name.padEnd(width)}  ${[...seeds, ...tags.map((tag) => `#${tag}`)].join(' ')}`);
  }
}

async function lint(project: Project, bench: Bench): Promise<void> {
  if (resolveSources(bench.design(bench.variants[0]), project.buildContext(bench)).files.some(isVhdl))
    return console.log(`${bench.name} is not linted: Verilator does not read VHDL`);
  for (const variant of bench.variants) {
    const args = [
      '--lint-only',
      '-Wall',
      ...designArguments(bench.design(variant), project.buildContext(bench)),
    ];
    const { ok, output } = await runTool(findToolchain().verilator, args, project.root);
    console.log(ok ? `${bench.name} (${variant}) is clean` : output);
    if (!ok) process.exitCode = 1;
  }
}

function addForEachBench(
  command: Command,
  action: (project: Project, bench: Bench) => Promise<unknown>,
): void {
  command
    .option('--bench <names>', 'only these benches', list)
    .action(async ({ bench, simulator }: { bench?: string[]; simulator?: string }) => {
      const project = openProject({ simulator });
      for (const name of bench ?? project.benchNames) await action(project, project.bench(name));
    });
}

export function addProjectCommands(program: Command): void {
  withSelection(program.command('list'))
    .description('show the tests, with their seeds in each suite')
    .action(listTests);

  addForEachBench(
    program
      .command('types')
      .description("declare the designs' ports in build/types")
      .addOption(simulatorOption()),
    async (project, bench) => console.log(relative(project.root, await project.declarePorts(bench))),
  );
  addForEachBench(
    program.command('lint').description('run verilator --lint-only -Wall on every variant'),
    lint,
  );

  program
    .command('clean')
    .description('remove what tsuvm has made in the build folder')
    .action(() => {
      const left = clean(openProject());
      if (left.length > 0) console.log(`left in build, as tsuvm does not know them: ${left.join(', ')}`);
    });
}

/** `tb/<bench>/commands/<name>.ts` becomes `tsuvm <name>`, unless tsuvm has a command of that name. */
export function addBenchCommands(program: Command): void {
  for (const [name, { bench }] of findBenchCommands('.')) {
    if (program.commands.some((command) => command.name() === name)) continue;
    program
      .command(name)
      .description(`a command of the bench ${bench}`)
      .helpOption(false)
      .allowUnknownOption()
      .argument('[arguments...]')
      .action(async (args: string[]) => {
        process.exitCode = await runBenchCommand(openProject(), name, args);
      });
  }
}
