// Reads what GHDL prints of an elaborated design for `--disp-tree=port` and `--dump-rti`.
import { InputError } from '../errors';
import type { PortInfo } from '../signal';
import { byName, type DesignSignals } from './back-end';

const INTEGER_BITS = 32;
const ENUMERATION_BITS = 8;
const NAMED_SCOPES = ['instance', 'block', 'if_generate'];

interface Declared {
  type: string;
  shape?: Pick<PortInfo, 'width' | 'signed'>;
}

function isSigned(type: string, bases: ReadonlyMap<string, string>): boolean {
  const name = type.split(' ', 1)[0];
  const base = bases.get(name);
  return (
    /^(unresolved_|u_)?signed$/.test(name) || (base !== undefined && base !== name && isSigned(base, bases))
  );
}

/** A signal's initial value shows its shape, whatever its type is called. */
function shapeOf(type: string, initial: string, bases: ReadonlyMap<string, string>): Declared['shape'] {
  const bits = /^(['"])([UX01ZWLH-]+)\1$/.exec(initial)?.[2];
  if (bits !== undefined) return { width: bits.length, signed: isSigned(type, bases) };
  if (/^-?\d+$/.test(initial)) return { width: INTEGER_BITS, signed: true };
  if (/^(true|false)$/.test(initial)) return { width: 1, signed: false };
  return /^[a-z]\w*$/.test(initial) ? { width: ENUMERATION_BITS, signed: false } : undefined;
}

/** Every port and signal by its path, but for those in a `for generate`, which GHDL's VPI cannot name. */
function declarations(description: string): Map<string, Declared> {
  const subtypes = description.matchAll(/ghdl_rtik_subtype_array: (\w+) is (\w+)/g);
  const bases = new Map(Array.from(subtypes, ([, name, base]) => [name, base]));
  const declared = new Map<string, Declared>();
  let around: { depth: number; kind: string; name: string }[] = [];
  for (const [, { length: depth }, kind, rest] of description.matchAll(/^( *)ghdl_rtik_(\w+)(.*)$/gm)) {
    around = around.filter((outer) => outer.depth < depth);
    const [, name, type, initial] = /^[^;]*; (.+?): (.*) := (.*)$/.exec(rest) ?? [];
    const reachable =
      around[0]?.kind === 'architecture' && around.every((outer) => outer.kind !== 'for_generate');
    if (reachable && name !== undefined && (kind === 'port' || kind === 'signal')) {
      const scopes = around.filter((outer) => NAMED_SCOPES.includes(outer.kind)).map((outer) => outer.name);
      declared.set([...scopes, name].join('.'), { type, shape: shapeOf(type, initial, bases) });
    }
    around.push({ depth, kind, name: rest.slice(rest.lastIndexOf(' ') + 1) });
  }
  return declared;
}

export function readGhdlSignals(description: string): DesignSignals {
  const declared = declarations(description);
  const ports = Array.from(
    description.matchAll(/^[+`]-(.+) \[port (\w+)\]$/gm),
    ([, name, mode]): PortInfo => {
      const { type, shape } = declared.get(name) ?? { type: 'unknown' };
      declared.delete(name);
      if (shape && ['in', 'out', 'buffer'].includes(mode))
        return { name, ...shape, direction: mode === 'in' ? 'input' : 'output' };
      const what = shape ? mode : `of the type ${type}`;
      throw new InputError(
        `port ${name} is ${what}, which tsuvm cannot reach on ghdl; wrap it in plain ports`,
      );
    },
  );
  const internals = [...declared].flatMap(([name, { shape }]): PortInfo[] =>
    shape ? [{ name, ...shape, direction: 'output' }] : [],
  );
  return { ports: ports.sort(byName), internals };
}
