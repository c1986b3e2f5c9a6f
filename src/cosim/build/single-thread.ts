const LOCKED_COUNT = /(vlSymsp->__Vcoverage\[\d+\])\.fetch_add\(1, std::memory_order_relaxed\);/g;
const PLAIN_COUNT = '$1.store($1.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);';
const THREAD_MESSAGES = /^ *Verilated::(mtaskId\(0\)|endOf(ThreadMTask|Eval)\(vlSymsp->__Vm_evalMsgQp\));$/gm;

/**
 * A model runs on one thread, yet Verilator 5.006 locks the bus for every coverage count. On each evaluation, every
 * release also looks for other threads' messages, and takes a mutex to free class objects, even in a design that makes none.
 */
export function removeLocks(sources: Map<string, string>): void {
  const makesObjects = [...sources.values()].some((source) => /VL_NEW|VlClassRef/.test(source));
  for (const [file, source] of sources) {
    const patched = source.replace(LOCKED_COUNT, PLAIN_COUNT).replace(THREAD_MESSAGES, '');
    sources.set(file, makesObjects ? patched : patched.replace('vlSymsp->__Vm_deleter.deleteAll();', ''));
  }
}
