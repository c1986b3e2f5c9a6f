import { hex } from '../format';
import {
  type FieldAccess,
  type FieldDefinition,
  fieldMask,
  fieldSpan,
  type RegisterDefinition,
} from './register-block';

/** What a register needs of its model. */
export interface RegisterHost {
  readonly width: number;
  read(offset: number, byteEnables?: number): Promise<number>;
  write(offset: number, data: number, byteEnables?: number): Promise<void>;
  cover(register: string, bin: string): void;
}

function checkFits(name: string, value: number, width: number): void {
  if (!Number.isInteger(value) || value < 0 || value >= 2 ** width) {
    throw new RangeError(`${value} does not fit ${name}, which has ${width} ${width === 1 ? 'bit' : 'bits'}`);
  }
}

/** A field of a register, with its part of the mirror. */
export class Field {
  /** Its bits in the register. */
  readonly mask: number;
  readonly access: FieldAccess;
  // These four are in the register's bit positions.
  private value = 0;
  private known = 0;
  private seenZeros = 0;
  private seenOnes = 0;
  /** It was set and then cleared by an access, which the next read can confirm. */
  private clearing = false;

  /** @internal */
  constructor(
    private readonly register: {
      name: string;
      write(value: Record<string, number>): Promise<void>;
      read(): Promise<number>;
    },
    readonly name: string,
    readonly definition: FieldDefinition,
  ) {
    this.mask = fieldMask(definition);
    this.access = definition.access;
    this.reset();
  }

  /** The value that the field should have now. Unknown bits are 0. */
  get mirror(): number {
    return this.extract(this.value);
  }

  /** Tells the mirror of a change that the design makes, such as an event that sets a W1C bit. */
  predict(value: number): void {
    this.value = this.place(value);
    this.known = this.mask;
  }

  async read(): Promise<number> {
    return this.extract(await this.register.read());
  }

  /** Writes the register so that its other fields keep their mirrored values. */
  write(value: number): Promise<void> {
    return this.register.write({ [this.name]: value });
  }

  /** The field's value in a word of its register. */
  extract(word: number): number {
    return (word & this.mask) >>> fieldSpan(this.definition).low;
  }

  /** @internal */
  place(value: number): number {
    const { low, width } = fieldSpan(this.definition);
    checkFits(`${this.register.name}.${this.name}`, value, width);
    return value << low;
  }

  /** @internal */
  reset(): void {
    const { volatile, reset = volatile ? 'unknown' : 0 } = this.definition;
    this.value = reset === 'unknown' ? 0 : this.place(reset);
    this.known = reset === 'unknown' ? 0 : this.mask;
    this.clearing = false;
  }

  /** @internal Returns the coverage events. */
  applyWrite(data: number, lanes: number): string[] {
    const mask = this.mask & lanes;
    if (this.access === 'W1C') this.clear(data & mask);
    else if (this.access === 'RW' || this.access === 'WO') this.learn(data, mask);
    return this.access === 'WO' && mask !== 0 ? ['written'] : [];
  }

  /** @internal Whether a read contradicts the mirror. */
  differs(data: number, lanes: number, evenIfVolatile: boolean): boolean {
    if (this.access === 'WO' || (this.definition.volatile && !evenIfVolatile)) return false;
    return ((data ^ this.value) & this.known & lanes) !== 0;
  }

  /** @internal Returns the coverage events. */
  applyRead(data: number, lanes: number): string[] {
    const mask = this.mask & lanes;
    if (this.access === 'WO' || mask === 0) return [];
    this.learn(data, mask);
    const events = ['read', (data & mask) === 0 ? 'zero' : 'set'];
    this.seenZeros |= ~data & mask;
    this.seenOnes |= data & mask;
    if (this.seenZeros >>> 0 === this.mask) events.push('zeros');
    if (this.seenOnes >>> 0 === this.mask) events.push('ones');
    if (this.clearing && this.value === 0) events.push('cleared');
    this.clearing = false;
    if (this.access === 'RC') this.clear(mask);
    return events;
  }

  private learn(data: number, mask: number): void {
    this.value = (this.value & ~mask) | (data & mask);
    this.known |= mask;
  }

  private clear(mask: number): void {
    this.clearing ||= (this.value & mask) !== 0;
    this.learn(0, mask);
  }
}

/** A register of a model: access over the bus, and the mirror of what it should hold. */
export class Register<FieldName extends string = string> {
  readonly offset: number;
  readonly fields: Readonly<Record<FieldName, Field>>;
  /** @internal */
  readonly fieldList: readonly Field[];

  /** @internal */
  constructor(
    private readonly host: RegisterHost,
    readonly name: string,
    readonly definition: RegisterDefinition,
  ) {
    this.offset = definition.offset;
    this.fieldList = Object.entries(definition.fields).map(
      ([name, field]) => new Field(this as Register, name, field),
    );
    this.fields = Object.fromEntries(this.fieldList.map((field) => [field.name, field])) as Record<
      FieldName,
      Field
    >;
  }

  /** The value that the register should have now. Unknown bits are 0. */
  get mirror(): number {
    return this.fieldList.reduce((word, field) => word | field.place(field.mirror), 0) >>> 0;
  }

  /** Tells the mirror of a change that the design makes. */
  predict(word: number): void {
    for (const field of this.fieldList) field.predict(field.extract(word));
  }

  /** Reads the register. Every read is checked against the mirror. */
  read(byteEnables?: number): Promise<number> {
    return this.host.read(this.offset, byteEnables);
  }

  async readFields(): Promise<Record<FieldName, number>> {
    const word = await this.read();
    return Object.fromEntries(this.fieldList.map((field) => [field.name, field.extract(word)])) as Record<
      FieldName,
      number
    >;
  }

  /** Writes a word, or some fields. Fields left out keep their mirrored values, and W1C fields get 0. */
  write(value: number | Partial<Record<FieldName, number>>, byteEnables?: number): Promise<void> {
    const word = typeof value === 'number' ? value : this.encode(value);
    checkFits(this.name, word, this.host.width);
    return this.host.write(this.offset, word, byteEnables);
  }

  /** The word that sets these fields and changes no other. */
  encode(values: Partial<Record<FieldName, number>> = {}): number {
    const given = values as Record<string, number | undefined>;
    const stranger = Object.keys(given).find((name) => !Object.hasOwn(this.fields, name));
    if (stranger !== undefined) throw new RangeError(`${this.name} has no field ${stranger}`);
    const valueOf = (field: Field): number =>
      given[field.name] ?? (field.access === 'W1C' ? 0 : field.mirror);
    return this.fieldList.reduce((word, field) => word | field.place(valueOf(field)), 0) >>> 0;
  }

  /** @internal How a read contradicts the mirror, a line for each field. */
  differences(data: number, lanes: number, evenIfVolatile: boolean): string[] {
    const reserved = this.fieldList.reduce((rest, field) => rest & ~field.mask, data & lanes) >>> 0;
    return [
      ...this.fieldList
        .filter((field) => field.differs(data, lanes, evenIfVolatile))
        .map(
          (field) =>
            `${field.name} (${field.access}) is ${hex(field.extract(data), 1)}, expected ${hex(field.mirror, 1)}`,
        ),
      ...(reserved === 0 ? [] : [`bits in no field are ${hex(reserved)}, expected 0`]),
    ];
  }

  /** @internal */
  apply(write: boolean, data: number, lanes: number): void {
    for (const field of this.fieldList) {
      const events = write ? field.applyWrite(data, lanes) : field.applyRead(data, lanes);
      for (const event of events) this.host.cover(this.name, `${field.name}:${event}`);
    }
  }
}
