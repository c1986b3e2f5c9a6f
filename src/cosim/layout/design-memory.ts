import { Fifo } from '../fifo';
import { FIRST_VARIABLE_EVENT, Op } from '../protocol';
import type { Session } from '../session';
import { decodeValue, encodeValue, type Shape, type Value, wordCount } from '../values';
import { elementCount, elementOffset, type MemoryMember } from './layout';
import type { DesignMemory, ElementIndex } from './signal-kinds';

/** The kernel takes at most this many words in one operation. */
const CHUNK_WORDS = 1 << 22;

/** Writes elements of one of the design's variables; all of them or, if one does not fit, none. */
export function writeVariable(
  session: Session,
  shape: Shape,
  { variable, element }: { variable: number; element: number },
  values: ArrayLike<Value | boolean>,
): void {
  const size = wordCount(shape.width);
  const words = new Uint32Array(values.length * size);
  for (let index = 0; index < values.length; index++) encodeValue(shape, values[index], words, index * size);
  for (const [done, count] of chunks(values.length, size)) {
    session.request.list([Op.WriteVariable, variable, element + done, count]);
    session.request.list(words.subarray(done * size, (done + count) * size));
  }
}

function* chunks(count: number, size: number): Generator<[first: number, count: number]> {
  const most = Math.floor(CHUNK_WORDS / size);
  for (let done = 0; done < count; done += most) yield [done, Math.min(most, count - done)];
}

export class MemoryByPath implements DesignMemory<Value> {
  readonly name: string;
  readonly width: number;
  readonly signed: boolean;
  readonly length: number;
  private readonly readers = new Fifo<Value[]>();

  constructor(
    private readonly session: Session,
    private readonly member: MemoryMember,
  ) {
    this.name = member.name;
    this.width = member.type.width;
    this.signed = member.type.signed;
    this.length = elementCount(member.dimensions);
    session.memories.set(FIRST_VARIABLE_EVENT + member.variable, {
      read: (words, at) => {
        const values = this.readers.shift();
        const end = at + 1 + words[at];
        for (let next = at + 1; next < end; next += wordCount(this.width))
          values?.push(decodeValue(this, words, next));
        return end;
      },
    });
  }

  async read(first: ElementIndex, count = 1): Promise<Value[]> {
    const start = this.offsetOf(first, count);
    const values: Value[] = [];
    for (const [done, part] of chunks(count, wordCount(this.width))) {
      this.session.request.list([Op.ReadVariable, this.member.variable, start + done, part]);
      this.readers.push(values);
    }
    await this.session.wait(Op.WaitSettled, `a read of ${this.name}`).promise;
    return values;
  }

  write(first: ElementIndex, values: ArrayLike<Value>): void {
    const { variable, writable } = this.member;
    if (!writable)
      throw new TypeError(`${this.name} can only be read; give it 'write' in the bench's internals`);
    writeVariable(this.session, this, { variable, element: this.offsetOf(first, values.length) }, values);
  }

  private offsetOf(first: ElementIndex, count: number): number {
    const offset = elementOffset(this.name, this.member.dimensions, [first].flat());
    if (Number.isInteger(count) && count >= 0 && offset + count <= this.length) return offset;
    throw new RangeError(`${this.name} does not have ${count} elements from [${[first].flat().join('][')}]`);
  }
}
