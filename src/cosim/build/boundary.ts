// Decides what the testbench reaches of a design, and how: the signal table, the layout of `dut`, and any wrapper.
import { InputError } from '../errors';
import {
  elementCount,
  FORCE,
  indicesOf,
  type InternalMember,
  type Layout,
  lowOf,
  type Member,
  type PackedType,
  type Range,
  RELEASE,
} from '../layout/layout';
import type { PortInfo } from '../signal';
import type { Design } from './design';
import { findInternals, type Internal } from './find-internals';
import type { InterfacePort } from './interface-ports';
import type { Direction, Scope, Variable } from './netlist';
import { identifier, interfaceInstance, segment, Wrapper, WRAPPER } from './wrapper';

/** Every reply holds every signal, so a larger array is better reached as a memory. */
const ELEMENT_LIMIT = 4096;
/** Verilator hashes a C++ name from 128 characters on, and spends five on each odd one. */
const SHORT_NAME = /^(\w{1,100}|.{1,24})$/;

/** A variable that the kernel reaches through Verilator's scopes. */
export interface KernelVariable {
  scope: string;
  name: string;
  width: number;
  count: number;
  writable: boolean;
}

export interface Boundary {
  ports: PortInfo[];
  /** For each of `ports`, the port of the module that is built. */
  pins: string[];
  variables: KernelVariable[];
  layout: Layout;
}

export interface BoundaryPlan extends Boundary {
  /** The source of the top module to build instead of the design's, and of a configuration file, if needed. */
  wrapper?: { source: string; configuration: string };
}

/** `root` is the design's top or, if that has interface ports, a wrapper that connects them. */
export function planBoundary(
  design: Design,
  root: Scope,
  interfaces: readonly InterfacePort[],
): BoundaryPlan {
  const top = interfaces.length > 0 ? root.instance(design.top) : root;
  const ports = top.variables
    .filter(({ direction, modport }) => direction !== undefined || modport !== undefined)
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const internals = findInternals(top, design.internals ?? {});
  const isPlain = ({ name, direction, dimensions, element }: Variable): boolean =>
    element !== undefined && direction !== 'inout' && dimensions.length === 0 && SHORT_NAME.test(name);
  const planner = new Planner(
    design,
    new Wrapper(design, interfaces),
    internals.length > 0 || !ports.every(isPlain),
  );
  const layout: Layout = [
    ...ports.map((port): Layout[number] => [
      port.name,
      port.modport === undefined
        ? planner.port(port)
        : planner.interface(port, root.instance(interfaceInstance(port.name))),
    ]),
    ...internals.map((internal): Layout[number] => [internal.path, planner.internal(internal)]),
  ];
  checkNamed(
    'interfaces',
    Object.keys(design.interfaces ?? {}),
    'interface',
    interfaces.map(({ name }) => name),
  );
  checkNamed('pullUps', design.pullUps ?? [], 'inout', planner.inouts);
  return { ...planner.result(), layout };
}

function checkNamed(option: string, names: readonly string[], kind: string, known: readonly string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      `${option}: there is no ${kind} signal ${unknown}; there are: ${known.join(', ') || 'none'}`,
    );
}

type Bits = Pick<PackedType, 'width' | 'signed'>;

const vector = ({ width, signed }: Bits): string => `${signed ? 'signed ' : ''}[${width - 1}:0]`;
const unsigned = (width: number): Bits => ({ width, signed: false });

/** The member of an unpacked array, or with no dimensions of its one element. */
function nested(
  dimensions: readonly Range[],
  element: (subscripts: string) => Member,
  subscripts = '',
): Member {
  if (dimensions.length === 0) return element(subscripts);
  const [range, ...inner] = dimensions;
  const elements = indicesOf(range).map((index) => nested(inner, element, `${subscripts}[${index}]`));
  return { kind: 'array', low: lowOf(range), elements };
}

function unreachable(name: string, { element, dimensions, direction }: Variable): Member | undefined {
  if (direction === 'inout' && dimensions.length > 0)
    throw new InputError(
      `the port ${name} is an unpacked array of inouts, which Verilator cannot simulate; pack it`,
    );
  if (element && elementCount(dimensions) <= ELEMENT_LIMIT) return undefined;
  const cause = element ? `it has more than ${ELEMENT_LIMIT} elements` : 'its type is not made of bits';
  return { kind: 'unreachable', reason: `the port ${name} is left unconnected, as ${cause}` };
}

