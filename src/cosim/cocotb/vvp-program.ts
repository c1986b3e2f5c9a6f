// Reads and marks what Icarus compiles a design to, which is text.
import { InputError } from '../errors';
import type { PortInfo } from '../signal';
import { byName, type DesignSignals } from './back-end';

const QUOTED = String.raw`"((?:\\.|[^"\\])*)"`;
const SCOPE = new RegExp(String.raw`^(S_\w+) \.scope ([\w.]+), ${QUOTED} .*?(?:, (S_\w+))?;$`, 'm');
const VECTOR = new RegExp(String.raw`^v\w+ \.(?:net8?|var)(/2?[su]|/i)? ${QUOTED}, (-?\d+) (-?\d+)`, 'gm');
const PORT = new RegExp(String.raw`^ +\.port_info \d+ /(\w+) \d+ ${QUOTED};`, 'gm');

const unquote = (text: string): string => text.replace(/\\(.)/g, '$1');

function vectorsIn(scope: string, prefix: string): PortInfo[] {
  return Array.from(scope.matchAll(VECTOR), ([, kind = '', name, left, right]) => ({
    name: prefix + unquote(name),
    width: Math.abs(Number(left) - Number(right)) + 1,
    signed: /[si]$/.test(kind),
    direction: 'output',
  }));
}

function portsIn(scope: string): PortInfo[] {
  const vectors = new Map(vectorsIn(scope, '').map((vector) => [vector.name, vector]));
  return Array.from(scope.matchAll(PORT), ([, direction, quoted]): PortInfo => {
    const vector = vectors.get(unquote(quoted));
    if (direction !== 'INOUT' && vector)
      return { ...vector, direction: direction === 'INPUT' ? 'input' : 'output' };
    const what = vector ? 'inout' : 'not a plain vector';
    throw new InputError(
      `port ${unquote(quoted)} is ${what}, which tsuvm cannot reach on icarus; wrap it in plain ports`,
    );
  });
}

export function readVvpSignals(program: string, top: string): DesignSignals {
  const prefixes = new Map<string | undefined, string>();
  let ports: PortInfo[] = [];
  const vectors = program.split(/^(?=S_\w+ \.scope )/m).flatMap((scope) => {
    const [, label, kind, name = '', parent] = SCOPE.exec(scope) ?? [];
    const isTop = parent === undefined && kind === 'module' && unquote(name) === top;
    if (!isTop && !(prefixes.has(parent) && ['module', 'generate', 'begin'].includes(kind))) return [];
    const prefix = isTop ? '' : `${prefixes.get(parent)}${unquote(name)}.`;
    prefixes.set(label, prefix);
    if (isTop) ports = portsIn(scope).sort(byName);
    return vectorsIn(scope, prefix);
  });
  const portNames = new Set(ports.map(({ name }) => name));
  return { ports, internals: vectors.filter(({ name }) => !portNames.has(name)) };
}

/** Icarus 11 ends a simulation without saying why or where, so each such call first prints a mark. */
export function markEndings(program: string): string {
  const table = program.slice(program.lastIndexOf('\n:file_names '));
  const files = Array.from(table.matchAll(/^ +"(.*)";$/gm), ([, name]) => name);
  return program.replace(
    /^( +%vpi_call\S* (\d+) (\d+)) "(\$finish|\$stop)"/gm,
    (call, head: string, file: string, line: string, task: string) =>
      `${head} "$display", "%s", "<tsuvm ${task} at ${files[Number(file)]}:${line}>" {0 0 0};\n${call}`,
  );
}
