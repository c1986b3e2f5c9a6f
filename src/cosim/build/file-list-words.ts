// Splits a file list into words, as a shell would but for its comments and Verilog's `8'hff`.
import { InputError } from '../errors';

export interface Word {
  text: string;
  /** The text between the `+` signs that are neither quoted nor part of a variable's value. */
  parts: string[];
  /** The list and the line, for messages. */
  place: string;
}

export type Environment = Readonly<Record<string, string | undefined>>;

const VARIABLE = /\$(?:\{(\w+)\}|\((\w+)\)|([A-Za-z_]\w*))/g;
/** Blanks, a continued line, and comments, which begin only where a word could. */
const GAP = /\s+|\\(?=\s|$)|(?:\/\/|#)[^\n]*|\/\*[^]*?\*\//y;
const PIECE = /\\(["' $])|"([^"\n]*(?:(?<=\\)"[^"\n]*)*)"|'("[^'\n]*)'|(\+)|([^\s"'\\+]+|['\\])/y;
const SINGLE_QUOTED = /'([^'\n]*)'/y;

export function splitWords(text: string, path: string, environment: Environment): Word[] {
  const words: Word[] = [];
  let at = 0;
  let line = 1;
  const refuse = (cause: string): never => {
    throw new InputError(`${path}:${line}: ${cause}`);
  };
  const take = (pattern: RegExp): (string | undefined)[] | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const expand = (piece: string): string =>
    piece.replace(VARIABLE, (_, braced?: string, bracketed?: string, bare?: string) => {
      const name = braced ?? bracketed ?? bare ?? '';
      const value = Object.hasOwn(environment, name) ? environment[name] : undefined;
      return value ?? refuse(`the environment variable ${name} is not set`);
    });

  while (at < text.length) {
    const gap = take(GAP)?.[0];
    if (gap !== undefined) {
      line += gap.split('\n').length - 1;
      continue;
    }
    if (text.startsWith('/*', at)) refuse('this comment has no end');
    const parts = [take(SINGLE_QUOTED)?.[1] ?? ''];
    while (at < text.length && !/^\s|^\\\n/.test(text.slice(at, at + 2))) {
      const [, escaped, quoted, string, plus, plain] = take(PIECE) ?? refuse('this quote has no end');
      if (plus) parts.push('');
      else
        parts[parts.length - 1] += escaped ?? string ?? expand(plain ?? quoted?.replaceAll('\\"', '"') ?? '');
    }
    const word = parts.join('+');
    if (word !== '') words.push({ text: word, parts, place: `${path}:${line}` });
  }
  return words;
}
