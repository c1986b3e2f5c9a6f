import type { Link } from './link';
import { PROTOCOL } from './protocol';

/** The operations gathered since the last exchange with the kernel. */
export class Request {
  words = new Uint32Array(1 << 14);
  length = 0;

  constructor() {
    this.word(PROTOCOL);
  }

  /** Makes room for `count` words and returns where they start. Read `words` only after this call. */
  reserve(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.words.length) this.grow();
    return start;
  }

  private grow(): void {
    const grown = new Uint32Array(this.length * 2);
    grown.set(this.words);
    this.words = grown;
  }

  word(value: number): this {
    const at = this.reserve(1);
    this.words[at] = value;
    return this;
  }

  wide(value: number): this {
    const at = this.reserve(2);
    this.words[at] = value;
    this.words[at + 1] = value / 2 ** 32;
    return this;
  }

  list(values: ArrayLike<number>): this {
    const at = this.reserve(values.length);
    const { words } = this;
    // Most lists are a few words, which `set` is slow to start on.
    for (let index = 0; index < values.length; index++) words[at + index] = values[index];
    return this;
  }

  /** Sends what has been gathered. The next request starts empty. */
  sendOn(link: Link, mayRunOn?: () => boolean): Uint32Array | Promise<Uint32Array> {
    const { length } = this;
    this.length = 1;
    return link.exchange(this.words, length, mayRunOn);
  }
}
