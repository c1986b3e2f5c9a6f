/** The engine's registers as docs/dma.md lays them out. */

export const MAX_CHANNELS = 4;
export const MAX_TOTAL = 4095;
export const MAX_CHUNK = 2047;
/** The bytes that the registers decode. Higher address bits are ignored. */
export const REGISTER_SPAN = 0x80;

export const Offset = { configuration: 0x0, mask: 0x4, sourcesA: 0x8, sourcesB: 0xc } as const;
export const ChannelOffset = { control: 0x0, size: 0x4, source: 0x8, destination: 0xc } as const;

export const channelBase = (channel: number): number => 0x20 + 0x10 * channel;

/** The bits of CHn_CSR. */
export const Control = {
  toInterface1: 1 << 0,
  fromInterface1: 1 << 1,
  incrementDestination: 1 << 2,
  incrementSource: 1 << 3,
  handshake: 1 << 4,
  autoRestart: 1 << 5,
  stop: 1 << 7,
  busy: 1 << 8,
  done: 1 << 9,
  error: 1 << 10,
} as const;

/** The bit of COR that buffers the writes that come in through an interface. */
export const buffering = (from: number): number => 1 << (8 + from);

/** The numbers of the bits in INT_SRC_A and INT_SRC_B. */
export const Source = {
  error: (channel: number): number => 2 * channel,
  done: (channel: number): number => 2 * channel + 1,
  lostWrite: (from: number): number => 8 + from,
} as const;

export const SOURCES = 10;
/** Where INT_MSK has the enables of INT_SRC_B. */
export const MASK_B_SHIFT = 16;
export const ALL_INTERRUPTS = 0x03ff_03ff;

export const sizeWord = (total: number, chunk: number): number => (chunk << 16) | total;
