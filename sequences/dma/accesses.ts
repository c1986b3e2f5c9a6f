import type { Sequence } from 'tsuvm';
import type { WishboneAccess, WishboneBlock, WishboneResponse } from 'tsuvm/wishbone';
import { channelBase, ChannelOffset, Control, MAX_CHANNELS, REGISTER_SPAN, sizeWord } from './register-map';

/** The harness selects the registers for the 256 MiB from here. */
export const REGISTER_BASE = 0x9000_0000;

export type DmaItem = WishboneAccess | WishboneBlock;
export type DmaSequence = Sequence<DmaItem, WishboneResponse>;

export interface Transfer {
  channel: number;
  /** Bits 5:0 of CHn_CSR. */
  control: number;
  total: number;
  chunk: number;
  source: number;
  destination: number;
}

export const INCREMENTING = Control.incrementSource | Control.incrementDestination;

export function readRegister(offset: number, idle?: number): WishboneAccess {
  return { address: REGISTER_BASE + offset, write: false, idle };
}

export function writeRegister(offset: number, data: number, idle?: number): WishboneAccess {
  return { address: REGISTER_BASE + offset, write: true, data, idle };
}

export function writeControl(channel: number, control: number, idle?: number): WishboneAccess {
  return writeRegister(channelBase(channel) + ChannelOffset.control, control, idle);
}

/** The last of these writes starts the channel. */
export function program({ channel, control, total, chunk, source, destination }: Transfer): WishboneAccess[] {
  const base = channelBase(channel);
  return [
    writeRegister(base + ChannelOffset.size, sizeWord(total, chunk)),
    writeRegister(base + ChannelOffset.source, source),
    writeRegister(base + ChannelOffset.destination, destination),
    writeControl(channel, control),
  ];
}

export const STOP_ALL = Array.from({ length: MAX_CHANNELS }, (_, channel) =>
  writeControl(channel, Control.stop),
);
export const READ_ALL = Array.from({ length: REGISTER_SPAN / 4 }, (_, index) => readRegister(4 * index));

export function inOrder(items: Iterable<DmaItem>): DmaSequence {
  return function inOrder(seq) {
    return seq.sendAll(items);
  };
}
