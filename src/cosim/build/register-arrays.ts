/**
 * Verilator 5.006 leaves arrays of several dimensions out of its scopes, as it cannot describe them there.
 * The kernel needs only their address, so they are entered without dimensions.
 */
export function registerAllArrays(sources: Map<string, string>): void {
  for (const [file, source] of sources) {
    if (file.includes('__Syms'))
      sources.set(file, source.replace(/\/\/UNSUP (.*varInsert\(.*VLVD_[\w|]+),.*/g, '$1,0);'));
  }
}
