import { complement, greatest, intersect, least, normalise, type Span } from './domain';
import { operatorRange, OPERATORS, type OperatorName } from './operators';

/** The value of each variable, by slot: a bigint if the variable is wide, else a number. */
export type Values = (number | bigint)[];

/**
 * An integer expression. A condition is one whose value is 0 or 1. Every comparison is an `in`, and there
 * is no negation, so that narrowing has few cases to know.
 */
export type Term = { readonly range: Span; readonly args: readonly Term[] } & (
  | { readonly op: 'constant' | 'all' | 'any' | 'choose' }
  | { readonly op: 'variable'; readonly slot: number; readonly wide: boolean }
  | { readonly op: 'sum'; readonly factors: readonly bigint[]; readonly offset: bigint }
  | { readonly op: 'binary'; readonly name: OperatorName }
  | { readonly op: 'in'; readonly spans: readonly Span[] }
);

const NONE: readonly Term[] = [];
const EITHER: Span = [0n, 1n];

export const constant = (value: bigint): Term => ({ op: 'constant', range: [value, value], args: NONE });
export const TRUE = constant(1n);
export const FALSE = constant(0n);

export const isConstant = (term: Term): boolean => term.op === 'constant';
export const isTrue = (term: Term): boolean => term.range[0] === 1n;
export const isFalse = (term: Term): boolean => term.range[1] === 0n;

const folded = (term: Term): Term => (term.range[0] === term.range[1] ? constant(term.range[0]) : term);

export function variable(slot: number, wide: boolean, range: Span): Term {
  return folded({ op: 'variable', slot, wide, range, args: NONE });
}

export function scaledRange([low, high]: Span, factor: bigint): Span {
  return factor < 0n ? [high * factor, low * factor] : [low * factor, high * factor];
}

/** `offset` plus each part times its factor. */
export function sum(parts: readonly Term[], weights: readonly bigint[], start = 0n): Term {
  const merged = new Map<number | Term, [Term, bigint]>();
  let offset = start;
  const add = (part: Term, factor: bigint): void => {
    if (part.op === 'constant') offset += part.range[0] * factor;
    else if (part.op === 'sum') {
      offset += part.offset * factor;
      part.args.forEach((inner, index) => add(inner, part.factors[index] * factor));
    } else {
      const key = part.op === 'variable' ? part.slot : part;
      merged.set(key, [part, (merged.get(key)?.[1] ?? 0n) + factor]);
    }
  };
  parts.forEach((part, index) => add(part, weights[index]));

  const args: Term[] = [];
  const factors: bigint[] = [];
  let [low, high] = [offset, offset];
  for (const [part, factor] of merged.values()) {
    if (factor === 0n) continue;
    const range = scaledRange(part.range, factor);
    args.push(part);
    factors.push(factor);
    low += range[0];
    high += range[1];
  }
  if (args.length === 1 && factors[0] === 1n && offset === 0n) return args[0];
  return folded({ op: 'sum', args, factors, offset, range: [low, high] });
}

export function binary(name: OperatorName, a: Term, b: Term): Term {
  if (isConstant(a) && !isConstant(b) && (name === 'times' || name === 'and')) return binary(name, b, a);
  if (isConstant(b)) {
    const value = b.range[0];
    const natural = a.range[0] >= 0n;
    if (name === 'times') return sum([a], [value]);
    if (name === 'shl') return sum([a], [1n << value]);
    if (name === 'shr' && natural) return binary('div', a, constant(1n << value));
    if (name === 'div' && value === 1n) return a;
    if (name === 'mod' && natural && a.range[1] < value) return a;
    if (name === 'and' && natural && value > 0n && (value & (value + 1n)) === 0n) {
      return binary('mod', a, constant(value + 1n));
    }
  }
  return folded({ op: 'binary', name, args: [a, b], range: operatorRange(name, a.range, b.range) });
}

export function choose(condition: Term, yes: Term, no: Term): Term {
  if (isConstant(condition)) return isTrue(condition) ? yes : no;
  const range: Span = [least(yes.range[0], no.range[0]), greatest(yes.range[1], no.range[1])];
  return folded({ op: 'choose', args: [condition, yes, no], range });
}

