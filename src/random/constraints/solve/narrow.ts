import { ceilDiv, Domain, floorDiv, gcd, greatest, intersect, least, normalise, type Span } from './domain';
import { operatorRange } from './operators';
import {
  all,
  any,
  binary,
  choose,
  FALSE,
  inside,
  not,
  scaledRange,
  slotsOf,
  sum,
  TRUE,
  variable,
} from './term';
import type { Term } from './term';

/** What each variable, by slot, may still be. */
export type Box = readonly Domain[];

/** `x % m` in a set becomes that set's spans, repeated, for up to this many periods of x. */
const MAX_PERIODS = 1024n;
/** `a < b` and `b < a` would otherwise shave one value a time off 2^32. */
const MAX_REVISIONS_PER_CONDITION = 40;

const NO: Span = [0n, 0n];
const YES: Span = [1n, 1n];
const MAYBE: Span = [0n, 1n];

/** A span that holds every value of the term in the box. */
export function rangeIn(term: Term, box: Box): Span {
  switch (term.op) {
    case 'constant':
      return term.range;
    case 'variable':
      return [box[term.slot].low, box[term.slot].high];
    case 'sum': {
      let [low, high] = [term.offset, term.offset];
      term.args.forEach((arg, index) => {
        const range = scaledRange(rangeIn(arg, box), term.factors[index]);
        low += range[0];
        high += range[1];
      });
      return [low, high];
    }
    case 'binary':
      return operatorRange(term.name, rangeIn(term.args[0], box), rangeIn(term.args[1], box));
    case 'choose': {
      const [condition, yes, no] = term.args.map((arg) => rangeIn(arg, box));
      if (condition[0] === condition[1]) return condition[0] === 1n ? yes : no;
      return [least(yes[0], no[0]), greatest(yes[1], no[1])];
    }
    case 'all':
    case 'any': {
      const pick = term.op === 'all' ? least : greatest;
      return term.args.map((arg) => rangeIn(arg, box)).reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
    }
    case 'in': {
      const [subject] = term.args;
      const domain = subject.op === 'variable' ? box[subject.slot] : Domain.range(...rangeIn(subject, box));
      const { size } = domain.within(term.spans);
      return size === 0n ? NO : size === domain.size ? YES : MAYBE;
    }
  }
}

/** The same term for values in the box, with whatever the box decides folded away. */
export function simplify(term: Term, box: Box): Term {
  const args = term.args.map((arg) => simplify(arg, box));
  switch (term.op) {
    case 'constant':
      return term;
    case 'variable':
      return variable(term.slot, term.wide, rangeIn(term, box));
    case 'sum':
      return sum(args, term.factors, term.offset);
    case 'binary':
      return binary(term.name, args[0], args[1]);
    case 'choose':
      return choose(args[0], args[1], args[2]);
    case 'all':
      return all(args);
    case 'any':
      return any(args);
    case 'in': {
      const test = inside(args[0], term.spans);
      const [low, high] = rangeIn(test, box);
      return low === 1n ? TRUE : high === 0n ? FALSE : test;
    }
  }
}

/** Takes values out of a box that no solution of some conditions has. It never loses a solution. */
export class Narrower {
  /** Conditions revised so far: the clock by which callers limit their effort. */
  work = 0;
  private readonly watchers = new Map<number, Term[]>();
  private readonly queue = new Set<Term>();
  private box: Domain[] = [];

  constructor(private readonly conditions: readonly Term[]) {
    for (const condition of conditions) {
      for (const slot of slotsOf(condition)) {
        if (!this.watchers.get(slot)?.push(condition)) this.watchers.set(slot, [condition]);
      }
    }
  }

  /** The narrowed box, or nothing if it holds no solution. */
  narrow(box: Box): Box | undefined {
    return this.settle([...box], this.conditions);
  }

  /** As `narrow`, after one variable of an already narrowed box is given a smaller domain. */
  assume(box: Box, slot: number, domain: Domain): Box | undefined {
    return domain.empty ? undefined : this.settle(box.with(slot, domain), this.watchers.get(slot) ?? []);
  }

  private settle(box: Domain[], pending: readonly Term[]): Box | undefined {
    this.box = box;
    this.queue.clear();
    for (const condition of pending) this.queue.add(condition);
    const limit = this.work + MAX_REVISIONS_PER_CONDITION * this.conditions.length;
    for (const condition of this.queue) {
      if (this.work++ >= limit) break;
      this.queue.delete(condition);
      if (!this.require(condition)) return undefined;
    }
    return box;
  }

  private require(condition: Term): boolean {
    if (condition.op === 'all') return condition.args.every((arg) => this.require(arg));
    if (condition.op === 'in') return this.confine(condition.args[0], condition.spans);
    if (condition.op !== 'any') return condition.range[0] === 1n;
    const possible = condition.args.filter((arg) => rangeIn(arg, this.box)[1] === 1n);
    return possible.length === 1 ? this.require(possible[0]) : possible.length > 1;
  }

