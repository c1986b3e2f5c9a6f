import { type Covergroup, covergroup } from '../../coverage/covergroup';
import { hex } from '../format';

const ACCESSES = ['RW', 'RO', 'WO', 'W1C', 'RC'] as const;
export type FieldAccess = (typeof ACCESSES)[number];

export interface FieldDefinition {
  /** One bit, or `[high, low]`. */
  readonly bits: number | readonly [high: number, low: number];
  readonly access: FieldAccess;
  /** 0 by default; unknown by default for a volatile field. An unknown value is learnt from the first read. */
  readonly reset?: number | 'unknown';
  /** The design changes it, so reads update the mirror instead of being checked against it. */
  readonly volatile?: boolean;
  /** Changing it starts something, such as a reset, so the ready sequences leave it as it is. */
  readonly sideEffects?: boolean;
}

export interface RegisterDefinition {
  /** In bytes from the block's base. */
  readonly offset: number;
  /** Bits in no field must read 0. */
  readonly fields: Readonly<Record<string, FieldDefinition>>;
  /** Any access starts something, so the ready sequences leave the register alone. */
  readonly sideEffects?: boolean;
}

export type RegisterDefinitions = Readonly<Record<string, RegisterDefinition>>;

export interface RegisterBlockOptions {
  /** Of every register, in bits. 32 by default. */
  readonly width?: 8 | 16 | 32;
  /** In bytes. If given, the addresses below it that have no register must read 0 and ignore writes. */
  readonly size?: number;
}

/** A field's coverage event, such as `enable:ones`, in a register. */
export interface FieldEvent {
  register: string;
  bin: string;
}

export interface RegisterBlock<Registers extends RegisterDefinitions = RegisterDefinitions> {
  readonly name: string;
  readonly registers: Registers;
  readonly width: number;
  readonly size: number | undefined;
  /** @internal */
  readonly coverage: Covergroup<FieldEvent>;
}

export function fieldSpan({ bits }: FieldDefinition): { low: number; width: number } {
  const [high, low] = typeof bits === 'number' ? [bits, bits] : bits;
  return { low, width: high - low + 1 };
}

export function fieldMask(field: FieldDefinition): number {
  const { low, width } = fieldSpan(field);
  return ((2 ** width - 1) << low) >>> 0;
}

function checkFields(register: string, { fields }: RegisterDefinition, registerWidth: number): void {
  const placed: [name: string, mask: number][] = [];
  if (Object.keys(fields).length === 0) throw new RangeError(`${register} has no fields`);
  for (const [name, field] of Object.entries(fields)) {
    const refuse = (reason: string): never => {
      throw new RangeError(`${register}.${name} ${reason}`);
    };
    const { low, width } = fieldSpan(field);
    if (
      !Number.isInteger(low) ||
      !Number.isInteger(width) ||
      low < 0 ||
      width < 1 ||
      low + width > registerWidth
    ) {
      refuse(`has bits ${String(field.bits)}; give one bit or [high, low] below ${registerWidth}`);
    }
    if (!ACCESSES.includes(field.access))
      refuse(`has access ${field.access}, not one of ${ACCESSES.join(', ')}`);
    const { reset = 0 } = field;
    if (reset !== 'unknown' && !(Number.isInteger(reset) && reset >= 0 && reset < 2 ** width)) {
      refuse(`has a reset value of ${reset}, which does not fit its ${width} bits`);
    }
    const other = placed.find(([, mask]) => (mask & fieldMask(field)) !== 0);
    if (other) refuse(`overlaps ${other[0]}`);
    placed.push([name, fieldMask(field)]);
  }
}

/** What must be seen of a field for it to be covered. */
function fieldEvents({ access, volatile }: FieldDefinition): string[] {
  if (access === 'RO') return volatile ? ['zero', 'set'] : ['read'];
  if (access === 'WO') return ['written'];
  return access === 'RW' ? ['zeros', 'ones'] : ['set', 'cleared'];
}

/** Describes a block of registers. A mistake in the description throws here, naming the field. */
export function registerBlock<const Registers extends RegisterDefinitions>(
  name: string,
  registers: Registers,
  { width = 32, size }: RegisterBlockOptions = {},
): RegisterBlock<Registers> {
  if (![8, 16, 32].includes(width))
    throw new RangeError(`${name}: registers are 8, 16 or 32 bits wide, not ${width}`);
  const taken = new Map<number, string>();
  for (const [registerName, register] of Object.entries(registers)) {
    const { offset } = register;
    const path = `${name}.${registerName}`;
    if (!(offset >= 0 && offset < (size ?? 2 ** 32) && offset % (width / 8) === 0)) {
      throw new RangeError(
        `${path} has offset ${hex(offset, 1)}, which is not an aligned address in the block`,
      );
    }
    if (taken.has(offset)) throw new RangeError(`${path} has the offset of ${taken.get(offset)}`);
    taken.set(offset, registerName);
    checkFields(path, register, width);
  }
  const points = Object.entries(registers).map(([register, { fields }]) => {
    const bins = Object.entries(fields).flatMap(([field, definition]) =>
      fieldEvents(definition).map((event) => `${field}:${event}`),
    );
    const value = (event: FieldEvent): string | undefined =>
      event.register === register ? event.bin : undefined;
    return [register, { value, bins }] as const;
  });
  const coverage = covergroup<FieldEvent>(name, { points: Object.fromEntries(points) });
  return Object.freeze({ name, registers, width, size, coverage });
}
