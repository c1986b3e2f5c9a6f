import {
  type BridgeParameters,
  type Direction,
  hasPciRegisterWindow,
  imageNumbers,
  PAGE_BYTES,
} from '../../../sequences/pci-bridge/parameters';
import {
  Command,
  ImageControl,
  imageOffsets,
  Offset,
  SOFTWARE_RESET,
} from '../../../sequences/pci-bridge/register-offsets';
import type { RegisterValues } from './register-file';

export interface Image {
  readonly number: number;
  readonly base: number;
  readonly mask: number;
  /** What replaces the masked bits of an address, if anything does. */
  readonly translation: number | undefined;
  readonly io: boolean;
  readonly prefetch: boolean;
  readonly readLine: boolean;
}

/** How the bridge decodes and forwards, for one set of register values. */
export class AddressMap {
  readonly command: number;
  readonly latencyTimer: number;
  /** Words in a cache line, or 0 when the register's value rules out prefetching. */
  readonly cacheLine: number;
  readonly configAddress: number;
  readonly softwareReset: boolean;
  private readonly images: Record<Direction, Image[]>;
  private readonly bar0: number;

  constructor(
    private readonly parameters: BridgeParameters,
    values: RegisterValues,
  ) {
    const at = (offset: number): number => values[offset / 4];
    const enabledImages = (direction: Direction): Image[] =>
      imageNumbers(parameters, direction)
        .map((number) => {
          const offsets = imageOffsets(direction, number);
          const control = at(offsets.control);
          return {
            number,
            base: at(offsets.base),
            mask: at(offsets.mask),
            translation: control & ImageControl.translate ? at(offsets.translation) : undefined,
            io: (at(offsets.base) & 1) === 1,
            prefetch: (control & ImageControl.prefetch) !== 0,
            readLine: (control & ImageControl.readLine) !== 0,
          };
        })
        .filter(({ mask }) => mask >= 2 ** 31);
    this.images = { outbound: enabledImages('outbound'), inbound: enabledImages('inbound') };
    this.command = at(Offset.command) & 0xffff;
    this.latencyTimer = (at(Offset.timers) >> 8) & 0xff;
    this.cacheLine = at(Offset.timers) % 4 === 0 ? at(Offset.timers) & 0xff : 0;
    this.configAddress = at(Offset.configAddress);
    this.softwareReset = at(Offset.interruptControl) >= SOFTWARE_RESET;
    this.bar0 = at(imageOffsets('inbound', 0).base);
  }

  fromWishbone(address: number): Image | 'registers' | undefined {
    const { HOST, CONFIG_IMAGE, WB_CONFIG_BASE } = this.parameters;
    if ((HOST || CONFIG_IMAGE) && samePage(address, WB_CONFIG_BASE)) return 'registers';
    return this.images.outbound.find((image) => hits(image, address));
  }

  fromPci(address: number, io: boolean): Image | 'registers' | undefined {
    if (!(this.command & (io ? Command.io : Command.memory))) return undefined;
    if (!io && hasPciRegisterWindow(this.parameters) && samePage(address, this.bar0)) return 'registers';
    return this.images.inbound.find((image) => image.io === io && hits(image, address));
  }

  /** How many enabled images of a direction hold an address. */
  overlaps(direction: Direction, address: number): number {
    return this.images[direction].filter((image) => hits(image, address)).length;
  }
}

export function translate({ mask, translation }: Image, address: number): number {
  return translation === undefined ? address : ((address & ~mask) | (translation & mask)) >>> 0;
}

function hits({ base, mask }: Image, address: number): boolean {
  return (address & mask) === (base & mask);
}

function samePage(a: number, b: number): boolean {
  return Math.floor(a / PAGE_BYTES) === Math.floor(b / PAGE_BYTES);
}
