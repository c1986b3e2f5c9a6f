// SystemVerilog as tree-sitter parses it. Unlike Verilator's tree, this one is not folded, and knows where each node stands.
import { Language, Parser, type TreeCursor } from 'web-tree-sitter';
import { InputError } from '../cosim/errors';
import { findGrammar, GRAMMAR_PACKAGE, grammarInstallCommand } from './grammar';

export const MAX_SOURCE_BYTES = 4 * 2 ** 20;
const MAX_DEPTH = 1000;

export interface SyntaxNode {
  type: string;
  /** Offsets in the file's text; `end` is one past the last. */
  start: number;
  end: number;
  /** Without comments. */
  children: SyntaxNode[];
  parent?: SyntaxNode;
  /** The parser did not understand all of it. */
  broken: boolean;
}

let parser: Promise<Parser> | undefined;

async function loadParser(): Promise<Parser> {
  const grammar = findGrammar();
  if (grammar === undefined)
    throw new InputError(
      `mutants and planted bugs need the optional package ${GRAMMAR_PACKAGE}. Install it with:\n  ${grammarInstallCommand()}`,
    );
  await Parser.init();
  return new Parser().setLanguage(await Language.load(grammar));
}

function copyOf(cursor: TreeCursor, path: string, depth = 0, parent?: SyntaxNode): SyntaxNode {
  if (depth > MAX_DEPTH)
    throw new InputError(`${path} is nested more than ${MAX_DEPTH} deep, which is too deep to mutate`);
  const { nodeType: type, startIndex: start, endIndex: end } = cursor;
  const node: SyntaxNode = {
    type,
    start,
    end,
    children: [],
    parent,
    broken: type === 'ERROR' || cursor.nodeIsMissing,
  };
  if (!cursor.gotoFirstChild()) return node;
  do {
    if (!cursor.nodeType.endsWith('comment')) node.children.push(copyOf(cursor, path, depth + 1, node));
  } while (cursor.gotoNextSibling());
  cursor.gotoParent();
  node.broken ||= node.children.some(({ broken }) => broken);
  return node;
}

export class SourceFile {
  private readonly lineStarts: number[];

  private constructor(
    /** From the project's root. */
    readonly path: string,
    readonly text: string,
    readonly root: SyntaxNode,
  ) {
    this.lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  }

  static async parse(path: string, text: string): Promise<SourceFile> {
    const tree = (await (parser ??= loadParser())).parse(text)!;
    const cursor = tree.walk();
    try {
      return new SourceFile(path, text, copyOf(cursor, path));
    } finally {
      cursor.delete();
      tree.delete();
    }
  }

  /** A node's text on one line and without comments, so that a copy of it moves no line. */
  flat({ start, end }: Pick<SyntaxNode, 'start' | 'end'>): string {
    return this.text
      .slice(start, end)
      .replace(
        /("(?:\\.|[^"\\\n])*"|\\\S+\s?)|(?:\s|\/\/.*|\/\*[^]*?\*\/)+/g,
        (_, kept?: string) => kept?.replace(/\s$/, ' ') ?? ' ',
      );
  }

  /** Counted from 1. */
  lineAt(offset: number): number {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  /** A span, widened to whole lines. */
  wholeLines(start: number, end: number): { start: number; end: number } {
    const next = this.lineStarts.at(this.lineAt(end));
    return {
      start: this.lineStarts[this.lineAt(start) - 1],
      end: next === undefined ? this.text.length : next - 1,
    };
  }
}

export function childOf(node: SyntaxNode, type: string): SyntaxNode | undefined {
  return node.children.find((child) => child.type === type);
}

/** The outermost nodes of these types, from `node` down. */
export function findAll(node: SyntaxNode, types: RegExp): SyntaxNode[] {
  return types.test(node.type) ? [node] : node.children.flatMap((child) => findAll(child, types));
}

export function enclosing({ parent }: SyntaxNode, types: RegExp): SyntaxNode | undefined {
  return parent && (types.test(parent.type) ? parent : enclosing(parent, types));
}

/** The node below all those that only wrap one other. */
export function unwrapped(node: SyntaxNode): SyntaxNode {
  return node.children.length === 1 ? unwrapped(node.children[0]) : node;
}

export const DESIGN_UNIT = /^(module|interface|package)_declaration$/;

/** The name that a declaration gives. */
export function nameOf(file: SourceFile, declaration: SyntaxNode): string {
  const own =
    childOf(declaration, 'simple_identifier') ?? findAll(declaration, /^(simple|escaped)_identifier$/).at(0);
  return own ? file.flat(own) : '';
}
