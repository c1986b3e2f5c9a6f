// Writes many mutants into one copy of a file. No line moves, and no variable is added to a module.
import type { Mutant, Site } from './mutant';
import type { SourceFile } from './syntax';

const SELECTED = 'tsuvm_mutation_pkg::selected';

interface NumberedSite extends Site {
  number: number;
}

/** The plusarg that selects a mutant, by its index among those that were built in. */
export function selecting(index: number): string {
  return `+tsuvm_mutant=${index + 1}`;
}

/** How often each mutant, by its index, would have acted otherwise in a run with none selected: see runtime/probes.cpp. */
export function differencesIn(log: string): Map<number, number> {
  const lines = log.matchAll(/mutant (\d+) differs: (\d+)$/gm);
  return new Map(Array.from(lines, ([, number, count]) => [Number(number) - 1, Number(count)]));
}

/** A DPI call would be hoisted out of the branch that it stands in; `$c` stays, so the probe counts only what is used. */
function isSelected({ number, differs = "1'b1" }: NumberedSite): string {
  const probe = `$c1("({ extern bool tsuvm_probe(int, bool); tsuvm_probe(${number}, ", (${differs}), "); })")`;
  return `(${SELECTED} == 0 ? ${probe} : ${SELECTED} == ${number})`;
}

/** Only one mutant is ever selected, so only the original's side needs those within it. */
function choice(site: NumberedSite, original: string): string {
  const code = site.code ?? site.replacement;
  return site.form === 'expression'
    ? `(${isSelected(site)} ? (${code} ) : (${original} ))`
    : ` begin if ${isSelected(site)} begin ${code} end else begin ${original} end end `;
}

function instrumented({ text }: SourceFile, sites: readonly NumberedSite[]): string {
  const pending = sites.toSorted((a, b) => b.start - a.start || a.end - b.end);
  const render = (start: number, end: number): string => {
    let [written, at] = ['', start];
    while (pending.length > 0 && pending.at(-1)!.start < end) {
      const site = pending.pop()!;
      written += text.slice(at, site.start) + choice(site, render(site.start, site.end));
      at = site.end;
    }
    return written + text.slice(at, end);
  };
  return render(0, text.length);
}

/** The new text of each file that has a mutant, by its path. */
export function instrument(mutants: readonly Mutant[]): Map<string, string> {
  const sites = mutants.flatMap((mutant, index) =>
    mutant.sites.map((site) => ({ ...site, number: index + 1 })),
  );
  const files = new Set(sites.map(({ file }) => file));
  return new Map(
    Array.from(files, (file) => [
      file.path,
      instrumented(
        file,
        sites.filter((site) => site.file === file),
      ),
    ]),
  );
}
