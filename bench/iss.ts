/** Instructions a second of the OpenRISC instruction-set simulator alone, on the compiled C programs. */
import { join } from 'node:path';
import { Iss } from 'tsuvm/or1k';
import { compileWithRuntime } from '../sequences/or1200/c-runtime';

const INSTRUCTIONS = 20e6;
const SLICE = 1e6;

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

for (const name of ['sort', 'crc', 'matrix', 'strings', 'tasks']) {
  const program = compileWithRuntime(join(__dirname, `../sequences/or1200/programs/${name}.c`));
  let steps = 0;
  let seconds = 0;
  while (steps < INSTRUCTIONS) {
    const iss = new Iss(program);
    const start = cpuSeconds();
    steps += iss.run(SLICE);
    seconds += cpuSeconds() - start;
    if (iss.exitStatus !== 0) throw new Error(`${name} ended with status ${iss.exitStatus}: ${iss.output}`);
  }
  console.log(`${name.padEnd(8)} ${(steps / seconds / 1e6).toFixed(1)} million instructions a CPU second`);
}
