/** Whether `text` is `parts` with anything between them. Linear, where a regular expression could backtrack. */
function fits(parts: readonly string[], text: string): boolean {
  if (parts.length === 1) return text === parts[0];
  if (!text.startsWith(parts[0])) return false;
  let from = parts[0].length;
  for (const part of parts.slice(1, -1)) {
    const found = text.indexOf(part, from);
    if (found < 0) return false;
    from = found + part.length;
  }
  const last = parts[parts.length - 1];
  return text.length - last.length >= from && text.endsWith(last);
}

/**
 * Matches names against patterns in which `*` stands for any text. A pattern also matches what lies below
 * it, that is, names that go on with one of `separators`.
 */
export function matcher(patterns: readonly string[], separators: string = ''): (name: string) => boolean {
  const forms = patterns
    .flatMap((pattern) => [pattern, ...[...separators].map((separator) => `${pattern}${separator}*`)])
    .map((pattern) => pattern.split('*'));
  return (name) => forms.some((parts) => fits(parts, name));
}
