import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { errorCode, InputError, messageOf, SimulatorError } from '../cosim/errors';
import { packageFile } from '../cosim/package-files';
import { addCoverageCommand } from './coverage';
import { addBenchCommands, addProjectCommands } from './project-commands';
import { addRegressCommands } from './regress';
import { addReplayCommand } from './replay';
import { addShrinkCommand } from './shrink';

/** 1 means that a run or a check failed; this means that the command could not do its work. */
const UNUSABLE = 2;

async function main(): Promise<void> {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const program = new Command('tsuvm')
    .description('UVM-style verification in TypeScript. Run it in the folder that holds tb/.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride();
  addRegressCommands(program);
  addReplayCommand(program);
  addShrinkCommand(program);
  addCoverageCommand(program);
  addProjectCommands(program);
  addBenchCommands(program);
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
