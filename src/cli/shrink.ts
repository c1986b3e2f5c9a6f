import { Console } from 'node:console';
import { existsSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Writable } from 'node:stream';
import type { Command } from 'commander';
import type { Build } from '../cosim/build/build';
import { InputError } from '../cosim/errors';
import type { LinkName } from '../cosim/link';
import { writeFileAtomically } from '../cosim/text-file';
import { type ShrinkProgress, type ShrinkResult, shrinkStimulus } from '../random/shrink/shrinker';
import { picksOf, type Stimulus } from '../random/shrink/stimulus';
import { descriptionOf, readStimulusFile, stimulusText } from '../random/shrink/stimulus-file';
import { Tape } from '../random/shrink/tape';
import type { Bench, BenchTest } from '../regress/bench';
import { forgetModules } from '../regress/modules';
import { findRecorded } from '../regress/recorded';
import { printable } from '../report/run-text';
import { formatValue } from '../uvm/format';
import { type RunOutcome, runTest } from '../uvm/run';
import { integer, linkOption, openProject } from './options';
import { chosenRun, type RunChoice, withRunChoice } from './run-choice';

const ITEMS_SHOWN = 40;
const PROGRESS_INTERVAL_MS = 5000;

interface ShrinkFlags extends RunChoice {
  budget: number;
  out?: string;
  link?: LinkName;
}

const say = (text: string): void => void process.stdout.write(`${printable(text)}\n`);
const count = (amount: number, noun: string): string =>
  `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;

/** A run that leaves no files, and whose test prints nothing. */
async function runQuietly(
  bench: Bench,
  test: BenchTest,
  build: Build,
  seed: number,
  tape: Tape,
): Promise<RunOutcome> {
  const ownConsole = console;
  globalThis.console = new Console(new Writable({ write: (_text, _encoding, done) => done() }));
  try {
    return await runTest(build, test, { seed, tape, parameters: bench.design(test.variant).parameters });
  } finally {
    globalThis.console = ownConsole;
  }
}

/** Prints a line when the stimulus has halved or the step has changed, and otherwise now and then. */
function progressPrinter(started: number): (progress: ShrinkProgress) => void {
  let last = { step: '', size: Infinity, time: 0 };
  return ({ step, runs, size }) => {
    const time = performance.now();
    if (step === last.step && size > last.size / 2 && time - last.time < PROGRESS_INTERVAL_MS) return;
    if (size === 0 && last.size === 0) return;
    last = { step, size, time };
    say(
      `  ${((time - started) / 1000).toFixed(1).padStart(6)} s, run ${runs}: ${step}, ${count(size, 'item')} left`,
    );
  };
}

function listing(stimulus: Stimulus): string {
  const picks = picksOf(stimulus);
  const lines = picks.slice(0, ITEMS_SHOWN).flatMap(({ path, pick, depth }, index) => {
    const text = (descriptionOf(pick) ?? formatValue(pick.value)).replace(/^/gm, '  '.repeat(depth + 1));
    return path === picks[index - 1]?.path ? [text] : [`${path}:`, text];
  });
  if (picks.length > ITEMS_SHOWN) lines.push(`and ${picks.length - ITEMS_SHOWN} more`);
  return lines.join('\n');
}

function report(
  { stimulus, originalSize, runs, complete, readStreams }: ShrinkResult,
  seconds: number,
): void {
  const size = picksOf(stimulus).length;
  say(
    `\n${count(originalSize, 'item')} came down to ${size} in ${count(runs, 'run')} and ${seconds.toFixed(1)} s`,
  );
  const settings = picksOf(stimulus).filter(({ listed, pick }) => !listed && !pick.sent).length;
  if (settings > 0)
    say(`that includes ${count(settings, 'draw')} of the test's own, which can only be simplified`);
  if (size > 0) say(`\n${listing(stimulus)}`);
  if (originalSize === 0) say('the test took nothing from random.items or random.draw before it failed');
  if (!complete) say('\nshrinking was cut short; shrink the saved file to go on');
  for (const path of readStreams) {
    say(`\nthe test reads draws of ${path}, so they were not deleted; take them from random.items instead`);
  }
}

/** Runs the saved file as a later replay will: read from disk, with the bench's modules loaded afresh. */
async function replaySaved(bench: Bench, file: string, build: Build): Promise<RunOutcome> {
  forgetModules(bench.file);
  const { bench: fresh, test, seed } = chosenRun(openProject(), { stimulus: file });
  return runQuietly(fresh, test, build, seed, new Tape(readStimulusFile(file).stimulus));
}

async function shrink(flags: ShrinkFlags): Promise<void> {
  const project = openProject(flags);
  const { bench, test, seed } = chosenRun(project, flags);
  const name = test.saved?.test ?? test.name.split('/')[1];
  const file =
    flags.out ?? relative('.', join(project.root, 'build', 'shrink', bench.name, `${name}-${seed}.yaml`));
  if (existsSync(file) && statSync(file).isDirectory())
    throw new InputError(`${file} is a folder; name a file`);
  project.simulator ??= findRecorded(project.root, { test: test.name, seed })?.run.simulator;
  const build = await project.build(bench, test.variant);

  const started = performance.now();
  let interrupted = false;
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => (interrupted = true));
  let first: RunOutcome | undefined;
  const result = await shrinkStimulus({
    from: test.saved?.stimulus,
    async run(tape) {
      const outcome = await runQuietly(bench, test, build, seed, tape);
      if (!first && outcome.failure)
        say(`shrinking ${test.name} seed ${seed}, held to: ${outcome.failure.signature}`);
      first ??= outcome;
      return outcome.failure?.signature;
    },
    shouldStop: () => interrupted || performance.now() - started > flags.budget * 1000,
    onProgress: progressPrinter(started),
  });
  if (!result) throw new InputError(`${test.name} passes with seed ${seed}, so there is nothing to shrink`);
  report(result, (performance.now() - started) / 1000);

  const failure = first?.failure?.signature;
  const saved = { bench: bench.name, test: name, seed, failure, stimulus: result.stimulus };
  writeFileAtomically(file, stimulusText(saved, result.noiseMoved));
  const replayed = await replaySaved(bench, file, build);
  if (replayed.failure === undefined || replayed.failure.signature !== failure) {
    throw new InputError(
      `${file} is saved, but does not fail in the same way; does the bench keep state between runs?`,
    );
  }
  say(`\nfails after ${count(replayed.cycles, 'cycle')}: ${replayed.failure.message}\n`);
  const [command, option] =
    process.env.MAKELEVEL === undefined
      ? ['npx tsuvm replay --stimulus ', '--simulator ']
      : ['make replay STIMULUS=', 'SIM='];
  say(`replay: ${command}${file}${project.simulator ? ` ${option}${project.simulator}` : ''}`);
  say(`to run it in every regression, copy it into ${relative('.', join(bench.directory, 'corpus'))}/`);
}

export function addShrinkCommand(program: Command): void {
  withRunChoice(program.command('shrink'))
    .description('find the least and simplest stimulus with which a run still fails, and save it')
    .option('--budget <seconds>', 'start no further run after this long', integer(0, 1_000_000), 300)
    .option('--out <file>', 'where to save it, instead of under build/shrink')
    .addOption(linkOption())
    .action(shrink);
}
