import { bitLength, greatest, least, magnitude, type Span } from './domain';

interface Operator {
  apply(a: bigint, b: bigint): bigint;
  /** A span that holds every result for operands in these spans. */
  range(a: Span, b: Span): Span;
}

const hull = (values: bigint[]): Span => [values.reduce(least), values.reduce(greatest)];
const largest = ([low, high]: Span): bigint => greatest(magnitude(low), magnitude(high));

/** For an operator that is monotonic in each operand. */
const monotonic = (apply: Operator['apply']): Operator => ({
  apply,
  range: (a, b) => hull(a.flatMap((x) => b.map((y) => apply(x, y)))),
});

function bitwiseRange(a: Span, b: Span): Span {
  const limit = 1n << BigInt(bitLength(greatest(largest(a), largest(b))));
  return [a[0] < 0n || b[0] < 0n ? -limit : 0n, limit - 1n];
}

const divide = monotonic((a, b) => (b === 0n ? 0n : a / b));

/** Arithmetic on integers without overflow. Division truncates, and dividing by zero gives zero. */
export const OPERATORS = {
  times: monotonic((a, b) => a * b),
  shl: monotonic((a, b) => a << b),
  shr: monotonic((a, b) => a >> b),
  div: {
    apply: (a, b) => divide.apply(a, b),
    range: (a, b) => {
      if (b[0] > 0n || b[1] < 0n) return divide.range(a, b);
      return a[0] >= 0n && b[0] >= 0n ? [0n, a[1]] : [-largest(a), largest(a)];
    },
  },
  mod: {
    apply: (a, b) => (b === 0n ? 0n : a % b),
    range: ([low, high], b) => {
      if (b[0] === b[1] && b[0] > 0n && low >= 0n && low / b[0] === high / b[0]) {
        return [low % b[0], high % b[0]];
      }
      const limit = greatest(largest(b) - 1n, 0n);
      return [greatest(least(low, 0n), -limit), least(greatest(high, 0n), limit)];
    },
  },
  and: {
    apply: (a, b) => a & b,
    range: (a, b) => {
      const limits = [a, b].filter(([low]) => low >= 0n).map(([, high]) => high);
      return limits.length > 0 ? [0n, limits.reduce(least)] : bitwiseRange(a, b);
    },
  },
  or: { apply: (a, b) => a | b, range: bitwiseRange },
  xor: { apply: (a, b) => a ^ b, range: bitwiseRange },
} satisfies Record<string, Operator>;

export type OperatorName = keyof typeof OPERATORS;

export function operatorRange(name: OperatorName, a: Span, b: Span): Span {
  if (a[0] !== a[1] || b[0] !== b[1]) return OPERATORS[name].range(a, b);
  const value = OPERATORS[name].apply(a[0], b[0]);
  return [value, value];
}
