import type fc from 'fast-check';
import { bitLength, type Span } from './domain';
import { held, pickFrom } from './pick';
import { ConstraintError, type Problem } from './problem';
import { type Term, type Values, variable } from './term';
import { memberOf } from './trial';
import { askZ3, restartZ3 } from './z3';

/** Problems with up to this many solutions have them listed, and picked uniformly. */
const MAX_LISTED = 128;

const OPERATIONS = {
  times: 'bvmul',
  div: 'bvsdiv',
  mod: 'bvsrem',
  shl: 'bvshl',
  shr: 'bvashr',
  and: 'bvand',
  or: 'bvor',
  xor: 'bvxor',
} as const;

const widthOf = ({ range }: Term): number => Math.max(...range.map(bitLength)) + 1;
const literal = (value: bigint, width: number): string => `(_ bv${BigInt.asUintN(width, value)} ${width})`;

function resize(text: string, from: number, to: number): string {
  if (from === to) return text;
  return from < to ? `((_ sign_extend ${to - from}) ${text})` : `((_ extract ${to - 1} 0) ${text})`;
}

/**
 * A problem as signed bit vectors that are wide enough never to overflow. The unknown of each variable is
 * its distance from its lowest value, in steps of its domain.
 */
export class SmtProblem {
  private readonly script: string[] = [];
  private readonly widths: number[];

  constructor(private readonly problem: Problem) {
    const { slots, box, conditions, variables } = problem;
    this.widths = slots.map((slot) =>
      Math.max(1, bitLength((box[slot].high - box[slot].low) / box[slot].step)),
    );
    slots.forEach((slot, index) => {
      const { low, high, step } = box[slot];
      const width = this.widths[index];
      this.script.push(
        `(declare-const u${slot} (_ BitVec ${width}))`,
        `(assert (bvule u${slot} ${literal((high - low) / step, width)}))`,
      );
    });
    const members = slots
      .filter((slot) => box[slot].spans.length > 1)
      .map((slot) =>
        memberOf(variable(slot, variables[slot].wide, [box[slot].low, box[slot].high]), box[slot]),
      );
    for (const condition of [...members, ...conditions])
      this.script.push(`(assert ${this.truth(condition)})`);
  }

  /** Every solution in ascending order, or nothing if there are too many to list. */
  list(): bigint[][] | undefined {
    restartZ3(this.script);
    const solutions: bigint[][] = [];
    for (let model = this.solve(); model; model = this.solve()) {
      if (solutions.push(model) > MAX_LISTED) return undefined;
      const same = model.map((value, n) => `(= u${this.problem.slots[n]} ${literal(value, this.widths[n])})`);
      askZ3(`(assert (not (and ${same.join(' ')})))`);
    }
    return solutions.sort((a, b) => Number(a.map((value, n) => value - b[n]).find((gap) => gap !== 0n)));
  }

  /**
   * The solution that agrees with a random point in the most significant bits that it can. Only Z3's yes
   * and no decide which that is, never the model that it happens to find.
   */
  nearestToRandom(rng: fc.Random): bigint[] {
    const { slots, box } = this.problem;
    restartZ3(this.script);
    const target = slots.map((slot) => (pickFrom(box[slot], rng) - box[slot].low) / box[slot].step);
    const order = slots.map((_, index) => ({ index, key: rng.nextInt(0, 0xffff_ffff) }));
    let model = this.solve() ?? [];
    for (const { index } of order.sort((a, b) => a.key - b.key)) {
      for (let bit = this.widths[index] - 1; bit >= 0; bit--) {
        const bitOf = (point: bigint[]): bigint => (point[index] >> BigInt(bit)) & 1n;
        const agrees = (point: bigint[]): string =>
          `(= ((_ extract ${bit} ${bit}) u${slots[index]}) #b${bitOf(point)})`;
        if (bitOf(model) !== bitOf(target)) model = this.solve(agrees(target)) ?? model;
        askZ3(`(assert ${agrees(model)})`);
      }
    }
    return model;
  }

