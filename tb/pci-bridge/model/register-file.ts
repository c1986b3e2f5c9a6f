import { laneMask } from 'tsuvm/wishbone';
import { type BridgeParameters, hasPciRegisterWindow } from '../../../sequences/pci-bridge/parameters';
import {
  barAt,
  ErrorLog,
  HotSwap,
  imageOffsets,
  Interrupt,
  Offset,
  SOFTWARE_RESET,
  writtenOffset,
} from '../../../sequences/pci-bridge/register-offsets';
import { bridgeRegisters } from '../../../sequences/pci-bridge/registers';

/** Every register by word index, then the state that no register shows. Never changed in place. */
export type RegisterValues = readonly number[];

const REGISTER_BYTES = 0x200;

/** Pseudo-offsets of the hidden state. */
export const Hidden = { interruptInput: 0x200, handleLocked: 0x204, inserted: 0x208 } as const;

/** The outputs that follow from the registers, each true when asserted. */
export interface OutputPins {
  readonly interrupt: boolean;
  readonly enumerate: boolean;
  readonly led: boolean;
  readonly oppositeReset: boolean;
}

export interface LogEntry {
  /** Bits 31:24, 10 and 9 of the control register. */
  readonly status: number;
  readonly address: number;
  readonly data: number;
}

export function withValue(values: RegisterValues, offset: number, value: number): RegisterValues {
  return values[offset / 4] === value >>> 0 ? values : values.with(offset / 4, value >>> 0);
}

export function withBits(values: RegisterValues, offset: number, bits: number): RegisterValues {
  return withValue(values, offset, values[offset / 4] | bits);
}

/** Latches an interrupt, if it is enabled. */
export function withInterrupt(values: RegisterValues, bit: number): RegisterValues {
  return withBits(values, Offset.interruptStatus, values[Offset.interruptControl / 4] & bit);
}

export function logState(values: RegisterValues, control: number): 'disabled' | 'occupied' | 'ready' {
  const bits = values[control / 4];
  return !(bits & ErrorLog.enable) ? 'disabled' : bits & ErrorLog.logged ? 'occupied' : 'ready';
}

export function withLogEntry(values: RegisterValues, control: number, entry: LogEntry): RegisterValues {
  const logged = withValue(values, control, entry.status | ErrorLog.logged | ErrorLog.enable);
  return withValue(withValue(logged, control + 4, entry.address), control + 8, entry.data);
}

/** Raises INS or EXT if the handle is not where software last heard it was. */
export function withHotSwapEvent(values: RegisterValues): RegisterValues {
  const locked = values[Hidden.handleLocked / 4];
  const waiting = values[Offset.hotSwap / 4] & (HotSwap.insertion | HotSwap.extraction);
  if (waiting || locked === values[Hidden.inserted / 4]) return values;
  const raised = withBits(values, Offset.hotSwap, locked ? HotSwap.insertion : HotSwap.extraction);
  return withValue(raised, Hidden.inserted, locked);
}

/** What reads and writes do to the registers of one build, as pure functions. */
export class RegisterFile {
  readonly afterReset: RegisterValues;
  private readonly writable = new Array<number>(REGISTER_BYTES / 4).fill(0);
  private readonly clearable = [...this.writable];
  private readonly names = new Map<number, string>();

  constructor(private readonly parameters: BridgeParameters) {
    const afterReset = [...this.writable, ...Object.values(Hidden).map(() => 0)];
    for (const [name, { offset, fields }] of Object.entries(bridgeRegisters('map', parameters).registers)) {
      this.names.set(offset, name);
      for (const { bits, access, reset } of Object.values(fields)) {
        const [high, low] = typeof bits === 'number' ? [bits, bits] : bits;
        const mask = 2 ** (high + 1) - 2 ** low;
        afterReset[offset / 4] += Number(reset) * 2 ** low;
        if (access === 'RW') this.writable[offset / 4] += mask;
        if (access === 'W1C') this.clearable[offset / 4] += mask;
      }
    }
    this.afterReset = afterReset;
  }

  nameOf(offset: number): string {
    return this.names.get(offset) ?? `the unused offset 0x${offset.toString(16)}`;
  }

  read(values: RegisterValues, offset: number): number {
    if (offset >= REGISTER_BYTES) return 0;
    if (offset === Offset.interruptStatus) {
      const propagated = values[Hidden.interruptInput / 4] & values[Offset.interruptControl / 4];
      return values[offset / 4] | (propagated & Interrupt.propagated);
    }
    const bar = barAt(offset);
    if (bar === undefined) return values[offset / 4];
    const image = imageOffsets('inbound', bar);
    const [base, mask] = [values[image.base / 4], values[image.mask / 4]];
    if (bar === 0 && hasPciRegisterWindow(this.parameters)) return base;
    return mask >= 2 ** 31 ? (base & (mask | 1)) >>> 0 : 0;
  }

  write(values: RegisterValues, written: number, data: number, enables: number): RegisterValues {
    if (written >= REGISTER_BYTES) return values;
    const offset = writtenOffset(written);
    const lanes = laneMask(enables);
    const writable = this.writable[offset / 4] & lanes;
    const cleared = this.clearable[offset / 4] & lanes & data;
    return withValue(values, offset, (values[offset / 4] & ~writable & ~cleared) | (data & writable));
  }

  outputs(values: RegisterValues): OutputPins {
    const hotSwap = values[Offset.hotSwap / 4];
    return {
      interrupt: this.read(values, Offset.interruptStatus) !== 0,
      enumerate: (hotSwap & (HotSwap.insertion | HotSwap.extraction)) !== 0 && !(hotSwap & HotSwap.mask),
      led: (hotSwap & HotSwap.led) !== 0,
      oppositeReset: values[Offset.interruptControl / 4] >= SOFTWARE_RESET,
    };
  }
}
