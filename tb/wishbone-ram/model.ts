import { laneMask, type WishboneBeat } from 'tsuvm/wishbone';

export type Answer = Pick<WishboneBeat, 'address' | 'write' | 'termination' | 'data'>;

/** What the RAM must answer to each beat. */
export class RamModel {
  private readonly words: Uint32Array;

  constructor(private readonly bytes: number) {
    this.words = new Uint32Array(bytes / 4);
  }

  predict({ address, write, select, data }: WishboneBeat): Answer {
    if (address >= this.bytes) return { address, write, termination: 'err', data: write ? data : 0 };
    const index = address >>> 2;
    const lanes = laneMask(select);
    if (write) this.words[index] = (this.words[index] & ~lanes) | data;
    return { address, write, termination: 'ack', data: (this.words[index] & lanes) >>> 0 };
  }
}
