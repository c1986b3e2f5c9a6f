/** Matches component paths against a pattern in which `*` stands for any text. */
export function pathPattern(pattern: string): RegExp {
  const literals = pattern.split('*').map((literal) => literal.replace(/[^\w]/g, '\\$&'));
  return new RegExp(`^${literals.join('.*')}$`);
}
