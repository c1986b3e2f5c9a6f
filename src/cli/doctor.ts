import type { Command } from 'commander';
import { findProgram } from '../cosim/build/tools';
import { examine, type Finding, type Packages } from './doctor-checks';

const INSTALLERS: Packages = { 'apt-get': 'apt-get install', dnf: 'dnf install', pacman: 'pacman -S' };

/** One command for all the system's packages, then whatever else there is to do. */
function remedies(findings: readonly Finding[]): string[] {
  const installer = (Object.keys(INSTALLERS) as (keyof Packages)[]).find(findProgram);
  const all = findings.flatMap(({ remedy }) => remedy ?? []);
  const packages = all.flatMap((remedy) =>
    typeof remedy === 'string' ? [] : remedy[installer ?? 'apt-get'],
  );
  const command = installer
    ? `${process.getuid?.() === 0 ? '' : 'sudo '}${INSTALLERS[installer]}`
    : 'install these, as Debian names them:';
  const advice = new Set(all.filter((remedy) => typeof remedy === 'string'));
  return [...(packages.length > 0 ? [`${command} ${packages.join(' ')}`] : []), ...advice].map(
    (line) => `  ${line}`,
  );
}

async function doctor(): Promise<void> {
  const findings = await examine();
  for (const { name, ok, detail, optional } of findings) {
    const state = ok ? 'ok' : optional ? 'absent' : 'MISSING';
    console.log(`${state.padEnd(8)}${name.padEnd(15)}${detail}${optional ? `; only ${optional}` : ''}`);
  }
  const absent = findings.filter(({ ok, optional }) => !ok && optional);
  const missing = findings.filter(({ ok, optional }) => !ok && !optional);
  if (absent.length > 0) console.log(['\nFor what is optional:', ...remedies(absent)].join('\n'));
  console.log(
    missing.length > 0
      ? ['\ntsuvm cannot run yet. To mend that:', ...remedies(missing)].join('\n')
      : '\ntsuvm has all it needs.',
  );
  process.exitCode = missing.length > 0 ? 1 : 0;
}

export function addDoctorCommand(program: Command): void {
  program.command('doctor').description('check the tools, and say how to get what is missing').action(doctor);
}
