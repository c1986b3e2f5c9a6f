import { mkdirSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { Command } from 'commander';
import { InputError } from '../../../cosim/errors';
import { writeFileAtomically } from '../../../cosim/text-file';
import { MAX_SEED } from '../../../random/seed';
import { runChecklist, selectItems } from './engine';
import { loadDevice } from './load-device';
import { markdownReport, resultsJson, textSummary } from './report';

const FAILURES_SHOWN = 5;

type Devices = Readonly<Record<string, string>>;

interface Flags {
  device: string;
  item?: string;
  seed: string;
  waves?: boolean;
  output: string;
}

function parseFlags(args: string[], devices: Devices): Flags {
  const names = Object.keys(devices);
  return new Command('tsuvm compliance')
    .description('run the PCI compliance checklist')
    .option('--device <name>', `${names.join(', ')}, or the path of a device file`, names[0])
    .option('--item <names>', 'only these items or scenarios, such as 1.2#7,2.9,CO')
    .option('--seed <n>', 'for the data and the state at power-up', '1')
    .option('--waves', 'record the waves of one item')
    .option('--output <folder>', 'where the results go', 'build/compliance')
    .exitOverride()
    .parse(args, { from: 'user' })
    .opts<Flags>();
}

function parseSeed(text: string): number {
  if (/^(\d+|0x[\da-f]+)$/i.test(text) && Number(text) <= MAX_SEED) return Number(text);
  throw new InputError(`the seed must be a whole number from 0 to ${MAX_SEED}, got ${text}`);
}

function deviceFile(name: string, devices: Devices, root: string): string {
  const known = Object.keys(devices).find((each) => each.toLowerCase() === name.toLowerCase());
  if (known !== undefined) return resolve(root, devices[known]);
  if (/\.c?[jt]s$/i.test(name)) return resolve(root, name);
  throw new InputError(`there is no device ${name}; name ${Object.keys(devices).join(', ')} or a .ts file`);
}

const quoted = (text: string): string =>
  /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/**
 * Makes the `compliance` command, to be the default export of `tb/<bench>/commands/compliance.ts`.
 * `devices` names device files, by their paths from the project's root. The first is the default.
 */
export function pciComplianceCommand(
  devices: Devices,
): (args: string[], context: { root: string }) => Promise<number> {
  return async (args, { root }) => {
    const flags = parseFlags(args, devices);
    const seed = parseSeed(flags.seed);
    const only = flags.item?.split(/[\s,]+/).filter(Boolean);
    if (only?.length === 0) throw new InputError('--item needs the name of an item or a scenario');
    if (selectItems(only).length !== 1 && flags.waves)
      throw new InputError('--waves needs --item with one item');
    const file = deviceFile(flags.device, devices, root);
    const builds = loadDevice(file);

    const directory = resolve(root, flags.output);
    const [resultsPath, reportPath] = ['results.json', 'report.md'].map((name) => join(directory, name));
    mkdirSync(directory, { recursive: true });
    // A run that dies must not leave an earlier pass behind.
    for (const path of [resultsPath, reportPath]) rmSync(path, { force: true });
    const wavesPath = flags.waves
      ? ({ name }: { name: string }) => join(directory, `${name}.fst`)
      : undefined;
    const items = await runChecklist(
      builds,
      { root, directory: dirname(file) },
      { seed, only, wavesPath, onProgress: console.log },
    );
    const run = { devices: builds, seed, items };
    writeFileAtomically(resultsPath, resultsJson(run));
    writeFileAtomically(reportPath, markdownReport(run));

    const failures = items.filter(({ status }) => status === 'failed');
    for (const { id, title, reason } of failures.slice(0, FAILURES_SHOWN)) {
      const replay = `npx tsuvm compliance --device ${quoted(flags.device)} --item ${quoted(id)} --seed ${seed} --waves`;
      console.log(`\n${id} failed: ${title}\n${reason.replace(/^/gm, '  ')}\n  ${replay}`);
    }
    console.log(`\n${textSummary(run)}\n\nThe report is ${relative(root, reportPath)}.`);
    const anyPassed = items.some(({ status }) => status === 'passed');
    if (!anyPassed && failures.length === 0)
      console.log('No item applies to this device, so nothing was shown.');
    return anyPassed && failures.length === 0 ? 0 : 1;
  };
}
