// What a probe may do with an expression.
import { offByOne, operatorOf } from './changes';
import type { SourceFile, SyntaxNode } from './syntax';

/** What cannot be evaluated twice, compared, or chosen by `?:`. */
const OPAQUE =
  /^(assignment_pattern|streaming_concatenation|inc_or_dec_expression|operator_assignment|string_literal|real_number|time_literal|.*_directive)$/;
export const PURE_SYSTEM_CALL = /^\$(signed|unsigned|countones|onehot0?|clog2|bits)\b/;

export function isOpaque(file: SourceFile, node: SyntaxNode): boolean {
  if (node.type === 'primary_literal') return offByOne(file.flat(node)).length === 0;
  if (node.type === 'system_tf_call' && !PURE_SYSTEM_CALL.test(file.flat(node))) return true;
  return OPAQUE.test(node.type) || node.children.some((child) => isOpaque(file, child));
}

/** What must hold for a change of this node to show in its whole expression: nothing beside it may mask it. */
export function unmasked(file: SourceFile, node: SyntaxNode): string[] {
  const { parent } = node;
  if (parent === undefined || /statement|assignment$|connection$/.test(parent.type)) return [];
  const operator = parent.children.length === 3 ? operatorOf(parent) : undefined;
  const other = parent.children[parent.children[0] === node ? 2 : 0];
  if (!['&&', '||', '&'].includes(operator ?? '') || isOpaque(file, other)) return unmasked(file, parent);
  const text = `(${file.flat(other)})`;
  return [
    operator === '&' ? `${text} != 64'sd0` : operator === '&&' ? `|${text}` : `!${text}`,
    ...unmasked(file, parent),
  ];
}
