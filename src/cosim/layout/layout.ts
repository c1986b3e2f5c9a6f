// How a design's flat table of signals appears on `dut`. Plain data, so that it can be stored and sent.
import type { PortInfo } from '../signal';

/** An index range as declared: `[7:0]` is `[7, 0]`. */
export type Range = readonly [left: number, right: number];

export type PackedType = { width: number; signed: boolean } & (
  | { kind: 'bits' }
  /** Each value is the decimal text of its bits. */
  | { kind: 'enum'; labels: [name: string, value: string][] }
  /** Also a union, whose fields all start at bit 0. */
  | { kind: 'struct'; fields: { name: string; low: number; type: PackedType }[] }
  | { kind: 'array'; range: Range; element: PackedType }
);

export interface PortMember {
  kind: 'port';
  /** An index into the signal table, as all of these numbers but `variable` are. */
  signal: number;
  type: PackedType;
}

export interface InoutMember {
  kind: 'inout';
  signal: number;
  type: PackedType;
  drive: number;
  enable: number;
}

export interface InternalMember {
  kind: 'internal';
  signal: number;
  type: PackedType;
  write?: { variable: number; element: number };
  force?: { command: number; value: number };
}

export interface MemoryMember {
  kind: 'memory';
  name: string;
  variable: number;
  type: PackedType;
  dimensions: Range[];
  writable: boolean;
}

export type Member =
  | PortMember
  | InoutMember
  | InternalMember
  | MemoryMember
  | { kind: 'array'; low: number; elements: Member[] }
  | { kind: 'interface'; members: Layout }
  | { kind: 'unreachable'; reason: string };

export type Layout = [name: string, member: Member][];

/** The values of an internal signal's `force.command`. */
export const FORCE = 1;
export const RELEASE = 2;

export const lowOf = ([left, right]: Range): number => Math.min(left, right);
export const sizeOf = ([left, right]: Range): number => Math.abs(left - right) + 1;
export const elementCount = (dimensions: readonly Range[]): number =>
  dimensions.reduce((count, range) => count * sizeOf(range), 1);

/** A range's indices, ascending. */
export function indicesOf(range: Range): number[] {
  return Array.from({ length: sizeOf(range) }, (_, offset) => lowOf(range) + offset);
}

/** How far an element stands from an array's first, which has the lowest index in every dimension. */
export function elementOffset(
  name: string,
  dimensions: readonly Range[],
  indices: readonly number[],
): number {
  const outside = (range: Range, at: number): boolean =>
    !Number.isInteger(indices[at]) ||
    indices[at] < lowOf(range) ||
    indices[at] >= lowOf(range) + sizeOf(range);
  if (indices.length !== dimensions.length || dimensions.some(outside)) {
    const declared = dimensions.map((range) => `[${range.join(':')}]`).join('');
    throw new RangeError(`${name}${declared} has no element [${indices.join('][')}]`);
  }
  return dimensions.reduce((offset, range, at) => offset * sizeOf(range) + indices[at] - lowOf(range), 0);
}

export function plainLayout(ports: readonly PortInfo[]): Layout {
  return ports.map(({ name, width, signed }, signal) => [
    name,
    { kind: 'port', signal, type: { kind: 'bits', width, signed } },
  ]);
}
