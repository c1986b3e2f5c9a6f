// Writes TypeScript as Prettier would. A name from the design is only ever a string or a checked identifier.
import type { Pin } from './pins';

const WIDTH = 110;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

export function quote(text: string): string {
  const json = JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (end) => `\\u${end.charCodeAt(0).toString(16)}`,
  );
  const count = (mark: string): number => text.split(mark).length;
  if (count("'") > count('"')) return json;
  return `'${json.slice(1, -1).replace(/\\.|'/g, (found) => ({ '\\"': '"', "'": "\\'" })[found] ?? found)}'`;
}

export function key(name: string): string {
  return IDENTIFIER.test(name) ? name : quote(name);
}

/** The expression for a pin, from the one for the design. */
export function access(dut: string, { path }: Pick<Pin, 'path'>): string {
  const step = (name: string | number): string =>
    typeof name === 'number' ? `[${name}]` : IDENTIFIER.test(name) ? `.${name}` : `[${quote(name)}]`;
  return dut + path.map(step).join('');
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

/** Items on a line each. */
export function block(open: string, items: readonly (string | string[])[], close: string): string[] {
  if (items.length === 0) return [open + close];
  const lines = items.flatMap((item) =>
    [item].flat().map((line, at, all) => (at === all.length - 1 ? `${line},` : line)),
  );
  return [open, ...indent(lines), close];
}

/** An array's items on one line, if that fits at `depth` levels of indentation with a comma after it. */
export function array(open: string, items: readonly string[], depth: number): string[] {
  const line = `${open}[${items.join(', ')}]`;
  return 2 * depth + line.length < WIDTH ? [line] : block(`${open}[`, items, ']');
}

/** Groups of lines with a blank line between them. */
export function paragraphs(...groups: readonly (readonly string[])[]): string[] {
  return groups
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}

export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** Hands out camel-case identifiers, each once. */
export class Namer {
  private readonly taken: Set<string>;

  constructor(reserved: readonly string[] = []) {
    this.taken = new Set([...reserved, ...Object.getOwnPropertyNames(Object.prototype), 'then']);
  }

  /** `words` hold only letters and digits. `fallback` stands for none, and goes before a digit. */
  name(words: readonly string[], fallback: string): string {
    const [first, ...rest] = /^[a-z]/.test(words[0] ?? '') ? words : [fallback, ...words];
    const wanted = first + rest.map(capitalised).join('');
    let name = wanted;
    for (let count = 2; this.taken.has(name); count++) name = `${wanted}${count}`;
    this.taken.add(name);
    return name;
  }
}
