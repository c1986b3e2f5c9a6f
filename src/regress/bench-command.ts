import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../cosim/errors';
import type { Coverage } from '../coverage/run-coverage';
import type { RunResult } from '../report/results';
import type { TestDefinition } from '../uvm/bench';
import { execute } from './execute';
import { loadDefaultExport } from './modules';
import type { Project } from './project';

export interface CommandRunOptions {
  /** 1 by default. */
  seed?: number;
  /** Also writes waves and a transaction log. */
  debug?: boolean;
  /** Gets each line of the run's log. */
  onLog?: (line: string) => void;
}

export interface CommandContext {
  /** The project's folder. */
  root: string;
  /** Runs a test on this bench's design, in this process. Its files go to `build/<command>/runs/<name>`. */
  runTest<Ports>(
    name: string,
    test: TestDefinition<Ports>,
    options?: CommandRunOptions,
  ): Promise<{ result: RunResult; coverage: Coverage; directory: string }>;
}

/** The default export of `tb/<bench>/commands/<name>.ts`, which `tsuvm <name>` runs. It returns the exit status. */
export type BenchCommand = (args: string[], context: CommandContext) => Promise<number>;

/** The files of the benches' own commands, by command name. Finding them loads nothing. */
export function findBenchCommands(root: string): Map<string, { bench: string; file: string }> {
  const list = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder).sort() : []);
  const found = list(join(root, 'tb')).flatMap((bench) =>
    list(join(root, 'tb', bench, 'commands'))
      .filter((name) => name.endsWith('.ts'))
      .map(
        (name) =>
          [basename(name, '.ts'), { bench, file: join(root, 'tb', bench, 'commands', name) }] as const,
      ),
  );
  return new Map(found);
}

export function runBenchCommand(project: Project, name: string, args: string[]): Promise<number> {
  const { bench: benchName, file } = findBenchCommands(project.root).get(name)!;
  const command = loadDefaultExport(file);
  if (typeof command !== 'function') throw new InputError(`${file} must export a function as its default`);
  return (command as BenchCommand)(args, {
    root: project.root,
    async runTest(runName, definition, { seed = 1, ...options } = {}) {
      const bench = project.bench(benchName);
      const test = bench.complete(runName, definition as TestDefinition<unknown>);
      const directory = join(
        project.root,
        'build',
        name,
        'runs',
        encodeURIComponent(runName).replace(/^\./, '_'),
      );
      const build = await project.build(bench, test.variant);
      return { ...(await execute(bench, test, build, { ...options, seed, directory })), directory };
    },
  });
}