  store(solution: readonly bigint[], values: Values): void {
    const { slots, box, variables } = this.problem;
    slots.forEach((slot, index) => {
      values[slot] = held(box[slot].low + solution[index] * box[slot].step, variables[slot].wide);
    });
  }

  private solve(assumption = ''): bigint[] | undefined {
    const { slots, variables } = this.problem;
    const answer = askZ3(`(check-sat-assuming (${assumption}))`);
    if (answer === 'unsat') return undefined;
    if (answer !== 'sat') {
      const paths = slots.map((slot) => variables[slot].path);
      const fields = (paths.length > 8 ? [...paths.slice(0, 8), '...'] : paths).join(', ');
      throw new ConstraintError(`The constraints on ${fields} are too hard: Z3 reached its limit of work`);
    }
    const model = askZ3(`(get-value (${slots.map((slot) => `u${slot}`).join(' ')}))`);
    return [...model.matchAll(/#([xb][0-9a-f]+)/g)].map(([, digits]) => BigInt(`0${digits}`));
  }

  /** Names a piece, since a command has to fit on the stack of Z3's WebAssembly. */
  private define(sort: string, text: string): string {
    const name = `t${this.script.length}`;
    this.script.push(`(define-fun ${name} () ${sort} ${text})`);
    return name;
  }

  private truth(term: Term): string {
    if (term.op === 'all' || term.op === 'any') {
      const parts = term.args.map((arg) => this.truth(arg));
      return this.define('Bool', `(${term.op === 'all' ? 'and' : 'or'} ${parts.join(' ')})`);
    }
    if (term.op !== 'in') return term.range[0] === 1n ? 'true' : 'false';
    const width = widthOf(term.args[0]);
    const subject = this.define(`(_ BitVec ${width})`, this.vector(term.args[0], width));
    const test = ([low, high]: Span): string =>
      low === high
        ? `(= ${subject} ${literal(low, width)})`
        : `(and (bvsle ${literal(low, width)} ${subject}) (bvsle ${subject} ${literal(high, width)}))`;
    return this.define('Bool', `(or ${term.spans.map(test).join(' ')})`);
  }

  /** The low `width` bits of the term. */
  private vector(term: Term, width: number): string {
    switch (term.op) {
      case 'constant':
        return literal(term.range[0], width);
      case 'variable': {
        const { low, step } = this.problem.box[term.slot];
        const own = this.widths[this.problem.slots.indexOf(term.slot)];
        const steps = resize(`((_ zero_extend 1) u${term.slot})`, own + 1, width);
        return `(bvadd ${literal(low, width)} (bvmul ${literal(step, width)} ${steps}))`;
      }
      case 'sum': {
        const parts = term.args.map((arg, index) =>
          this.define(
            `(_ BitVec ${width})`,
            `(bvmul ${literal(term.factors[index], width)} ${this.vector(arg, width)})`,
          ),
        );
        return `(bvadd ${literal(term.offset, width)} ${parts.join(' ')})`;
      }
      case 'binary': {
        const own = Math.max(widthOf(term), ...term.args.map(widthOf));
        const [a, b] = term.args.map((arg) => this.define(`(_ BitVec ${own})`, this.vector(arg, own)));
        const result = `(${OPERATIONS[term.name]} ${a} ${b})`;
        const zero = literal(0n, own);
        const divides = term.name === 'div' || term.name === 'mod';
        return resize(divides ? `(ite (= ${b} ${zero}) ${zero} ${result})` : result, own, width);
      }
      case 'choose': {
        const [condition, yes, no] = term.args;
        return `(ite ${this.truth(condition)} ${this.vector(yes, width)} ${this.vector(no, width)})`;
      }
      default:
        return `(ite ${this.truth(term)} ${literal(1n, width)} ${literal(0n, width)})`;
    }
  }
}