class Planner {
  readonly inouts: string[] = [];
  private readonly ports: PortInfo[] = [];
  private readonly pins: string[] = [];
  private readonly variables: KernelVariable[] = [];
  private readonly configuration = new Set(['`verilator_config']);

  constructor(
    private readonly design: Design,
    private readonly wrapper: Wrapper,
    private readonly wrapped: boolean,
  ) {}

  result(): Omit<BoundaryPlan, 'layout'> {
    const { ports, pins, variables } = this;
    const configuration = `${[...this.configuration].join('\n')}\n`;
    return {
      ports,
      pins,
      variables,
      wrapper: this.wrapped ? { source: this.wrapper.source, configuration } : undefined,
    };
  }

  port(port: Variable): Member {
    const missing = unreachable(port.name, port);
    if (missing) {
      // Newer releases fail on an unpacked array that is connected to nothing.
      if (port.element) this.wrapper.pins.set(port.name, this.declare(port));
      return missing;
    }
    const { member, net } = this.net(port.name, port, port.direction as Direction);
    this.wrapper.pins.set(port.name, net);
    return member;
  }

  interface({ name, dimensions, modport: declared }: Variable, scope: Scope): Member {
    const { modport = declared, inputs } = this.design.interfaces?.[name] ?? {};
    const signals = scope.variables.filter(
      ({ isParameter, modport }) => !isParameter && modport === undefined,
    );
    const directions = scope.modports.get(modport ?? '');
    if (directions === undefined && (inputs === undefined || modport)) {
      const modports = [...scope.modports.keys()].join(', ') || 'none';
      throw new InputError(
        `it is not known which signals of the port ${name} are inputs; in the bench's interfaces.${name}, ` +
          `list them as inputs, or name a modport (${scope.moduleName} has: ${modports})`,
      );
    }
    checkNamed(
      `interfaces.${name}.inputs`,
      inputs ?? [],
      'such',
      signals.map((signal) => signal.name),
    );
    const directionOf = (signal: Variable): Direction => {
      if (inputs) return inputs.includes(signal.name) ? 'input' : 'output';
      // Verilator cannot drive a three-state net inside an interface from outside, so an inout is only read.
      return directions?.get(signal.name) === 'input' ? 'input' : 'output';
    };
    const pins = new Map<string, string[]>();
    const member = nested(dimensions, (subscripts) => ({
      kind: 'interface',
      members: signals.map((signal) => {
        const path = `${name}${subscripts}.${signal.name}`;
        const missing = unreachable(path, signal);
        if (missing) return [signal.name, missing];
        const target = `${identifier(interfaceInstance(name))}${subscripts}.${identifier(signal.name)}`;
        if (!signal.direction) return [signal.name, this.connect(path, signal, directionOf(signal), target)];
        const { member, net } = this.net(path, signal, signal.direction);
        pins.set(signal.name, [...(pins.get(signal.name) ?? []), net]);
        return [signal.name, member];
      }),
    }));
    for (const [signal, nets] of pins) {
      // An array of instances shares out a concatenation, from the left of its range.
      const ordered = dimensions.some(([left, right]) => left > right) ? nets.reverse() : nets;
      this.wrapper.interfacePins
        .get(name)
        ?.set(signal, nets.length === 1 ? nets[0] : `{${ordered.join(', ')}}`);
    }
    return member;
  }

  internal(internal: Internal): Member {
    const { path, access, scopes, variable, element } = internal;
    const type = variable.element as PackedType;
    const writable = access !== 'read';
    if (variable.dimensions.length > 0 && element === undefined) {
      return {
        kind: 'memory',
        name: path,
        variable: this.variable(internal),
        type,
        dimensions: variable.dimensions,
        writable,
      };
    }
    const subscripts = (element?.indices ?? []).map((index) => `[${index}]`).join('');
    const target =
      [identifier(this.design.top), ...scopes.map(segment), identifier(variable.name)].join('.') + subscripts;
    const member: InternalMember = { kind: 'internal', signal: this.signal(path, type, 'output'), type };
    this.wrapper.statements.push(`assign ${this.pins[member.signal]} = ${target};`);
    if (writable) member.write = { variable: this.variable(internal), element: element?.offset ?? 0 };
    if (access === 'force') member.force = this.force(path, type, target);
    return member;
  }

