const RANDOM_RESET = /^ *(?:vlSelf->(\w+)\S* = VL_RAND_RESET_[IQ]\(|VL_RAND_RESET_W\(\d+, vlSelf->(\w+))/gm;

/**
 * Makes each variable's random initial value depend on its name. Verilator 5.006 draws them all from one
 * stream, so toggle coverage, which adds variables, would change a run. Later releases need no help.
 */
export function seedVariablesByName(sources: Map<string, string>): void {
  for (const [file, source] of sources) {
    if (!file.endsWith('__Slow.cpp')) continue;
    const seeded = source.replace(RANDOM_RESET, (statement, narrow?: string, wide?: string) => {
      // Whether a module was inlined decides how its part of the name is spelt.
      const name = (narrow ?? wide ?? '').replace(/__(PVT|DOT|BRA|KET)__/g, '');
      return `tsuvm_seed_variable(vlSelf->name(), "${name}"); ${statement}`;
    });
    sources.set(file, seeded);
  }
}
