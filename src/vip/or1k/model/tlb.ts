const PAGE_SHIFT = 13;
const PAGE_MASK = -1 << PAGE_SHIFT;
const VALID = 1;
/** Where the match and the translate registers start within an MMU's group of SPRs. */
const [INVALIDATE, MATCH, TRANSLATE] = [0x002, 0x200, 0x280];

/** A direct-mapped TLB with 8 KB pages. One of no sets stands for an absent MMU. */
export class Tlb {
  private readonly match: Int32Array;
  private readonly translation: Int32Array;

  /** `attributes` are the bits of a translate register that it keeps besides the page number. */
  constructor(
    private readonly sets: number,
    private readonly attributes: number,
  ) {
    this.match = new Int32Array(sets);
    this.translation = new Int32Array(sets);
  }

  /** The translate register for an address with bit 0 set, or 0 on a miss. */
  lookUp(address: number): number {
    const set = this.setOf(address);
    return this.match[set] === ((address & PAGE_MASK) | VALID) ? this.translation[set] | VALID : 0;
  }

  read(register: number): number {
    if ((register - MATCH) >>> 0 < this.sets) return this.match[register - MATCH];
    return (register - TRANSLATE) >>> 0 < this.sets ? this.translation[register - TRANSLATE] : 0;
  }

  write(register: number, value: number): void {
    if (register === INVALIDATE && this.sets > 0) this.match[this.setOf(value)] &= ~VALID;
    else if ((register - MATCH) >>> 0 < this.sets) this.match[register - MATCH] = value & (PAGE_MASK | VALID);
    else if ((register - TRANSLATE) >>> 0 < this.sets) {
      this.translation[register - TRANSLATE] = value & (PAGE_MASK | this.attributes);
    }
  }

  private setOf(address: number): number {
    return (address >>> PAGE_SHIFT) & (this.sets - 1);
  }
}
