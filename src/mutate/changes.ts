// The ways to change one expression. Each keeps the width and the sign of what it replaces.
import type { Site } from './mutant';
import { type SourceFile, type SyntaxNode, unwrapped } from './syntax';

export type Change = Pick<Site, 'replacement' | 'code' | 'differs'>;

const SWAPS = new Map(
  Object.entries({
    ...{ '&&': '||', '||': '&&', '&': '|', '|': '&', '^': '|', '~^': '^', '^~': '^' },
    ...{ '==': '!=', '!=': '==', '===': '!==', '!==': '===', '<': '<=', '<=': '<', '>': '>=', '>=': '>' },
    ...{
      '+': '-',
      '-': '+',
      '*': '+',
      '/': '*',
      '%': '/',
      '<<': '>>',
      '>>': '<<',
      '<<<': '>>>',
      '>>>': '>>',
    },
  }),
);
const REDUCTION_SWAPS = new Map(
  Object.entries({ '&': '|', '|': '&', '^': '~^', '~^': '^', '~&': '~|', '~|': '~&' }),
);
/** From the loosest to the tightest. */
const LEVELS = [
  '?',
  '||',
  '&&',
  '|',
  '^ ~^ ^~',
  '&',
  '== != === !== ==? !=?',
  '< <= > >= inside',
  '<< >> <<< >>>',
  '+ -',
  '* / %',
  '**',
];
const RADIX = new Map(Object.entries({ b: [2, '0b'], o: [8, '0o'], d: [10, ''], h: [16, '0x'] } as const));

export const levelOf = (operator: string): number =>
  LEVELS.findIndex((level) => level.split(' ').includes(operator));

/** The operator of a binary, conditional or `inside` expression. */
export function operatorOf(node: SyntaxNode): string | undefined {
  const { type, children } = unwrapped(node);
  if (type === 'conditional_expression') return '?';
  if (type === 'inside_expression') return 'inside';
  return type === 'expression' && children.length === 3 && levelOf(children[1].type) >= 0
    ? children[1].type
    : undefined;
}

export function isUnary({ type, children }: SyntaxNode): boolean {
  return type === 'expression' && children[0]?.type === 'unary_operator';
}

/** Compared in 64 bits at least, as the context may be wider than the operands. */
function valuesDiffer(a: string, b: string): string {
  return `((${a}) ^ (${b})) != 64'sd0`;
}

export function swapBinary(file: SourceFile, node: SyntaxNode): Change[] {
  const [left, { type: operator }, right] = node.children;
  const swapped = SWAPS.get(operator);
  if (swapped === undefined) return [];
  const level = levelOf(swapped);
  const operand = (side: SyntaxNode, least: number): string => {
    const own = operatorOf(side);
    return own !== undefined && levelOf(own) < least ? `(${file.flat(side)})` : file.flat(side);
  };
  const text = `${operand(left, level)} ${swapped} ${operand(right, level + 1)}`;
  const inOperation = node.parent !== undefined && operatorOf(node.parent) !== undefined;
  const replacement = inOperation && level < levelOf(operator) ? `(${text})` : text;
  return [{ replacement, differs: valuesDiffer(file.flat(node), text) }];
}

export function changeUnary(file: SourceFile, node: SyntaxNode): Change[] {
  const [operator, operand] = [node.children[0], node.children.at(-1)!].map((child) => file.flat(child));
  if (operator === '!') return [{ replacement: operand, code: `!(!${operand})` }];
  if (operator === '~' || operator === '-') return [{ replacement: operand }];
  const swapped = REDUCTION_SWAPS.get(operator);
  if (swapped === undefined) return [];
  return [
    { replacement: `${swapped}${operand}`, differs: valuesDiffer(file.flat(node), `${swapped}${operand}`) },
  ];
}

export function changeCondition(file: SourceFile, node: SyntaxNode): Change[] {
  const text = file.flat(node);
  const stuck = [
    { replacement: "1'b1", differs: `!(${text})` },
    { replacement: "1'b0", differs: `|(${text})` },
  ];
  // Changing such an operator inverts the condition already.
  const top = unwrapped(node);
  if (/^[=!]==?$/.test(operatorOf(top) ?? '') || (isUnary(top) && text.startsWith('!'))) return stuck;
  return [{ replacement: /^[\w.]+$/.test(text) ? `!${text}` : `!(${text})` }, ...stuck];
}

/** One more, or one less where that would not fit. */
export function offByOne(literal: string): Change[] {
  if (literal === "'0") return [{ replacement: "1'b1" }];
  if (literal === "'1") return [{ replacement: "~1'b1" }];
  const parts = /^(?:(\d*)('s?([bodh])))?([\da-f]+)$/i.exec(literal.replace(/[_ ]/g, ''));
  if (!parts) return [];
  const [, size = '', base = '', letter = 'd', digits] = parts;
  const [radix, prefix] = RADIX.get(letter.toLowerCase())!;
  const value = BigInt(prefix + digits);
  const other = BigInt.asUintN(size === '' ? 31 : Number(size), value + 1n) === 0n ? value - 1n : value + 1n;
  return [
    {
      replacement:
        size +
        base +
        other
          .toString(radix)
          .toUpperCase()
          .padStart(radix === 10 ? 0 : digits.length, '0'),
    },
  ];
}
