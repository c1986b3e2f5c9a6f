import { type BenchCommand, InputError } from 'tsuvm';
import type { Ports } from '../harness';
import { measureThroughput, type Rate } from '../tests/throughput';

const CYCLES = 1000;

/** `tsuvm crossbar-throughput`: the crossbar beside the shared bus, on the same traffic. */
const crossbarThroughput: BenchCommand = async (args, context) => {
  if (args.length > 0) throw new InputError(`crossbar-throughput takes no arguments, and got ${args[0]}`);
  const rates: Rate[][] = [];
  for (const variant of ['full', 'shared'] as const) {
    const { result } = await context.runTest<Ports>(variant, {
      variant,
      run: async (test) => void rates.push(await measureThroughput(test, variant, CYCLES)),
    });
    if (result.status !== 'passed') {
      console.error(result.failure?.message);
      return 1;
    }
  }
  const [crossbar, shared] = rates;
  const rows = crossbar.map(({ pattern, beats, wordsPerClock }, row) => {
    const bus = shared[row].wordsPerClock;
    const figures = {
      crossbar: +wordsPerClock.toFixed(2),
      'shared bus': +bus.toFixed(2),
      ratio: +(wordsPerClock / bus).toFixed(1),
    };
    return [`${pattern}, bursts of ${beats}`, figures] as const;
  });
  console.log(`Words a clock, with 8 masters of ${CYCLES} bus cycles each and slaves that answer at once.`);
  console.table(Object.fromEntries(rows));
  return 0;
};

export default crossbarThroughput;
