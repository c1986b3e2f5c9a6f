import { magnitude } from './domain';
import { evaluate, type Term, type Values } from './term';

export type Check = (values: Values) => boolean;
type Compute = (values: Values) => number;

/** Below this, sums, products and truncated quotients of doubles are exact. */
const EXACT = 1n << 52n;
const WORD = 1n << 32n;

const isSmall = ({ range }: Term): boolean => magnitude(range[0]) < EXACT && magnitude(range[1]) < EXACT;
const isWord = ({ range }: Term): boolean => range[0] >= 0n && range[1] < WORD;

/** Whether doubles compute this node exactly from exact operands. */
function fitsDoubles(term: Term): boolean {
  if (!isSmall(term) || !term.args.every(isSmall)) return false;
  if (term.op === 'binary') return !['and', 'or', 'xor'].includes(term.name) || term.args.every(isWord);
  if (term.op !== 'sum') return true;
  const worst = term.args.reduce(
    (total, { range }, index) =>
      total + (magnitude(range[0]) + magnitude(range[1])) * magnitude(term.factors[index]),
    magnitude(term.offset),
  );
  return worst < EXACT;
}

/** A condition as a closure, on doubles wherever they are exact. */
export function compileCheck(term: Term): Check {
  if (term.op === 'all' || term.op === 'any') {
    const checks = term.args.map(compileCheck);
    const decisive = term.op === 'any';
    return (values) => {
      for (let index = 0; index < checks.length; index++) {
        if (checks[index](values) === decisive) return decisive;
      }
      return !decisive;
    };
  }
  if (term.op !== 'in' || !isSmall(term.args[0])) return (values) => evaluate(term, values) === 1n;
  const subject = compileNumber(term.args[0]);
  const lows = term.spans.map(([low]) => Number(low));
  const highs = term.spans.map(([, high]) => Number(high));
  return (values) => {
    const value = subject(values);
    for (let index = 0; index < lows.length; index++) if (value <= highs[index]) return value >= lows[index];
    return false;
  };
}

/** A term as a closure that gives what a wide or a narrow variable holds. */
export function compileValue(term: Term, wide: boolean): (values: Values) => number | bigint {
  if (wide) return (values) => evaluate(term, values);
  const compute = compileNumber(term);
  // Adding zero turns -0 into 0.
  return (values) => compute(values) + 0;
}

function compileNumber(term: Term): Compute {
  if (term.op === 'in' || term.op === 'all' || term.op === 'any') {
    const check = compileCheck(term);
    return (values) => (check(values) ? 1 : 0);
  }
  if (!fitsDoubles(term)) return (values) => Number(evaluate(term, values));
  const args = term.args.map(compileNumber);
  switch (term.op) {
    case 'variable': {
      const { slot } = term;
      return term.wide ? (values) => Number(values[slot]) : (values) => values[slot] as number;
    }
    case 'sum':
      return compileSum(args, term.factors.map(Number), Number(term.offset));
    case 'binary':
      return compileBinary(term, args[0], args[1]);
    case 'choose':
      return (values) => (args[0](values) === 1 ? args[1](values) : args[2](values));
    case 'constant': {
      const value = Number(term.range[0]);
      return () => value;
    }
  }
}

function compileSum(parts: Compute[], factors: number[], offset: number): Compute {
  return (values) => {
    let total = offset;
    for (let index = 0; index < parts.length; index++) total += parts[index](values) * factors[index];
    return total;
  };
}

function compileBinary(term: Term & { op: 'binary' }, a: Compute, b: Compute): Compute {
  switch (term.name) {
    case 'times':
      return (values) => a(values) * b(values);
    case 'div':
      return (values) => {
        const divisor = b(values);
        return divisor === 0 ? 0 : Math.trunc(a(values) / divisor);
      };
    case 'mod':
      // `%` on doubles is a library call, several times slower than this.
      return (values) => {
        const dividend = a(values);
        const divisor = b(values);
        return divisor === 0 ? 0 : dividend - Math.trunc(dividend / divisor) * divisor;
      };
    case 'and':
      return (values) => (a(values) & b(values)) >>> 0;
    case 'or':
      return (values) => (a(values) | b(values)) >>> 0;
    case 'xor':
      return (values) => (a(values) ^ b(values)) >>> 0;
    case 'shl':
    case 'shr':
      return (values) => Number(evaluate(term, values));
  }
}
