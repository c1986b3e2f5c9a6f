// What the text of a VHDL design suggests about its ports. It is a search, not a parser.
import type { HdlHints } from './hdl-hints';

const TEST = String.raw`\bif\s*\(?\s*(not\s+)?(\w+)\s*(?:=\s*'([01])')?\s*\)?\s*then\b`;
const EDGE = String.raw`\(?\s*(?:(?:rising|falling)_edge\s*\(\s*(\w+)\s*\)|(\w+)'event\s+and\s+\w+\s*=\s*'[01]')\s*\)?\s*then\b`;
const ASYNCHRONOUS = new RegExp(
  String.raw`\bbegin\s+${TEST}(?:(?!\bprocess\b)[^]){0,20000}?\belsif\s*${EDGE}`,
  'g',
);
const CLOCKED = new RegExp(String.raw`if\s*${EDGE}(?:\s*${TEST})?`, 'g');

/** Adds to `hints`. Names are in lower case, as GHDL gives them. */
export function addVhdlHints(hints: HdlHints, top: string, sources: readonly string[]): void {
  const text = sources.join('\n').toLowerCase().replace(/--.*/g, '');
  const architectures = text.split(/\barchitecture\s+\w+\s+of\s+/).slice(1);
  const body = architectures.find((unit) => /^\w+/.exec(unit)?.[0] === top.toLowerCase()) ?? '';
  for (const [, not, name, level] of body.matchAll(ASYNCHRONOUS))
    hints.asynchronous.set(name, Boolean(not) || level === '0');
  for (const [, called, attributed] of body.matchAll(CLOCKED)) hints.clocks.add(called ?? attributed);
  for (const [, , , not, name, level] of text.matchAll(CLOCKED)) {
    if (name)
      hints.testedLow.set(name, (Boolean(not) || level === '0') && (hints.testedLow.get(name) ?? true));
  }
}
