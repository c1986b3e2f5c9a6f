import { Status } from './protocol';

export const EVENTS_START = 6;

export function readWide(words: Uint32Array, at: number): number {
  return words[at + 1] === 0 ? words[at] : words[at] + words[at + 1] * 2 ** 32;
}

/** Text stands as its length in bytes, then its bytes padded to whole words. */
export function readText(words: Uint32Array, at: number): string {
  return words[at] === 0
    ? ''
    : Buffer.from(words.buffer, words.byteOffset + at * 4 + 4, words[at]).toString();
}

/** Where the parts of one reply from the kernel stand in its words. */
export class Reply {
  // Declared only: a field that starts as undefined is slower to set and to read.
  declare readonly words: Uint32Array;
  declare readonly status: Status;
  declare readonly time: number;
  declare readonly cycles: number;
  declare readonly eventsEnd: number;
  declare readonly wokenStart: number;
  declare readonly wokenEnd: number;
  declare readonly feedsStart: number;
  declare readonly feedCount: number;
  declare readonly valuesStart: number;

  constructor(words: Uint32Array) {
    this.words = words;
    this.status = words[0];
    this.time = readWide(words, 1);
    this.cycles = readWide(words, 3);
    this.eventsEnd = EVENTS_START + words[5];
    this.wokenStart = this.eventsEnd + 1;
    this.wokenEnd = this.wokenStart + words[this.eventsEnd];
    this.feedCount = words[this.wokenEnd];
    this.feedsStart = this.wokenEnd + 1;
    this.valuesStart = this.feedsStart + 2 * this.feedCount + 1;
  }

  /** Whether it only hands over rows: no wait has ended, and all is well. */
  get isPause(): boolean {
    return this.status === Status.Ok && this.wokenStart === this.wokenEnd;
  }

  get message(): string {
    return readText(this.words, this.valuesStart + this.words[this.valuesStart - 1]);
  }
}
