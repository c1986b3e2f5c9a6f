import type { PortInfo } from '../cosim/signal';

/** A signal on the design's boundary. */
export interface Pin extends PortInfo {
  /** The properties that lead from `dut` to it: a port, or an interface port and its member. */
  path: readonly (string | number)[];
  /** The HDL spells it with a backslash, as it must if it is a keyword. */
  escaped?: boolean;
}

export const isInputBit = ({ direction, width }: Pin): boolean => direction === 'input' && width === 1;

/** `s_axis_TDATA`, `sAxisTdata` and `s.axis.tdata` all give s, axis and tdata. */
export function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
}

/** The words of a name, less the `i` or `o` at either end that only repeats the port's direction. */
export function plainWords(name: string): string[] {
  const words = wordsOf(name);
  if (words.length > 1 && /^[io]$/.test(words[words.length - 1])) words.pop();
  if (words.length > 1 && /^([io]|io)$/.test(words[0])) words.shift();
  return words;
}

export function sameWords(a: readonly string[], b: readonly string[]): boolean {
  return a.join('_') === b.join('_');
}
