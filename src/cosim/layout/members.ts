// Makes the objects of `dut` from a layout.
import { FourStatePort } from '../four-state-port';
import { Op } from '../protocol';
import type { Session } from '../session';
import { Port, type PortInfo } from '../signal';
import { type Value, wordCount } from '../values';
import { MemoryByPath } from './design-memory';
import { elementOffset, type Layout, type Member, type PackedType, sizeOf } from './layout';
import { InoutPort, InternalPort, type Place, SlicePort } from './ports';

const BIT: PackedType = { kind: 'bits', width: 1, signed: false };

/** An object with these properties, which throws when it is asked for another. */
export function strictObject(what: string, properties: readonly [string, PropertyDescriptor][]): object {
  // Only names that it does not have reach the prototype, so the others stay as fast as any property.
  const missing = new Proxy(
    {},
    {
      get(_, name) {
        if (typeof name === 'symbol' || name === 'then' || name === 'toJSON') return undefined;
        throw new TypeError(`${what} ${name}; it has ${properties.map(([known]) => known).join(', ')}`);
      },
    },
  );
  const object = Object.create(missing) as object;
  for (const [name, property] of properties)
    Object.defineProperty(object, name, { enumerable: true, ...property });
  return Object.freeze(object);
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

export class Members {
  private readonly places: Place[];
  private sliceCount = 0;

  constructor(
    private readonly session: Session,
    ports: readonly PortInfo[],
  ) {
    let end = 0;
    ports.forEach(({ name }, id) => (session.signalNames[id] = name));
    this.places = ports.map((info, id) => {
      end += wordCount(info.width);
      return [session, info, id, end - wordCount(info.width)];
    });
  }

  properties(layout: Layout, prefix = ''): [string, PropertyDescriptor][] {
    return layout.map(([name, member]) => {
      if (member.kind !== 'unreachable') return [name, { value: this.make(member, prefix + name) }];
      const get = (): never => {
        throw new TypeError(member.reason);
      };
      return [name, { get, enumerable: false }];
    });
  }

  private make(member: Member, name: string): unknown {
    if (member.kind === 'unreachable') return undefined;
    if (member.kind === 'memory') return new MemoryByPath(this.session, member);
    if (member.kind === 'interface')
      return strictObject(`${name} has no signal`, this.properties(member.members, `${name}.`));
    if (member.kind === 'array') {
      const elements = member.elements.map((element, at) =>
        this.make(element, `${name}[${member.low + at}]`),
      );
      if (member.low === 0) return Object.freeze(elements);
      return strictObject(
        `${name} has no element`,
        elements.map((value, at) => [`${member.low + at}`, { value }]),
      );
    }
    const place = this.places[member.signal];
    const port = (id: number): Port =>
      new (this.session.fourState ? FourStatePort : Port)(...this.places[id]);
    let whole = port(member.signal);
    if (member.kind === 'inout') whole = new InoutPort(place, port(member.drive), port(member.enable));
    if (member.kind === 'internal') {
      const { write, force } = member;
      whole = new InternalPort(
        place,
        write,
        force && { command: port(force.command), value: port(force.value) },
      );
    }
    return this.withType(whole, member.type, place, 0);
  }

  /** Adds what a type offers. Parts are made when first asked for, as each costs the simulator a little. */
  private withType(port: Port, type: PackedType, whole: Place, low: number): Port {
    if (!this.session.fourState) {
      const bits: Port[] = [];
      port.sliceBit = (index) =>
        (bits[index] ??= this.slice(`${port.name}[${index}]`, BIT, whole, low + index));
    }
    if (type.kind === 'enum') return withLabels(port, type.labels);
    if (type.kind === 'struct') {
      const fields = type.fields.map((field): [string, PropertyDescriptor] => [
        field.name,
        { get: once(() => this.slice(`${port.name}.${field.name}`, field.type, whole, low + field.low)) },
      ]);
      return Object.assign(port, { fields: strictObject(`${port.name} has no field`, fields) });
    }
    if (type.kind === 'bits') return port;
    const { range, element } = type;
    const elements: Port[] = [];
    const at = (index: number): Port => {
      const offset = elementOffset(port.name, [range], [index]);
      const place = range[0] >= range[1] ? offset : sizeOf(range) - 1 - offset;
      return (elements[offset] ??= this.slice(
        `${port.name}[${index}]`,
        element,
        whole,
        low + place * element.width,
      ));
    };
    return Object.assign(port, { at });
  }

  private slice(name: string, type: PackedType, whole: Place, low: number): Port {
    const [session, { direction }, wholeId, offset] = whole;
    const { width, signed } = type;
    session.request.list([Op.AddSlice, wholeId, low, width]);
    const id = this.places.length + this.sliceCount++;
    const slice = new SlicePort([session, { name, width, signed, direction }, id, offset], low);
    return this.withType(slice, type, whole, low);
  }
}

function withLabels(port: Port, labels: readonly [string, string][]): Port {
  const values = labels.map(([name, bits]): [string, Value] => {
    const value = port.signed ? BigInt.asIntN(port.width, BigInt(bits)) : BigInt(bits);
    return [name, port.width > 32 ? value : Number(value)];
  });
  const names = new Map(values.map(([name, value]) => [value, name]));
  const byName = strictObject(
    `${port.name} has no label`,
    values.map(([name, value]) => [name, { value }]),
  ) as Record<string, Value>;
  return Object.defineProperties(port, {
    labels: { value: byName },
    label: { get: () => names.get(port.value), set: (name: string) => void (port.value = byName[name]) },
  });
}
