// What the text of a design suggests about ports whose names do not tell. It is a search, not a parser.
import { addVhdlHints } from './vhdl-hints';

export interface HdlHints {
  /** Signals that an `always` block of the top module is clocked by. */
  clocks: Set<string>;
  /** Signals that one is reset by asynchronously, each with whether it is active low. */
  asynchronous: Map<string, boolean>;
  /** Signals that a clocked block tests first, each with whether all such tests are for low. */
  testedLow: Map<string, boolean>;
  /** The index of the lowest bit of each vector that the top module declares with a plain number there. */
  lowestBits: Map<string, number>;
}

const ALWAYS = /@\s*\(([^()]{1,200})\)\s*(?:begin\s*(?::\s*\w+\s*)?)?(?:if\s*\(([^()]{1,200})\))?/g;
const TEST = /^\s*([!~]?)\s*(\w+)\s*(?:==\s*(?:1?'[bdh])?([01]))?\s*$/;

function withoutComments(text: string): string {
  return text.replace(/\/\/.*|\/\*[^]*?(?:\*\/|$)/g, ' ');
}

function bodyOf(top: string, texts: readonly string[]): string {
  const modules = texts.flatMap((text) => text.split(/\bmodule\s+/).slice(1));
  return modules.find((body) => /^[\w$]+/.exec(body)?.[0] === top) ?? '';
}

function* clockedBlocks(
  text: string,
): Generator<{ edges: Map<string, boolean>; tested?: string; low: boolean }> {
  for (const [, events, condition = ''] of text.matchAll(ALWAYS)) {
    const found = [...events.matchAll(/\b(pos|neg)edge\s+(\w+)/g)];
    const [, not, tested, level] = TEST.exec(condition) ?? [];
    if (found.length === 0) continue;
    const edges = new Map(found.map(([, edge, name]) => [name, edge === 'neg']));
    yield { edges, tested, low: Boolean(not) || level === '0' };
  }
}

export function readHints(top: string, sources: readonly string[]): HdlHints {
  const texts = sources.map(withoutComments);
  const body = bodyOf(top, texts);
  const hints: HdlHints = {
    clocks: new Set(),
    asynchronous: new Map(),
    testedLow: new Map(),
    lowestBits: new Map(),
  };
  for (const { edges, tested } of clockedBlocks(body)) {
    for (const [name, low] of edges) {
      if (name === tested && edges.size > 1) hints.asynchronous.set(name, low);
      else if (edges.size === 1 || (tested !== undefined && edges.has(tested))) hints.clocks.add(name);
    }
  }
  // A reset often keeps its name on the way down, so the other modules speak where the top is silent.
  for (const text of [texts.join('\n'), body]) {
    const tests = new Map<string, boolean>();
    for (const { tested, low } of clockedBlocks(text))
      if (tested) tests.set(tested, low && (tests.get(tested) ?? true));
    for (const [name, low] of tests) hints.testedLow.set(name, low);
  }
  for (const [, lowest, name] of body.matchAll(/:\s*(\d+)\s*\]\s*(\w+)/g))
    if (!hints.lowestBits.has(name)) hints.lowestBits.set(name, Number(lowest));
  if (body === '') addVhdlHints(hints, top, sources);
  return hints;
}