/** Whether the term lies in the normalised spans. */
export function inside(term: Term, wanted: readonly Span[]): Term {
  const spans = intersect(wanted, [term.range]);
  if (spans.length === 0) return FALSE;
  if (spans[0][0] === term.range[0] && spans[0][1] === term.range[1]) return TRUE;
  if (term.op === 'sum' && term.args.length === 1 && (term.factors[0] === 1n || term.factors[0] === -1n)) {
    const { offset, factors } = term;
    const shifted = spans.map(([low, high]) => scaledRange([low - offset, high - offset], factors[0]));
    return inside(term.args[0], normalise(shifted));
  }
  if (term.op === 'binary' && term.name === 'and' && spans.length === 1 && spans[0][0] === spans[0][1]) {
    const [masked, mask] = term.args;
    if (isConstant(mask) && mask.range[0] > 0n && masked.range[0] >= 0n) {
      return maskedEqual(masked, mask.range[0], spans[0][0]);
    }
  }
  return { op: 'in', args: [term], spans, range: EITHER };
}

export function slice(term: Term, low: bigint, width: bigint): Term {
  return binary('and', binary('shr', term, constant(low)), constant((1n << width) - 1n));
}

/** `(term & mask) == value` as one equation for each run of ones, which narrowing can use. */
function maskedEqual(term: Term, mask: bigint, value: bigint): Term {
  if ((value & mask) !== value) return FALSE;
  const digits = [...mask.toString(2)].reverse().join('');
  return all(
    [...digits.matchAll(/1+/g)].map((run) => {
      const [low, width] = [BigInt(run.index), BigInt(run[0].length)];
      const bits = BigInt.asUintN(run[0].length, value >> low);
      return inside(slice(term, low, width), [[bits, bits]]);
    }),
  );
}

export function all(conditions: readonly Term[]): Term {
  if (conditions.some(isFalse)) return FALSE;
  const args = conditions.flatMap(conjuncts);
  return args.length > 1 ? { op: 'all', args, range: EITHER } : (args[0] ?? TRUE);
}

export function any(conditions: readonly Term[]): Term {
  if (conditions.some(isTrue)) return TRUE;
  const args = conditions.flatMap((term) => (term.op === 'any' ? term.args : isFalse(term) ? [] : [term]));
  if (args.length < 2) return args[0] ?? FALSE;
  const subject = testedVariable(args[0]);
  if (subject !== undefined && args.every((term) => testedVariable(term) === subject)) {
    return inside(args[0].args[0], normalise(args.flatMap((term) => (term.op === 'in' ? term.spans : []))));
  }
  return { op: 'any', args, range: EITHER };
}

function testedVariable(term: Term): number | undefined {
  return term.op === 'in' && term.args[0].op === 'variable' ? term.args[0].slot : undefined;
}

export function not(condition: Term): Term {
  if (condition.op === 'all') return any(condition.args.map(not));
  if (condition.op === 'any') return all(condition.args.map(not));
  if (condition.op !== 'in') return isTrue(condition) ? FALSE : TRUE;
  const [subject] = condition.args;
  return inside(subject, complement(condition.spans, ...subject.range));
}

/** The conditions that must all hold for this one to hold. */
export function conjuncts(condition: Term): readonly Term[] {
  return condition.op === 'all' ? condition.args : isTrue(condition) ? NONE : [condition];
}

/** Adds the slots of the term's variables to a set. */
export function slotsOf(term: Term, slots = new Set<number>()): Set<number> {
  if (term.op === 'variable') slots.add(term.slot);
  for (const arg of term.args) slotsOf(arg, slots);
  return slots;
}

/** The exact value of a term. Slow, and the definition that every faster way answers to. */
export function evaluate(term: Term, values: Values): bigint {
  const of = (arg: Term): bigint => evaluate(arg, values);
  switch (term.op) {
    case 'constant':
      return term.range[0];
    case 'variable':
      return BigInt(values[term.slot]);
    case 'sum':
      return term.args.reduce((total, arg, index) => total + of(arg) * term.factors[index], term.offset);
    case 'binary':
      return OPERATORS[term.name].apply(of(term.args[0]), of(term.args[1]));
    case 'choose':
      return of(term.args[of(term.args[0]) === 1n ? 1 : 2]);
    case 'all':
      return term.args.every((arg) => of(arg) === 1n) ? 1n : 0n;
    case 'any':
      return term.args.some((arg) => of(arg) === 1n) ? 1n : 0n;
    case 'in': {
      const value = of(term.args[0]);
      return term.spans.some(([low, high]) => low <= value && value <= high) ? 1n : 0n;
    }
  }
}

/** Text that is equal for equal terms. */
export function keyOf(term: Term): string {
  if (term.op === 'constant') return `${term.range[0]}`;
  if (term.op === 'variable') return `v${term.slot}`;
  let key: string = term.op;
  if (term.op === 'binary') key = term.name;
  if (term.op === 'sum') key += `${term.offset},${term.factors.join()}`;
  if (term.op === 'in') for (const [low, high] of term.spans) key += `${low}:${high},`;
  for (const arg of term.args) key += `(${keyOf(arg)})`;
  return key;
}
