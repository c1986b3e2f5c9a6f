import { join, parse } from 'node:path';
import type { Command } from 'commander';
import { writeOutputs } from '../pci-load/outputs';
import { MAX_SEEDS, readPciLoadScenario } from '../pci-load/scenario-file';
import { sweep } from '../pci-load/sweep';
import { summary, warnings } from '../pci-load/text';
import { trace } from '../pci-load/trace';
import { baseSeed, integer } from './options';

interface PciLoadFlags {
  seed?: number;
  seeds?: number;
  trace?: boolean;
  out?: string;
}

function pciLoad(file: string, flags: PciLoadFlags): void {
  const written = readPciLoadScenario(file);
  const scenario = { ...written, seed: flags.seed ?? written.seed, seeds: flags.seeds ?? written.seeds };
  for (const warning of warnings(scenario.bus)) console.error(`tsuvm: warning: ${file}: ${warning}`);
  const results = sweep(scenario);
  if (flags.trace) for (const load of scenario.loads) trace(scenario, load, console.log);
  console.log(summary(scenario, results));
  const folder = flags.out ?? join('build/pci-load', parse(file).name);
  console.log(`wrote ${writeOutputs(folder, scenario, results).join(', ')} in ${folder}`);
}

export function addPciLoadCommand(program: Command): void {
  program
    .command('pci-load')
    .description('find out whether a PCI bus can carry a set of masters; needs no project')
    .argument('<file>', 'the scenario, in YAML or JSON')
    .option('--seed <n>', "the first seed, or random, instead of the file's", baseSeed)
    .option('--seeds <n>', "how many seeds to average, instead of the file's", integer(1, MAX_SEEDS))
    .option('--trace', "print the first seed's buffers, grants and overruns")
    .option('--out <folder>', 'where the plots and CSV files go; build/pci-load/<name> by default')
    .action(pciLoad);
}
