import { inRange, oneOf, word32 } from './limits';
import { DECODES } from './target-rows';
import type { PciBar, PciDecode } from './types';

/** Byte offsets of the words of a Type 0 header. */
export const PciRegister = {
  id: 0x00,
  commandStatus: 0x04,
  classRevision: 0x08,
  /** Cache line size, latency timer, header type and BIST. */
  timing: 0x0c,
  bar0: 0x10,
  subsystem: 0x2c,
  rom: 0x30,
  interrupt: 0x3c,
} as const;

/** Bits of the word at `PciRegister.commandStatus`. */
export const PciBit = {
  io: 0x1,
  memory: 0x2,
  busMaster: 0x4,
  specialCycles: 0x8,
  writeInvalidate: 0x10,
  parityResponse: 0x40,
  serrEnable: 0x100,
  fastBackToBack: 0x80_0000,
  masterDataParity: 0x100_0000,
  signalledTargetAbort: 0x800_0000,
  receivedTargetAbort: 0x1000_0000,
  receivedMasterAbort: 0x2000_0000,
  signalledSystemError: 0x4000_0000,
  detectedParityError: 0x8000_0000,
} as const;

/** The target's own registers: INTA# to INTD# in bits 3:0, and the message of the last special cycle. */
export const INTERRUPT_REGISTER = 0x40;
export const MESSAGE_REGISTER = 0x44;
const FIRST_SCRATCH_REGISTER = 0x80;

/** Where pci_target.sv looks for its tables in the third of its memories, as byte addresses. */
export const CONFIG_BASE = 0x400_0000;
export const VECTOR_ADDRESS = CONFIG_BASE + 4 * 258;
export const POKES_ADDRESS = CONFIG_BASE + 4 * 259;

const COMMAND_BITS = 0x35f;
/** The Command register of a configured device. */
export const ENABLED =
  PciBit.io | PciBit.memory | PciBit.busMaster | PciBit.parityResponse | PciBit.serrEnable;
const CLEARABLE_BITS = 0xf900_0000;

export interface PciConfigSpaceOptions {
  /** Up to six registers' worth. */
  readonly bars?: readonly PciBar[];
  /** Default `medium`. */
  readonly decode?: PciDecode;
  /** The Command register after reset. Default: 0, or if it starts enabled, with PERR# and SERR# too. */
  readonly command?: number;
  readonly vendorId?: number;
  readonly deviceId?: number;
  readonly classCode?: number;
  /** Bytes of expansion ROM: a power of two from 2 KiB. */
  readonly romSize?: number;
  /** Claims every Type 1 configuration cycle, as a bridge to other buses would. */
  readonly type1?: boolean;
  /** Claims interrupt acknowledge cycles, and answers with this. */
  readonly interruptVector?: number;
  /** Claims the memory and I/O accesses that nobody else does. */
  readonly subtractive?: boolean;
}

function sizeMask(name: string, size: number, least: number): number {
  inRange(name, size, least, 2 ** 31);
  if ((size & (size - 1)) !== 0) throw new RangeError(`${name} must be a power of two, got ${size}`);
  return -size >>> 0;
}

/** The value after reset and the writable bits of each register that a BAR takes. */
function barRegisters(bar: PciBar): [value: number, writable: number][] {
  const io = oneOf('the space of a BAR', bar.space, ['memory', 'io']) === 1;
  const mask = sizeMask('the size of a BAR', bar.size, io ? 4 : 16);
  const base = word32('the base of a BAR', bar.base ?? 0);
  if ((base & ~mask) !== 0) {
    throw new RangeError(
      `the base 0x${base.toString(16)} of a BAR is not a multiple of its size ${bar.size}`,
    );
  }
  if (io && (bar.prefetchable || bar.baseHigh !== undefined)) {
    throw new RangeError('an I/O BAR can be neither prefetchable nor 64 bits wide');
  }
  const low = base | (io ? 1 : 0) | (bar.prefetchable ? 8 : 0);
  if (bar.baseHigh === undefined) return [[low, mask]];
  return [
    [low | 4, mask],
    [word32('baseHigh', bar.baseHigh), 0xffff_ffff],
  ];
}

/** The tables at `CONFIG_BASE`: 64 words each of values, writable bits, clearable bits and reset values, then options. */
export function configTables(options: PciConfigSpaceOptions): Uint32Array {
  const { bars = [], decode = 'medium', romSize, interruptVector, subtractive = false } = options;
  const tables = new Uint32Array(260);
  const define = (offset: number, value: number, writable = 0, clearable = 0): void => {
    [value, writable, clearable, value].forEach((word, table) => (tables[64 * table + offset / 4] = word));
  };
  const clocks = oneOf('decode', decode, DECODES);
  const enabled = subtractive || bars.some(({ base }) => base !== undefined);
  const command = inRange('command', options.command ?? (enabled ? ENABLED : 0), 0, 0xffff) & COMMAND_BITS;
  const vendorId = inRange('vendorId', options.vendorId ?? 0x1234, 0, 0xfffe);
  define(PciRegister.id, (inRange('deviceId', options.deviceId ?? 1, 0, 0xffff) << 16) | vendorId);
  const status = PciBit.fastBackToBack | ((Math.min(clocks, 3) - 1) << 25);
  define(PciRegister.commandStatus, status | command, COMMAND_BITS, CLEARABLE_BITS);
  define(PciRegister.classRevision, inRange('classCode', options.classCode ?? 0x05_0000, 0, 0xff_ffff) << 8);
  define(PciRegister.timing, 0, 0xffff);
  const registers = bars.flatMap(barRegisters);
  if (registers.length > 6)
    throw new RangeError(`the BARs take ${registers.length} registers, and there are 6`);
  registers.forEach(([value, writable], index) => define(PciRegister.bar0 + 4 * index, value, writable));
  if (romSize !== undefined) define(PciRegister.rom, 0, sizeMask('romSize', romSize, 2048) | 1);
  define(PciRegister.interrupt, 0x100, 0xff);
  define(INTERRUPT_REGISTER, 0, 0xf);
  for (let offset = FIRST_SCRATCH_REGISTER; offset < 256; offset += 4) define(offset, 0, 0xffff_ffff);
  const claims = (options.type1 ? 4 : 0) | (interruptVector === undefined ? 0 : 2) | (subtractive ? 1 : 0);
  tables.set([claims, clocks, word32('interruptVector', interruptVector ?? 0)], 256);
  return tables;
}
