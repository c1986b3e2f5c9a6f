// Where things are. The firmware is compiled with these as macros, so each is stated once.

/** The system's address map, as the core and the DMA engine see it. */
export const MAP = {
  RAM_BYTES: 0x4_0000,
  NO_SLAVE: 0x5000_0000,
  DMA_BASE: 0x9000_0000,
  MEMORY_WINDOW: 0xa000_0000,
  IO_WINDOW: 0xb000_0000,
  WINDOW_BYTES: 0x1000_0000,
  BRIDGE_BASE: 0xf000_0000,
  CROSSBAR_BASE: 0xff00_0000,
} as const;

/** The crossbar's ports, in order. */
export const MASTERS = ['fetch', 'data', 'dma0', 'dma1', 'fromPci'] as const;
export const SLAVES = ['ram', 'dmaRegisters', 'toPci'] as const;

/** What the bench and the firmware agree on. */
export const AGREED = {
  /** In RAM, above the program and its stack. */
  RAM_BUFFER: 0x2_0000,
  SCRIPT: 0x3_0000,
  /** The firmware writes here once the bus is set up. */
  READY: 0x3_fff0,
  /** The host's image on PCI is larger than the RAM, so its end leads to errors. */
  RAM_IMAGE_BYTES: 0x10_0000,
  /** Within the memory window. No BAR is placed this high. */
  UNCLAIMED: 0x0f00_0000,
  /** Within the card's memory. A write here ends its interrupt. */
  DOORBELL: 0xf_fffc,
  /** Within the RAM's buffer: a place for each peer. */
  MESSAGES: 0x4000,
  MESSAGE_BYTES: 0x100,
} as const;

/** The bus masters besides the system, and their slots. */
export const PEERS = ['card', 'device0', 'device1'] as const;
export type Peer = (typeof PEERS)[number];
export const SLOTS = { host: 0, card: 1, device0: 2, device1: 4 } as const;

/** The buffers that data moves between: one in the RAM, and one in each peer's largest BAR of each space. */
export const BUFFERS = ['ram', ...PEERS, 'io0', 'io1'] as const;
export type BufferName = (typeof BUFFERS)[number];

export const isIo = (buffer: BufferName): boolean => buffer === 'io0' || buffer === 'io1';
export const bufferBytes = (buffer: BufferName): number => (isIo(buffer) ? 0x100 : 0x4400);

/** The words just beyond a device's buffer, which answer with a target abort. */
export const BAD_WORDS = { offset: 0x4400, bytes: 16 } as const;

const OWNERS = [
  'core',
  'channel0',
  'device0',
  'channel1',
  'channel2',
  'card',
  'channel3',
  'device1',
] as const;
export type Owner = (typeof OWNERS)[number];

/**
 * Each owner has a slice of every buffer, so no two race and every read has one right answer. Slices are whole cache
 * lines, and some lie across a 2 KB or a 4 KB boundary.
 */
export function sliceOf(buffer: BufferName, owner: Owner): { offset: number; bytes: number } {
  const bytes = isIo(buffer) ? 0x20 : 0x2c0;
  return { offset: bytes * OWNERS.indexOf(owner), bytes };
}

/** What the firmware counts, in the order of its `tally`. */
export const TALLIES = [
  'dmaDone',
  'dmaError',
  'busError',
  'message',
  'outboundError',
  'inboundError',
  'addressParity',
  'cardError',
] as const;
export type Tally = (typeof TALLIES)[number];
