import { EXCEPTION, SR } from './architecture';
import type { Or1kConfig } from './config';
import type { CpuState } from './cpu-state';
import * as multiply from './multiply';
import { INFO, type Step } from './retirement';

const { F, CY, OV, OVE } = SR;
const { WRITES } = INFO;
const { illegalInstruction: ILLEGAL, range: RANGE } = EXCEPTION;
const { signedProductHigh, unsignedProductHigh } = multiply;
const COMPLETED = 0;

/** Whether the comparison that an `l.sf` instruction's D field names holds, if there is such a one. */
export function holds(condition: number, a: number, b: number): boolean | undefined {
  if (condition < 2) return (a === b) === (condition === 0);
  const less = condition > 7 ? a < b : a >>> 0 < b >>> 0;
  switch (condition > 7 ? condition - 8 : condition) {
    case 2:
      return !less && a !== b;
    case 3:
      return !less;
    case 4:
      return less;
    case 5:
      return less || a === b;
    default:
      return undefined;
  }
}

/** The instructions that only compute. Each method returns the exception it raises, or 0. */
export class Arithmetic {
  constructor(
    private readonly config: Or1kConfig,
    private readonly state: CpuState,
    private readonly step: Step,
  ) {}

  setRegister(register: number, value: number): number {
    this.state.gpr[register] = value;
    this.step.info |= WRITES | register;
    this.step.result = value;
    return COMPLETED;
  }

  /** Major opcode 0x38. */
  registers(insn: number, d: number, a: number, b: number): number {
    const variant = (insn >> 6) & 3;
    switch (insn & 0x30f) {
      case 0x000:
        return this.add(d, a, b, false);
      case 0x001:
        return this.add(d, a, b, true);
      case 0x002:
        return this.subtract(d, a, b);
      case 0x003:
        return this.setRegister(d, a & b);
      case 0x004:
        return this.setRegister(d, a | b);
      case 0x005:
        return this.setRegister(d, a ^ b);
      case 0x008:
        return this.shift(variant, d, a, b);
      case 0x00c: {
        const spare = variant & 1 ? 24 : 16;
        return this.setRegister(d, variant & 2 ? (a << spare) >>> spare : (a << spare) >> spare);
      }
      case 0x00d:
        return variant < 2 ? this.setRegister(d, a) : ILLEGAL;
      case 0x00e:
        return this.setRegister(d, this.state.sr & F ? a : b);
      case 0x00f:
        return this.setRegister(d, 32 - Math.clz32(a & (~a + 1)));
      case 0x10f:
        return this.setRegister(d, 32 - Math.clz32(a));
      case 0x306:
        return this.multiplySigned(d, a, b);
      case 0x307:
        return this.setAccumulator(signedProductHigh(a, b), Math.imul(a, b));
      case 0x309:
        if (!this.config.hasDiv) return ILLEGAL;
        return this.setOverflow(b === 0) || this.setRegister(d, b === 0 ? a : (a / b) | 0);
      case 0x30a:
        if (!this.config.hasDiv) return ILLEGAL;
        this.setFlag(CY, b === 0);
        return this.setRegister(d, b === 0 ? a : ((a >>> 0) / (b >>> 0)) | 0);
      case 0x30b:
        if (!this.config.hasMul) return ILLEGAL;
        this.setFlag(CY, unsignedProductHigh(a, b) !== 0);
        return this.setRegister(d, Math.imul(a, b));
      // The manual's l.muldu, and the GNU assembler's.
      case 0x30c:
      case 0x30d:
        return this.setAccumulator(unsignedProductHigh(a, b), Math.imul(a, b));
      default:
        return ILLEGAL;
    }
  }

  add(d: number, a: number, b: number, withCarry: boolean): number {
    const sum = (a + b + (withCarry && this.state.sr & CY ? 1 : 0)) | 0;
    this.setFlag(CY, ((a & b) | ((a | b) & ~sum)) < 0);
    return this.setOverflow(((a ^ sum) & (b ^ sum)) < 0) || this.setRegister(d, sum);
  }

  multiplySigned(d: number, a: number, b: number): number {
    if (!this.config.hasMul) return ILLEGAL;
    const low = Math.imul(a, b);
    return this.setOverflow(signedProductHigh(a, b) !== low >> 31) || this.setRegister(d, low);
  }

  shift(kind: number, d: number, a: number, count: number): number {
    if (kind === 0) return this.setRegister(d, a << count);
    if (kind === 1) return this.setRegister(d, (a >>> count) | 0);
    return this.setRegister(d, kind === 2 ? a >> count : (a >>> count) | (a << (32 - (count & 31))));
  }

  compare(condition: number, a: number, b: number): number {
    const result = holds(condition, a, b);
    if (result === undefined) return ILLEGAL;
    this.setFlag(F, result);
    return COMPLETED;
  }

  /** Kinds 1 to 4 are l.mac, l.msb, l.macu and l.msbu. */
  accumulate(kind: number, a: number, b: number): number {
    if (kind < 1 || kind > 4 || !this.config.hasMac) return ILLEGAL;
    const signed = kind <= 2;
    // Subtraction adds the complement and one.
    const subtracts = (kind & 1) === 0;
    const invert = subtracts ? -1 : 0;
    const termLow = Math.imul(a, b) ^ invert;
    const termHigh = (signed ? signedProductHigh(a, b) : unsignedProductHigh(a, b)) ^ invert;
    const { macLow, macHigh } = this.state;
    const low = (macLow + termLow - invert) | 0;
    const high = (macHigh + termHigh + (((macLow & termLow) | ((macLow | termLow) & ~low)) >>> 31)) | 0;
    if (signed) {
      return this.setOverflow(((macHigh ^ high) & (termHigh ^ high)) < 0) || this.setAccumulator(high, low);
    }
    this.setFlag(CY, ((macHigh & termHigh) | ((macHigh | termHigh) & ~high)) < 0 !== subtracts);
    return this.setAccumulator(high, low);
  }

  readAndClearAccumulator(d: number): number {
    const { macLow } = this.state;
    return this.setAccumulator(0, 0) || this.setRegister(d, macLow);
  }

  setFlag(flag: number, value: boolean): void {
    this.state.sr = value ? this.state.sr | flag : this.state.sr & ~flag;
  }

  private subtract(d: number, a: number, b: number): number {
    const difference = (a - b) | 0;
    this.setFlag(CY, a >>> 0 < b >>> 0);
    return this.setOverflow(((a ^ b) & (a ^ difference)) < 0) || this.setRegister(d, difference);
  }

  private setOverflow(overflow: boolean): number {
    this.setFlag(OV, overflow);
    return overflow && (this.state.sr & OVE) !== 0 ? RANGE : COMPLETED;
  }

  private setAccumulator(high: number, low: number): number {
    if (!this.config.hasMac) return ILLEGAL;
    this.state.macHigh = high;
    this.state.macLow = low;
    return COMPLETED;
  }
}
