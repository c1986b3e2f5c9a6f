import { hex } from '../../../uvm/format';
import { ProgramError, type Program } from '../program/program';
import { HIGH_RAM, type Or1kConfig } from './config';

export type Access = 'fetch' | 'load' | 'store';

class Bank {
  readonly base: number;
  readonly words: Int32Array;

  constructor(base: number, bytes: number) {
    this.base = base | 0;
    this.words = new Int32Array(bytes / 4);
  }

  indexOf(address: number): number {
    return (address - this.base) >>> 2;
  }

  holds(address: number): boolean {
    return this.indexOf(address) < this.words.length;
  }
}

/** Physical memory as the core sees it, in whole words: RAM, embedded memory, and a bus error elsewhere. */
export class PhysicalMemory {
  /** Set by an access that ends in a bus error. Whoever reads it clears it. */
  failed = false;
  private readonly embedded: Bank;
  private readonly low: Bank;
  private readonly high: Bank;
  /** The RAM at address 0, as words. */
  readonly ram: Int32Array;
  /** Words below this are plain RAM. It is 0 while an answer is prepared, which keeps that off the fast path. */
  direct = 0;
  private answerTo: Access | undefined = undefined;
  private answerAddress = 0;
  private answer: number | 'error' = 0;

  constructor(config: Or1kConfig) {
    this.embedded = new Bank(config.qmemBase, config.qmemBytes);
    this.low = new Bank(0, config.ramBytes);
    this.high = new Bank(HIGH_RAM, config.highRamBytes);
    this.ram = this.low.words;
    this.direct = this.plainWords();
  }

  load(program: Program): void {
    for (const { address, words } of program.words()) {
      const last = address + words.length * 4 - 1;
      const bank = [this.low, this.high].find((ram) => ram.holds(address) && ram.holds(last));
      if (bank === undefined) {
        const ram = `0x00000000 to ${hex(this.ram.byteLength - 1)}`;
        throw new ProgramError(
          `the program's part at ${hex(address)} to ${hex(last)} is outside RAM (${ram})`,
        );
      }
      bank.words.set(words, bank.indexOf(address));
    }
  }

  isEmbedded(address: number): boolean {
    return this.embedded.holds(address);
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

  /** Another master's write, which reaches only the RAM that is on the bus. */
  writeFromBus(address: number, data: number, mask: number): void {
    const bank = this.low.holds(address) ? this.low : this.high;
    if (!bank.holds(address)) return;
    const index = bank.indexOf(address);
    bank.words[index] = (bank.words[index] & ~mask) | (data & mask);
  }

  /** Until `forgetAnswer`, this access to this word gets what a bus answered, and memory plays no part. */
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
    const { base, words } = this.embedded;
    return words.length === 0 ? this.ram.length : Math.min(this.ram.length, base >>> 2);
  }

  private bankOf(address: number): Bank | undefined {
    if (this.embedded.holds(address)) return this.embedded;
    if (this.low.holds(address)) return this.low;
    return this.high.holds(address) ? this.high : undefined;
  }

  private readElsewhere(address: number, access: Access): number {
    if (access === this.answerTo && (address & ~3) === this.answerAddress) {
      this.failed = this.answer === 'error';
      return this.answer === 'error' ? 0 : this.answer | 0;
    }
    const bank = this.bankOf(address);
    this.failed = bank === undefined;
    return bank === undefined ? 0 : bank.words[bank.indexOf(address)];
  }

  private writeElsewhere(address: number, data: number, mask: number): void {
    if (this.answerTo === 'store' && (address & ~3) === this.answerAddress) {
      this.failed = this.answer === 'error';
      return;
    }
    const bank = this.bankOf(address);
    this.failed = bank === undefined;
    if (bank === undefined) return;
    const index = bank.indexOf(address);
    bank.words[index] = (bank.words[index] & ~mask) | (data & mask);
  }
}
