import type { Status } from './protocol';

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
  readonly words: Uint32Array;
  readonly status: Status;
  readonly time: number;
  readonly cycles: number;
  readonly eventsEnd: number;
  readonly wokenStart: number;
  readonly wokenEnd: number;
  readonly feedsStart: number;
  readonly feedCount: number;
  readonly valuesStart: number;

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

  get message(): string {
    return readText(this.words, this.valuesStart + this.words[this.valuesStart - 1]);
  }
}
