import { Fifo } from './fifo';
import { Op } from './protocol';
import type { Session } from './session';

const ADDRESS_SPACE = 2 ** 32;
/** The kernel takes at most this many words in one operation. */
const CHUNK_WORDS = 1 << 22;

export interface MemoryOptions {
  /** The number by which the design's responders name this memory. 0 by default. */
  id?: number;
  /** Which byte of a word has the lowest address, for `load` and `dump`. Little by default. */
  endian?: 'little' | 'big';
  /** What unwritten words hold: one value (0 by default), or values that follow from a seed. */
  fill?: number | { seed: number };
}

/** A sparse 4 GiB memory inside the simulator, with a back door that takes no simulated time. */
export class Memory {
  readonly id: number;
  private readonly littleEndian: boolean;
  private readonly fill: number | { seed: number };
  private readonly readers = new Fifo<(words: Uint32Array) => void>();

  constructor(
    private readonly session: Session,
    { id = 0, endian = 'little', fill = 0 }: MemoryOptions,
  ) {
    if (session.memories.has(id)) throw new RangeError(`there is a memory with id ${id} already`);
    this.id = id;
    this.littleEndian = endian === 'little';
    this.fill = fill;
    session.request.list([Op.AddMemory, id, ...(typeof fill === 'number' ? [fill, 0] : [fill.seed, 1])]);
    session.memories.set(id, {
      read: (words, at) => {
        const end = at + 1 + words[at];
        this.readers.shift()?.(words.subarray(at + 1, end));
        return end;
      },
    });
  }

  /** What the word at a byte address holds until it is written: for reference models. */
  initialWord(address: number): number {
    if (typeof this.fill === 'number') return this.fill >>> 0;
    let hash = Math.imul((address >>> 2) ^ this.fill.seed, 0x9e37_79b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85eb_ca6b);
    return (hash ^ (hash >>> 13)) >>> 0;
  }

  /** Writes words from a byte address that is a multiple of 4. */
  write(address: number, words: ArrayLike<number>): void {
    checkRange(address, words.length * 4, 4);
    const all = Uint32Array.from(words);
    for (let done = 0; done < all.length; done += CHUNK_WORDS) {
      this.writeWords(address / 4 + done, all.subarray(done, done + CHUNK_WORDS), 0xf);
    }
  }

  async read(address: number, count: number): Promise<Uint32Array> {
    checkRange(address, count * 4, 4);
    const result = new Uint32Array(count);
    for (let done = 0; done < count; done += CHUNK_WORDS) {
      this.session.request.list([
        Op.ReadMemory,
        this.id,
        address / 4 + done,
        Math.min(count - done, CHUNK_WORDS),
      ]);
      this.readers.push((words) => result.set(words, done));
    }
    await this.session.wait(Op.WaitSettled, `a read of memory ${this.id}`).promise;
    return result;
  }

  /** Writes bytes at any address. */
  load(address: number, bytes: Uint8Array): void {
    checkRange(address, bytes.length, 1);
    const head = Math.min(-address & 3, bytes.length);
    const count = (bytes.length - head) >>> 2;
    const view = new DataView(bytes.buffer, bytes.byteOffset + head, count * 4);
    const words = Uint32Array.from({ length: count }, (_, index) =>
      view.getUint32(index * 4, this.littleEndian),
    );
    if (count > 0) this.write(address + head, words);
    for (let index = 0; index < head; index++) this.writeByte(address + index, bytes[index]);
    for (let index = head + count * 4; index < bytes.length; index++)
      this.writeByte(address + index, bytes[index]);
  }

  async dump(address: number, length: number): Promise<Uint8Array> {
    checkRange(address, length, 1);
    const skipped = address & 3;
    const words = await this.read(address - skipped, Math.ceil((skipped + length) / 4));
    return Uint8Array.from(
      { length },
      (_, index) => words[(skipped + index) >>> 2] >>> (8 * this.lane(skipped + index)),
    );
  }

  /** Makes responders answer a range of byte addresses with a bus error. */
  forbid(address: number, length: number): void {
    this.mark(address, length, 1);
  }

  /** Undoes `forbid` for a range. */
  allow(address: number, length: number): void {
    this.mark(address, length, 0);
  }

  private mark(address: number, length: number, forbidden: number): void {
    checkRange(address, length, 4);
    this.session.request.list([Op.ForbidMemory, this.id, address / 4, length / 4, forbidden]);
  }

  private lane(address: number): number {
    return this.littleEndian ? address & 3 : 3 - (address & 3);
  }

  private writeByte(address: number, byte: number): void {
    const lane = this.lane(address);
    this.writeWords(address >>> 2, [byte << (8 * lane)], 1 << lane);
  }

  private writeWords(index: number, words: ArrayLike<number>, byteMask: number): void {
    this.session.request.list([Op.WriteMemory, this.id, index, words.length, byteMask]).list(words);
  }
}

function checkRange(address: number, length: number, alignment: number): void {
  const range = `${length} bytes at 0x${address.toString(16)}`;
  if (!(address >= 0 && address < ADDRESS_SPACE && length >= 0 && address + length <= ADDRESS_SPACE)) {
    throw new RangeError(`${range} lie outside the memory's 4 GiB`);
  }
  if (address % alignment !== 0 || length % alignment !== 0) {
    throw new RangeError(`${range} are not aligned to ${alignment}`);
  }
}
