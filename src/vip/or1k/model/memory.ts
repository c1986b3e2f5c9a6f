import { hex32 } from '../hex';
import { ProgramError, type Program } from '../program/program';
import type { Or1kConfig } from './config';

export type Access = 'fetch' | 'load' | 'store';

/** Physical memory as the core sees it, in whole words: RAM, embedded memory, and a bus error elsewhere. */
export class PhysicalMemory {
  /** Set by an access that ends in a bus error. Whoever reads it clears it. */
  failed = false;
  private readonly ram: Int32Array;
  private readonly qmem: Int32Array;
  private readonly qmemBase: number;
  /** Words below this are plain RAM. It is 0 while an answer is prepared, which keeps that off the fast path. */
  private direct: number;
  private answerTo: Access | undefined = undefined;
  private answerAddress = 0;
  private answer: number | 'error' = 0;

  constructor(config: Or1kConfig) {
    this.ram = new Int32Array(config.ramBytes / 4);
    this.qmem = new Int32Array(config.qmemBytes / 4);
    this.qmemBase = config.qmemBase | 0;
    this.direct = this.plainWords();
  }

  load(program: Program): void {
    for (const { address, words } of program.words()) {
      if (address / 4 + words.length > this.ram.length) {
        const span = `${hex32(address)} to ${hex32(address + words.length * 4 - 1)}`;
        throw new ProgramError(
          `the program's part at ${span} is outside RAM, which ends at ${hex32(this.ram.byteLength - 1)}`,
        );
      }
      this.ram.set(words, address / 4);
    }
  }

  isEmbedded(address: number): boolean {
    return (address - this.qmemBase) >>> 2 < this.qmem.length;
  }

  read(address: number, access: Access = 'load'): number {
    const index = address >>> 2;
    return index < this.direct ? this.ram[index] : this.readElsewhere(address, access);
  }

  /** Changes the bits of a word that `mask` selects. */
  write(address: number, data: number, mask = -1): void {
    const index = address >>> 2;
    if (index < this.direct) this.ram[index] = (this.ram[index] & ~mask) | (data & mask);
    else this.writeElsewhere(address, data, mask);
  }

  /** Until `forgetAnswer`, this access to this word gets what a bus answered, not what memory holds. */
  prepareAnswer(access: Access, address: number, answer: number | 'error'): void {
    this.answerTo = access;
    this.answerAddress = address & ~3;
    this.answer = answer;
    this.direct = 0;
  }

  forgetAnswer(): void {
    if (this.answerTo === undefined) return;
    this.answerTo = undefined;
    this.direct = this.plainWords();
  }

  private plainWords(): number {
    return this.qmem.length === 0 ? this.ram.length : Math.min(this.ram.length, this.qmemBase >>> 2);
  }

  private readElsewhere(address: number, access: Access): number {
    if (this.isEmbedded(address)) return this.qmem[(address - this.qmemBase) >>> 2];
    if (access === this.answerTo && (address & ~3) === this.answerAddress) {
      if (this.answer !== 'error') return this.answer | 0;
    } else if (address >>> 2 < this.ram.length) return this.ram[address >>> 2];
    this.failed = true;
    return 0;
  }

  private writeElsewhere(address: number, data: number, mask: number): void {
    const embedded = this.isEmbedded(address);
    const words = embedded ? this.qmem : this.ram;
    const index = (embedded ? address - this.qmemBase : address) >>> 2;
    if (this.answerTo === 'store' && (address & ~3) === this.answerAddress)
      this.failed = this.answer === 'error';
    else if (index < words.length) words[index] = (words[index] & ~mask) | (data & mask);
    else this.failed = true;
  }
}
