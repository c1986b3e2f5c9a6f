import { basename, relative } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { type BenchCommand, formatTime, hex, InputError } from 'tsuvm';
import { DEFAULT_CONFIG, Iss, type Program, ProgramError } from 'tsuvm/or1k';
import { programFromFile } from '../../../sequences/or1200/c-runtime';
import bench from '../bench';
import { describeProfile } from '../memory-profile';
import { type ProgramOptions, type ProgramRun, runProgram } from '../program/run-program';

const MOST_WAITS = 1000;
const VARIANTS = Object.keys(bench.variants ?? {});

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const digits = text.trim().replace(/[_,](?=\d{3})/g, '');
    if (/^\d+$/.test(digits) && Number(digits) >= least && Number(digits) <= most) return Number(digits);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

function parse(args: string[]): ProgramOptions & { file: string; flags: string } {
  const command = new Command('tsuvm program')
    .description('Runs a program on the OR1200-style core, in lock-step with the reference model.')
    .argument('[file]', 'ELF, Intel HEX, a raw .bin, C or assembly')
    .option('--flags <flags>', 'for the compiler, with .c and .S files', '-O2')
    .addOption(new Option('--variant <name>', "the core's configuration").choices(VARIANTS))
    .option('--waits <count>', 'wait states of each bus access', wholeNumber(0, MOST_WAITS), 1)
    .option('--max-cycles <count>', 'when to give up', wholeNumber(1, 1e11), 200_000_000)
    .option('--waves', 'write waves and a log of every instruction')
    .exitOverride()
    .parse(args, { from: 'user' });
  if (command.args.length === 0) throw new InputError('name the program: make program FILE=x.elf');
  return { ...command.opts<ProgramOptions & { flags: string }>(), file: command.args[0] };
}

/** Refuses a file that cannot run before the simulator is built, which takes a while the first time. */
function read(file: string, flags: string): Program {
  try {
    const program = programFromFile(file, flags.split(/\s+/).filter(Boolean));
    // The model refuses a program that does not fit in memory.
    new Iss(program);
    const reset = DEFAULT_CONFIG.bootAddress;
    if (program.segments.some(({ address, bytes }) => address <= reset && reset < address + bytes.length))
      return program;
    throw new ProgramError(`the program has nothing at the reset vector, ${hex(reset)}`);
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    throw new InputError(
      error.message.includes(basename(file)) ? error.message : `${file}: ${error.message}`,
    );
  }
}

function summary({ instructions, cycles, cached, profile }: ProgramRun): string[] {
  if (profile === undefined || instructions === 0) return [];
  const withCaches = cached.rows > 0 ? `, ${(cached.cycles / cached.rows).toFixed(2)} with caches on` : '';
  return [
    `instructions  ${instructions}`,
    `cycles        ${cycles} (${(cycles / instructions).toFixed(2)} an instruction${withCaches})`,
    ...describeProfile(profile),
  ];
}

/** What went wrong, if anything did. */
function complaint({ result: { failure }, exitStatus = 0 }: ProgramRun): string | undefined {
  if (failure) return `at ${formatTime(failure.time)}: ${failure.message}`;
  return exitStatus === 0
    ? undefined
    : `the program exited with r3 = ${exitStatus | 0} (${hex(exitStatus >>> 0)})`;
}

const program: BenchCommand = async (args, context) => {
  const { file, flags, ...options } = parse(args);
  let atLineStart = true;
  const print = (text: string): void => {
    // Each character is one byte of the program's, so its UTF-8 passes through.
    process.stdout.write(text, 'latin1');
    atLineStart = text.endsWith('\n');
  };
  const name = basename(file).replace(/[^\w.-]/g, '_');
  const run = await runProgram(context, name, read(file, flags), {
    ...options,
    watch: (env) => env.output.connect(print),
  });
  if (!atLineStart) console.log();
  for (const line of summary(run)) console.log(line);
  if (options.waves) console.log(`waves.fst and transactions.log are in ${relative('.', run.directory)}`);
  const problem = complaint(run);
  if (problem === undefined) console.log('passed: exit status 0, and every instruction matched the model');
  else console.error(`failed: ${problem}`);
  return problem === undefined ? 0 : 1;
};

export default program;
