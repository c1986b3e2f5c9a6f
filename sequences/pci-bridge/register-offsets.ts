import type { Direction } from './parameters';

/** Byte offsets in the register space. */
export const Offset = {
  command: 0x004,
  timers: 0x00c,
  bar0: 0x010,
  hotSwap: 0x080,
  configAddress: 0x1e0,
  configData: 0x1e4,
  interruptAcknowledge: 0x1e8,
  interruptControl: 0x1ec,
  interruptStatus: 0x1f0,
} as const;

export interface ImageOffsets {
  readonly control: number;
  readonly base: number;
  readonly mask: number;
  readonly translation: number;
}

export function imageOffsets(direction: Direction, image: number): ImageOffsets {
  const control = (direction === 'inbound' ? 0x100 : 0x174) + 0x10 * image;
  return { control, base: control + 4, mask: control + 8, translation: control + 12 };
}

/** The log of a direction's failed posted writes. */
export const ERROR_LOG = {
  inbound: { control: 0x160, address: 0x164, data: 0x168 },
  outbound: { control: 0x1d4, address: 0x1d8, data: 0x1dc },
} as const;

export const Command = { io: 1, memory: 2, master: 4, parityResponse: 0x40, serr: 0x100 } as const;

/** Bits of the word that Status shares with Command. */
export const Status = {
  masterDataParity: 2 ** 24,
  signalledTargetAbort: 2 ** 27,
  receivedTargetAbort: 2 ** 28,
  receivedMasterAbort: 2 ** 29,
  signalledSerr: 2 ** 30,
  detectedParity: 2 ** 31,
} as const;

export const ImageControl = { readLine: 1, prefetch: 2, translate: 4 } as const;
export const ErrorLog = { enable: 1, logged: 0x100, source: 0x200, expired: 0x400 } as const;

/** Bits of both ICR and ISR. */
export const Interrupt = { propagated: 1, outbound: 2, inbound: 4, parity: 8, system: 16 } as const;
export const SOFTWARE_RESET = 2 ** 31;

export const HotSwap = { mask: 2 ** 17, led: 2 ** 19, extraction: 2 ** 22, insertion: 2 ** 23 } as const;

/** The image whose BAR is at an offset, if one is. */
export function barAt(offset: number): number | undefined {
  const index = (offset - Offset.bar0) / 4;
  return index >= 0 && index < 6 ? index : undefined;
}

/** The register that a write reaches: a BAR passes it on to its image's base. */
export function writtenOffset(offset: number): number {
  const bar = barAt(offset);
  return bar === undefined ? offset : imageOffsets('inbound', bar).base;
}
