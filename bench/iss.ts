/** Instructions a second of the OpenRISC instruction-set simulator, on compiled C. */
import { join } from 'node:path';
import { Iss, type Step } from 'tsuvm/or1k';
import { compileWithRuntime } from '../sequences/or1200/c-runtime';

const WARM_UP = 3e6;

function millionsASecond(iss: Iss, instructions: number, onStep?: (step: Readonly<Step>) => void): string {
  iss.run(WARM_UP, onStep);
  const start = process.cpuUsage();
  const steps = iss.run(instructions, onStep);
  const { user, system } = process.cpuUsage(start);
  if (steps < instructions) throw new Error(`the program ended early: ${iss.output.slice(-200)}`);
  return (steps / (user + system)).toFixed(1).padStart(12);
}

console.log('million instructions a CPU second\n                alone  a row each');
for (const name of ['sort', 'crc', 'matrix', 'strings']) {
  const source = join(__dirname, `../sequences/or1200/programs/${name}.c`);
  const iss = new Iss(compileWithRuntime(join(__dirname, 'iss-repeat.c'), ['-O2', `-DPROGRAM="${source}"`]));
  console.log(`${name.padEnd(8)} ${millionsASecond(iss, 20e6)}${millionsASecond(iss, 5e6, () => undefined)}`);
}
