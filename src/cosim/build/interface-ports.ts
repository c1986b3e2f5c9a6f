import { InputError } from '../errors';
import type { Design } from './design';

/** An interface port of the design's top, which the wrapper makes an instance for. */
export interface InterfacePort {
  name: string;
  type: string;
  /** Such as `[2]`, for an array of them. */
  dimension: string;
}

const NOT_INTERFACES = /^(input|output|inout|ref|wire|var|logic|reg|bit|tri)$/;

/** The interface ports in the header of a module, from preprocessed source. Verilator stops before it lists them. */
export function interfacePortsOf(source: string, { top, interfaces: options }: Design): InterfacePort[] {
  const code = source.replace(/"(?:\\.|[^"\\])*"|\/\*[^]*?\*\/|\(\*\s[^]*?\*\)/g, ' ');
  const tokens = (code.match(/\\\S+|[\w$]+|\S/g) ?? []).map((token) => token.replace(/^\\(?=.)/, ''));
  const known = new Set(tokens.filter((_, at) => tokens[at - 1] === 'interface'));
  const isInterface = ([first, second]: string[]): boolean =>
    first === 'interface' || known.has(first) || second === '.';
  const start = tokens.findIndex(
    (token, at) => token === top && /^(module|automatic|static)$/.test(tokens[at - 1]),
  );
  const ports: InterfacePort[] = [];
  let type: string | undefined;
  const header = portDeclarations(tokens, start);
  const onlyNames = header.every((declaration) => declaration.length === 1);
  for (const declaration of onlyNames ? bodyDeclarations(tokens, start, header.flat()) : header) {
    const bracket = declaration.includes('[') ? declaration.indexOf('[') : declaration.length;
    // A lone name is of the kind before it.
    if (bracket > 1 || NOT_INTERFACES.test(declaration[0]))
      type = isInterface(declaration) ? declaration[0] : undefined;
    if (type === undefined) continue;
    const name = declaration[bracket - 1];
    const { type: chosen = type, count } = options?.[name] ?? {};
    const dimension = count === undefined ? declaration.slice(bracket).join('') : `[${count}]`;
    if (chosen === 'interface')
      throw new InputError(
        `port ${name} takes any interface; name one in the bench's interfaces.${name}.type`,
      );
    if (!/^(\[\d+(:\d+)?\])?$/.test(dimension))
      throw new InputError(
        `port ${name}${dimension} is an array; give its size in the bench's interfaces.${name}.count`,
      );
    ports.push({ name, type: chosen, dimension });
  }
  return ports;
}

/** The tokens between the commas of the first list after `start` that is not one of parameters. */
function portDeclarations(tokens: string[], start: number): string[][] {
  const declarations: string[][] = [[]];
  let depth = 0;
  let inPorts = false;
  for (let at = start; at < tokens.length; at++) {
    const token = tokens[at];
    if ('({'.includes(token) && depth++ === 0) inPorts = tokens[at - 1] !== '#';
    else if (')}'.includes(token) && --depth === 0 && inPorts) break;
    else if (inPorts && token === ',' && depth === 1) declarations.push([]);
    else if (inPorts) declarations[declarations.length - 1].push(token);
  }
  return declarations;
}

/** For a header that only names its ports: the statements of the body that could declare them. */
function bodyDeclarations(tokens: string[], start: number, ports: string[]): string[][] {
  return tokens
    .slice(start, tokens.indexOf('endmodule', start))
    .join(' ')
    .split(' ; ')
    .filter((statement) => !/[(=]/.test(statement))
    .flatMap((statement) => statement.replace(/ ;$/, '').split(' , '))
    .map((declaration) => declaration.split(' '))
    .filter((declaration) => declaration.length > 1 || ports.includes(declaration[0]));
}