  private confine(term: Term, wanted: readonly Span[]): boolean {
    if (term.op === 'variable') return this.update(term.slot, this.box[term.slot].within(wanted));
    const range = rangeIn(term, this.box);
    const spans = intersect(wanted, [range]);
    if (spans.length === 0) return false;
    if (spans[0][0] === range[0] && spans[0][1] === range[1]) return true;
    switch (term.op) {
      case 'sum':
        return this.confineSum(term, spans, range);
      case 'binary':
        return this.confineBinary(term, spans);
      case 'choose': {
        const [condition, yes, no] = term.args;
        const [low, high] = rangeIn(condition, this.box);
        if (low === high) return this.confine(low === 1n ? yes : no, spans);
        const misses = (branch: Term): boolean => intersect(spans, [rangeIn(branch, this.box)]).length === 0;
        if (misses(yes)) return this.require(not(condition)) && this.confine(no, spans);
        return !misses(no) || (this.require(condition) && this.confine(yes, spans));
      }
      default:
        return this.require(spans[0][0] === 1n ? term : not(term));
    }
  }

  private confineSum(term: Term & { op: 'sum' }, spans: Span[], [low, high]: Span): boolean {
    if (spans.length === 1 && spans[0][0] === spans[0][1] && !this.reachable(term, spans[0][0])) return false;
    const ranges = term.args.map((arg, index) => scaledRange(rangeIn(arg, this.box), term.factors[index]));
    return term.args.every((arg, index) => {
      const factor = term.factors[index];
      const [restLow, restHigh] = [low - ranges[index][0], high - ranges[index][1]];
      const allowed = spans.map(([from, to]): Span => {
        const [a, b] = [from - restHigh, to - restLow];
        return factor > 0n
          ? [ceilDiv(a, factor), floorDiv(b, factor)]
          : [ceilDiv(-b, -factor), floorDiv(-a, -factor)];
      });
      return this.confine(arg, normalise(allowed));
    });
  }

  /** False if alignment alone keeps a sum off the value, as with two even numbers that must add up to 7. */
  private reachable(term: Term & { op: 'sum' }, value: bigint): boolean {
    let [step, rest] = [0n, value - term.offset];
    term.args.forEach((arg, index) => {
      const domain = arg.op === 'variable' ? this.box[arg.slot] : Domain.range(...rangeIn(arg, this.box));
      rest -= domain.low * term.factors[index];
      if (domain.size > 1n) step = gcd(step, domain.step * term.factors[index]);
    });
    return step === 0n ? rest === 0n : rest % step === 0n;
  }

  private confineBinary({ name, args: [a, b] }: Term & { op: 'binary' }, spans: Span[]): boolean {
    const [left, right] = [rangeIn(a, this.box), rangeIn(b, this.box)];
    if (name === 'times' && left[0] >= 0n && right[0] >= 0n) {
      const [low, high] = [spans[0][0], spans[spans.length - 1][1]];
      const quotient = (own: Span, other: Span): Span[] =>
        normalise([[other[1] > 0n ? ceilDiv(low, other[1]) : 0n, other[0] > 0n ? high / other[0] : own[1]]]);
      return this.confine(a, quotient(left, right)) && this.confine(b, quotient(right, left));
    }
    const divisor = right[0];
    if (divisor !== right[1] || divisor <= 0n) return true;
    if (name === 'div' && left[0] >= 0n) {
      return this.confine(
        a,
        normalise(spans.map(([low, high]) => [low * divisor, (high + 1n) * divisor - 1n])),
      );
    }
    if (name !== 'mod') return true;
    if (a.op === 'variable' && spans.length === 1 && spans[0][0] === spans[0][1]) {
      return this.update(a.slot, this.box[a.slot].congruent(divisor, spans[0][0]));
    }
    if (left[0] < 0n) return true;
    const [first, last] = [left[0] / divisor, left[1] / divisor];
    const period = (n: bigint): Span[] => spans.map(([low, high]) => [n * divisor + low, n * divisor + high]);
    const periods =
      (last - first) * BigInt(spans.length) < MAX_PERIODS
        ? Array.from({ length: Number(last - first) + 1 }, (_, n) => period(first + BigInt(n)))
        : [
            period(first),
            [[(first + 1n) * divisor + spans[0][0], last * divisor - 1n] as const],
            period(last),
          ];
    return this.confine(a, normalise(periods.flat()));
  }

  private update(slot: number, domain: Domain): boolean {
    if (domain.empty) return false;
    if (domain.size === this.box[slot].size) return true;
    this.box[slot] = domain;
    for (const condition of this.watchers.get(slot) ?? []) this.queue.add(condition);
    return true;
  }
}
