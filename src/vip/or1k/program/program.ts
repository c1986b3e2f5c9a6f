import { hex } from '../../../uvm/format';

/** A program that cannot be read, assembled, compiled or placed. The message says why. */
export class ProgramError extends Error {
  override name = 'ProgramError';
}

/** Bytes at a physical address, in memory order: the architecture is big-endian. */
export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** What a program puts into memory, and the names of its addresses. All other memory is zero. */
export class Program {
  /** In order of address, none empty and none overlapping. */
  readonly segments: readonly Segment[];
  private byAddress?: (readonly [name: string, address: number])[];

  constructor(
    segments: readonly Segment[],
    readonly symbols: ReadonlyMap<string, number> = new Map(),
  ) {
    this.segments = segments.filter(({ bytes }) => bytes.length > 0).sort((a, b) => a.address - b.address);
    let end = 0;
    for (const { address, bytes } of this.segments) {
      if (address < end) throw new ProgramError(`two parts of the program overlap at ${hex(address)}`);
      end = address + bytes.length;
      if (end > 2 ** 32)
        throw new ProgramError(`the part at ${hex(address)} runs past the 32-bit address space`);
    }
  }

  /** For an address within the program, the nearest symbol at or below it, such as `main+0x1c`. */
  nameOf(address: number): string | undefined {
    if (!this.segments.some((segment) => (address - segment.address) >>> 0 < segment.bytes.length))
      return undefined;
    this.byAddress ??= [...this.symbols].sort((a, b) => a[1] - b[1]);
    const symbol = this.byAddress.findLast(([, start]) => start <= address >>> 0);
    if (symbol === undefined) return undefined;
    const offset = (address >>> 0) - symbol[1];
    return offset === 0 ? symbol[0] : `${symbol[0]}+0x${offset.toString(16)}`;
  }

  /** The same content as runs of whole 32-bit words, for a memory's back door. */
  words(): { address: number; words: Uint32Array }[] {
    const runs: { start: number; end: number; parts: Segment[] }[] = [];
    for (const segment of this.segments) {
      const start = segment.address - (segment.address % 4);
      const end = Math.ceil((segment.address + segment.bytes.length) / 4) * 4;
      const last = runs.at(-1);
      if (last !== undefined && start <= last.end) {
        last.end = end;
        last.parts.push(segment);
      } else runs.push({ start, end, parts: [segment] });
    }
    return runs.map(({ start, end, parts }) => {
      const words = new Uint32Array((end - start) / 4);
      const bytes = Buffer.from(words.buffer);
      for (const part of parts) bytes.set(part.bytes, part.address - start);
      for (let at = 0; at < words.length; at++) words[at] = bytes.readUInt32BE(at * 4);
      return { address: start, words };
    });
  }
}
