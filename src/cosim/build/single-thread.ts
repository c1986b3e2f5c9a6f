import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const LOCKED_COUNT = /(vlSymsp->__Vcoverage\[\d+\])\.fetch_add\(1, std::memory_order_relaxed\);/g;
const PLAIN_COUNT = '$1.store($1.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);';

/**
 * A model runs on one thread, yet Verilator 5.006 locks the bus for every coverage count, and every release takes a
 * mutex on each evaluation to free class objects, even in a design that makes none.
 */
export function removeLocks(directory: string): void {
  const paths = readdirSync(directory)
    .filter((name) => name.endsWith('.cpp'))
    .map((name) => join(directory, name));
  const sources = paths.map((path) => readFileSync(path, 'latin1'));
  const makesObjects = sources.some((source) => /VL_NEW|VlClassRef/.test(source));
  sources.forEach((source, index) => {
    const counted = source.replace(LOCKED_COUNT, PLAIN_COUNT);
    const patched = makesObjects ? counted : counted.replace('vlSymsp->__Vm_deleter.deleteAll();', '');
    if (patched !== source) writeFileSync(paths[index], patched, 'latin1');
  });
}
