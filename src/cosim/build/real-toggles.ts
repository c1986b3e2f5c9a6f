import { SimulatorError } from '../errors';

const TOGGLE_COUNTER = /__vlCoverInsert\(&\(vlSymsp->__Vcoverage\[(\d+)\]\),.*"v_toggle\//g;
const FIRST_SETTLE = /^ *Vtop\w+_eval_settle\(.*$/m;
const FINAL = /^.*void Vtop::final\(\) \{$/m;

/**
 * Makes a toggle count only for a bit that went both ways. Verilator 5.006 has one counter a bit, which also counts
 * the random start of its own copy of the bit, and a reset from a random state: over a few seeds, every constant would
 * pass for covered. Later releases count each direction apart, and are left as they are.
 */
export function countOnlyRealToggles(sources: Map<string, string>): void {
  const counters = new Set(
    [...sources]
      .filter(([file]) => file.endsWith('__Slow.cpp'))
      .flatMap(([, source]) => Array.from(source.matchAll(TOGGLE_COUNTER), ([, index]) => index)),
  );
  if (counters.size === 0) return;
  const source = sources.get('Vtop.cpp') ?? '';
  if (!FIRST_SETTLE.test(source) || !FINAL.test(source))
    throw new SimulatorError('toggle coverage does not work with this release of Verilator; use --no-toggle');
  const each = 'for (const int i : tsuvm_toggles)';
  const patched = source
    .replace(FIRST_SETTLE, `$&\n${each} vlSymsp->__Vcoverage[i] = 0;`)
    .replace(FINAL, `$&\n${each} if (vlSymsp->__Vcoverage[i] == 1) vlSymsp->__Vcoverage[i] = 0;`);
  const table = `static const int tsuvm_toggles[] = {${[...counters].join()}};\n`;
  sources.set('Vtop.cpp', table + patched);
}
