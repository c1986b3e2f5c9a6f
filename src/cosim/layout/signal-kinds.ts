// What signals offer beyond their value. The generated port types are made of these.
import type { Input, Signal } from '../signal';
import type { Value } from '../values';

/** A packed struct or union. Each field is a signal of its own. */
export interface Struct<Fields> {
  readonly fields: Fields;
}

export interface PackedArray<Element> {
  /** The element with this index, as the HDL counts. */
  at(index: number): Element;
}

export interface Enum<Label extends string, T extends Value = number> {
  /** The name of the present value, if it has one. */
  readonly label: Label | undefined;
  /** The value of each name, as for `is` and `until`. */
  readonly labels: Readonly<Record<Label, T>>;
}

export interface EnumInput<Label extends string, T extends Value = number> extends Enum<Label, T> {
  get label(): Label | undefined;
  set label(label: Label);
}

/** An inout port. It reads as the wire does; a write drives all its bits. It starts undriven. */
export interface Inout<T extends Value = number> extends Signal<T> {
  get value(): T;
  set value(value: T | number | boolean);
  /** Stops driving it. */
  release(): void;
  /** What the testbench drives, on the bits that are set in `enable`. Both are inputs like any other. */
  readonly drive: Input<T>;
  readonly enable: Input<T>;
}

/** A signal inside the design. What is written stays until the design assigns to it again. */
export interface Writable<T extends Value = number> extends Signal<T> {
  get value(): T;
  set value(value: T | number | boolean);
}

export interface Forceable<T extends Value = number> extends Writable<T> {
  /** Holds it at a value, whatever the design assigns. */
  force(value: T | number | boolean): void;
  /** A net follows its drivers again; a variable keeps the value until it is next assigned. */
  release(): void;
}

/** An element's index, or one for each dimension. */
export type ElementIndex = number | readonly number[];

/** An unpacked array inside the design. Elements follow each other by ascending index, the last fastest. */
export interface ReadonlyDesignMemory<T extends Value = number> {
  readonly name: string;
  /** Of one element. */
  readonly width: number;
  /** The number of elements. */
  readonly length: number;
  /** The elements as they are after the current edge. It takes no simulated time. */
  read(first: ElementIndex, count?: number): Promise<T[]>;
}

export interface DesignMemory<T extends Value = number> extends ReadonlyDesignMemory<T> {
  write(first: ElementIndex, values: ArrayLike<T | number>): void;
}
