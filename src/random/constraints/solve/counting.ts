import type { Problem } from './problem';

/** For each variable, those that a condition keeps it from equalling. */
function rivals({ conditions }: Problem): Map<number, Set<number>> {
  const of = new Map<number, Set<number>>();
  for (const condition of conditions) {
    if (condition.op !== 'in') continue;
    const [difference] = condition.args;
    if (difference.op !== 'sum' || difference.args.length !== 2) continue;
    const { args, factors, offset } = difference;
    const [a, b] = args;
    if (a.op !== 'variable' || b.op !== 'variable' || factors[0] !== -factors[1]) continue;
    if (condition.spans.some(([low, high]) => low <= offset && offset <= high)) continue;
    of.set(a.slot, (of.get(a.slot) ?? new Set<number>()).add(b.slot));
    of.set(b.slot, (of.get(b.slot) ?? new Set<number>()).add(a.slot));
  }
  return of;
}

/** Whether some variables must all differ and have too few values for it. Z3 takes for ever to see that. */
export function overcrowded(problem: Problem): boolean {
  const { box } = problem;
  const rivalsOf = rivals(problem);
  const grouped = new Set<number>();
  for (const [slot, candidates] of rivalsOf) {
    if (grouped.has(slot)) continue;
    const group = [slot];
    for (const other of candidates) {
      if (group.every((member) => rivalsOf.get(member)?.has(other))) group.push(other);
    }
    for (const member of group) grouped.add(member);
    const domains = group.map((member) => box[member]).filter(({ size }) => size < group.length);
    const available = new Set<bigint>();
    for (const [index, domain] of domains.sort((a, b) => Number(a.size - b.size)).entries()) {
      for (let at = 0n; at < domain.size; at++) available.add(domain.at(at));
      if (available.size <= index) return true;
    }
  }
  return false;
}
