import { type BenchCommand, InputError } from 'tsuvm';
import { PCI_PERIOD } from '../../../sequences/pci-bridge/conditions';
import type { Ports } from '../env';
import { measureThroughput, type Throughput } from '../tests/throughput';

/** Four bytes on every clock of 33 MHz. */
const PCI_MEGABYTES = 132;
const WORDS = 8192;

/** `tsuvm throughput`: sustained burst throughput through the HOST build, at several Wishbone clocks. */
const throughput: BenchCommand = async (args, context) => {
  if (args.length > 0) throw new InputError(`throughput takes no arguments, and got ${args[0]}`);
  const rows: Record<string, Record<string, number>> = {};
  for (const multiple of [1, 2, 4]) {
    let shares: Partial<Throughput> = {};
    const { result } = await context.runTest<Ports>(`wishbone-x${multiple}`, {
      variant: 'host',
      run: async (test) =>
        void (shares = await measureThroughput(test, 'host', PCI_PERIOD / multiple, WORDS)),
    });
    if (result.status !== 'passed') {
      console.error(result.failure?.message);
      return 1;
    }
    const rates = Object.entries(shares).map(
      ([kind, share]) => [kind, +(share * PCI_MEGABYTES).toFixed(1)] as const,
    );
    rows[`Wishbone at ${33 * multiple} MHz`] = Object.fromEntries(rates);
  }
  console.log(
    `MB/s over ${(4 * WORDS) / 1024} KB, of the ${PCI_MEGABYTES} MB/s of PCI at 33 MHz. Outbound is Wishbone to PCI.`,
  );
  console.table(rows);
  return 0;
};

export default throughput;
