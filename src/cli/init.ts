import { relative } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { InputError } from '../cosim/errors';
import { describe } from '../init/describe';
import { initialise } from '../init/init';
import { NAME } from '../report/results';
import { printable } from '../report/run-text';
import { openProject, simulatorOption } from './options';

type Settings = Record<string, string | number>;

interface InitFlags {
  top: string;
  name?: string;
  simulator?: string;
  fileList?: string[];
  include?: string[];
  define?: Settings;
  parameter?: Settings;
  modport?: Settings;
}

const another = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** Parses `NAME=VALUE`. Without `bare`, the value must be there. */
function setting(bare?: number): (text: string, earlier?: Settings) => Settings {
  return (text, earlier) => {
    const [, name, value = bare] = /^([A-Za-z_][\w$]*)(?:=(.*))?$/.exec(text) ?? [];
    if (name === undefined || value === undefined) throw new InvalidArgumentError('Expected NAME=VALUE.');
    return { ...earlier, [name]: /^(0|[1-9]\d{0,8})$/.test(`${value}`) ? Number(value) : value };
  };
}

async function init(sources: string[], flags: InitFlags): Promise<void> {
  const { top, name = top.replace(/\W/g, '_'), fileList: lists = [] } = flags;
  if (sources.length + lists.length === 0)
    throw new InputError("name the design's files, or a list of them with -f");
  if (!NAME.test(name))
    throw new InputError(`--name ${name}: a bench's name has only letters, digits, _, . and -`);
  const project = openProject();
  const modports = Object.entries(flags.modport ?? {}).map(
    ([port, modport]) => [port, { modport: `${modport}` }] as const,
  );
  const design = {
    interfaces: Object.fromEntries(modports),
    top,
    sources,
    includeDirs: flags.include,
    defines: flags.define,
    parameters: flags.parameter,
    simulator: flags.simulator,
  };
  console.log(printable(describe(await initialise({ root: project.root, name, design, lists }))));
  const types = await project.declarePorts(project.bench(name));
  console.log(
    `\nThe ports' types are in ${relative(project.root, types)}. Correct any wrong guess in tb/${name}/env.ts.`,
  );
  console.log('Next: npx tsuvm regress');
}

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('write a bench with a smoke test for a design; it overwrites nothing')
    .argument('[files...]', "the design's HDL files")
    .requiredOption('--top <module>', 'the top module')
    .option('-f, --file-list <list>', 'a list of files and options, as simulators take', another)
    .option('-I, --include <folder>', 'where `include looks', another)
    .option('-D, --define <name[=value]>', 'a macro', setting(1))
    .option('-G, --parameter <name=value>', 'a parameter of the top module', setting())
    .option('--modport <port=name>', 'the modport of an interface port that names none', setting())
    .option('--name <bench>', "the bench's name; the top module's by default")
    .addOption(simulatorOption())
    .action(init);
}
