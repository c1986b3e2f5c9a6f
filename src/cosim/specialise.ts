/**
 * Runs generated source with the context's names in scope, and gives what it returns.
 *
 * Hot paths that would loop over the fields of a row, an item or a covergroup use it to get a line for each
 * field instead. V8 can then inline each and runs them several times faster. A user's text may reach the
 * source only through `JSON.stringify`.
 */
export function specialise<T>(context: Readonly<Record<string, unknown>>, source: string): T {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const make = new Function(...Object.keys(context), source) as (...values: unknown[]) => T;
  return make(...Object.values(context));
}

/** The elements as `name0`, `name1` and so on, for a context. */
export function numbered(name: string, elements: readonly unknown[]): Record<string, unknown> {
  return Object.fromEntries(elements.map((element, index) => [`${name}${index}`, element]));
}
