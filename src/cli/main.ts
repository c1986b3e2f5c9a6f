import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { errorCode, InputError, messageOf, SimulatorError } from '../cosim/errors';
import { packageFile } from '../cosim/package-files';

/** 1 means that a run or a check failed; this means that the command could not do its work. */
const UNUSABLE = 2;

const load = createRequire(__filename);

/** Each module of this folder that adds commands: its function that does so, and their names. */
const MODULES: readonly [file: string, add: string, ...commands: string[]][] = [
  ['./init', 'addInitCommand', 'init'],
  ['./doctor', 'addDoctorCommand', 'doctor'],
  ['./regress', 'addRegressCommands', 'regress', 'rerun', 'resume', 'merge'],
  ['./replay', 'addReplayCommand', 'replay'],
  ['./shrink', 'addShrinkCommand', 'shrink'],
  ['./mutate', 'addMutateCommands', 'mutate', 'bugs'],
  ['./coverage', 'addCoverageCommand', 'coverage'],
  ['./pci-load', 'addPciLoadCommand', 'pci-load'],
  ['./project-commands', 'addProjectCommands', 'list', 'types', 'lint', 'clean'],
  ['./project-commands', 'addBenchCommands'],
];

/** Loads only what the named command needs. Help, a bench's own command and a misspelt one need all. */
function addCommands(program: Command, name: string): void {
  if (name === '--version' || name === '-V') return;
  const needed = MODULES.filter(([, , ...commands]) => commands.includes(name));
  for (const [file, add] of needed.length > 0 ? needed : MODULES)
    (load(file) as Record<string, (program: Command) => void>)[add](program);
}

async function main(): Promise<void> {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const program = new Command('tsuvm')
    .description('UVM-style verification in TypeScript. Run it in the folder that holds tb/.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride();
  addCommands(program, process.argv[2]);
  await program.parseAsync();
}

// A reader that has seen enough, such as `head`, is no reason to abandon a regression.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
});

main().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : UNUSABLE;
    return;
  }
  const explained =
    error instanceof InputError || error instanceof SimulatorError || errorCode(error) !== undefined;
  console.error(explained ? `tsuvm: ${messageOf(error)}` : error);
  process.exitCode = UNUSABLE;
});