  private force(path: string, type: Bits, target: string): InternalMember['force'] {
    const force = {
      command: this.signal(`${path}.force`, unsigned(2), 'input'),
      value: this.signal(`${path}.forced`, type, 'input'),
    };
    const [command, value] = [this.pins[force.command], this.pins[force.value]];
    // Verilator 5.006 changes a variable that is released while it is not forced.
    const forced = `${command}_held`;
    this.wrapper.declarations.push(`bit ${forced} = 1'b0;`);
    this.wrapper.statements.push(
      `always @(${command} or ${value})`,
      `  if (${command} == 2'd${FORCE}) begin force ${target} = ${value}; ${forced} = 1'b1; end`,
      `  else if (${command} == 2'd${RELEASE} && ${forced}) begin release ${target}; ${forced} = 1'b0; end`,
    );
    return force;
  }

  private variable({
    access,
    scopes,
    moduleName,
    variable: { name, element, dimensions },
  }: Internal): number {
    const writable = access !== 'read';
    this.configuration.add(`public_flat_${writable ? 'rw' : 'rd'} -module "${moduleName}" -var "${name}"`);
    const scope = ['TOP', WRAPPER, this.design.top, ...scopes].join('.');
    return (
      this.variables.push({
        scope,
        name,
        width: element?.width ?? 0,
        count: elementCount(dimensions),
        writable,
      }) - 1
    );
  }

  /** A net of the wrapper's that is like the port and can be connected to it. */
  private net(name: string, port: Variable, direction: Direction): { member: Member; net: string } {
    const net = this.declare(port);
    return { member: this.connect(name, port, direction, net), net };
  }

  private declare(port: Variable): string {
    const net = `tsuvm_net${this.wrapper.declarations.length}`;
    const ranges = port.dimensions.map((range) => `[${range.join(':')}]`).join('');
    this.wrapper.declarations.push(`wire ${vector(port.element as PackedType)} ${net}${ranges};`);
    return net;
  }

  /** Gives each element of `target`, in the wrapper, its signals. */
  private connect(
    name: string,
    { dimensions, element }: Variable,
    direction: Direction,
    target: string,
  ): Member {
    const type = element as PackedType;
    return nested(dimensions, (subscripts) => {
      if (direction === 'inout') return this.inout(name + subscripts, type, target + subscripts);
      const signal = this.signal(name + subscripts, type, direction);
      const sides = [target + subscripts, this.pins[signal]];
      this.wrapper.statements.push(
        `assign ${(direction === 'input' ? sides : sides.reverse()).join(' = ')};`,
      );
      return { kind: 'port', signal, type };
    });
  }

  private inout(name: string, type: PackedType, target: string): Member {
    const signal = this.signal(name, type, 'output');
    const drive = this.signal(`${name}.drive`, type, 'input');
    const enable = this.signal(`${name}.enable`, unsigned(type.width), 'input');
    const { statements } = this.wrapper;
    this.inouts.push(name);
    statements.push(`assign ${this.pins[signal]} = ${target};`);
    for (let bit = 0; bit < type.width; bit++) {
      statements.push(
        `assign ${target}[${bit}] = ${this.pins[enable]}[${bit}] ? ${this.pins[drive]}[${bit}] : 1'bz;`,
      );
      if (this.design.pullUps?.includes(name)) statements.push(`pullup (${target}[${bit}]);`);
    }
    return { kind: 'inout', signal, type, drive, enable };
  }

  private signal(name: string, { width, signed }: Bits, direction: PortInfo['direction']): number {
    const id = this.ports.push({ name, width, signed, direction }) - 1;
    const pin = this.wrapped
      ? `p${id}_${name
          .replace(/[\W_]+/g, '_')
          .slice(-60)
          .replace(/^_|_$/g, '')}`
      : name;
    this.pins.push(pin);
    this.wrapper.ports.push(`${direction} wire ${vector({ width, signed })} ${pin}`);
    return id;
  }
}
