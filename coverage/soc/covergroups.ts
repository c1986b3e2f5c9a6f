import { bins, covergroup } from 'tsuvm';
import type { PciBar, PciTermination } from 'tsuvm/pci';
import { PCI_PERIOD } from '../../sequences/pci-bridge/conditions';
import { type BufferName, BUFFERS, MASTERS } from '../../sequences/soc/layout';

export const ORIGINS = ['core', 'dma', 'card', 'device'] as const;
export type Origin = (typeof ORIGINS)[number];

/** A word that moved between a master and a buffer. */
export interface Transfer {
  readonly origin: Origin;
  readonly buffer: BufferName;
  readonly write: boolean;
  /** Bit n stands for the byte at the word's address plus n, on either bus. */
  readonly bytes: number;
  /** Who wrote there before, if anyone has. */
  readonly writer: Origin | undefined;
}

const direction = { value: (t: Transfer) => t.write, bins: { read: false, write: true } };
const buffer = { value: (t: Transfer) => t.buffer, bins: BUFFERS };
const isPeer = (origin: string): boolean => origin === 'card' || origin === 'device';

export const transfers = covergroup<Transfer>('transfers', {
  points: {
    origin: { value: (t) => t.origin, bins: ORIGINS },
    buffer,
    direction,
    readFrom: { value: (t) => (t.write ? undefined : t.writer), bins: ORIGINS },
  },
  crosses: {
    paths: {
      of: ['origin', 'buffer', 'direction'],
      // The card cannot address itself, and has no image for I/O.
      ignore: ({ origin, buffer }) => origin === 'card' && ['card', 'io0', 'io1'].includes(buffer),
    },
    // Data changes hands only by way of the firmware, which is told of it by an interrupt.
    handovers: {
      of: ['origin', 'readFrom'],
      ignore: ({ origin, readFrom }) =>
        origin !== readFrom &&
        origin !== 'core' &&
        readFrom !== 'core' &&
        (isPeer(origin) || isPeer(readFrom)),
    },
  },
});

/** The core's accesses to PCI. */
export const byteOrder = covergroup<Transfer>('byteOrder', {
  points: {
    buffer: { ...buffer, ignore: ['ram'] },
    direction,
    bytes: {
      value: (t) => t.bytes,
      bins: { byte0: 1, byte1: 2, byte2: 4, byte3: 8, half0: 3, half2: 12, word: 15 },
    },
  },
  crosses: { all: ['buffer', 'direction', 'bytes'] },
});

export const dmaRoutes = covergroup<Record<'from' | 'to', BufferName>>('dmaRoutes', {
  points: { from: { value: (r) => r.from, bins: BUFFERS }, to: { value: (r) => r.to, bins: BUFFERS } },
  crosses: { route: ['from', 'to'] },
});

const CAUSES = [
  ...['device', 'card', 'cardError', 'outbound', 'inbound', 'parity', 'system'],
  ...['dmaDone', 'dmaError'],
] as const;
export type Cause = (typeof CAUSES)[number];

export const interrupts = covergroup<{ cause: Cause; dmaBusy: boolean }>('interrupts', {
  points: {
    cause: { value: (i) => i.cause, bins: CAUSES },
    dmaBusy: { value: (i) => i.dmaBusy, bins: [false, true] },
  },
  crosses: { during: ['cause', 'dmaBusy'] },
});

export const contention = covergroup<{ master: (typeof MASTERS)[number]; waited: boolean }>('contention', {
  points: {
    master: { value: (c) => c.master, bins: MASTERS },
    waited: { value: (c) => c.waited, bins: [false, true] },
  },
  crosses: { forRam: ['master', 'waited'] },
});

const PARTIES = ['host', 'card', 'device'] as const;
type Party = (typeof PARTIES)[number];

/** The transactions on PCI that a target claimed. */
export const crossings = covergroup<{ from: Party; to: Party; termination: PciTermination }>('crossings', {
  points: {
    from: { value: (c) => c.from, bins: PARTIES },
    to: { value: (c) => c.to, bins: PARTIES },
    ending: {
      value: (c) => (c.termination.startsWith('disconnect') ? 'disconnect' : c.termination),
      bins: ['completed', 'retry', 'disconnect'],
    },
  },
  crosses: {
    all: {
      of: ['from', 'to', 'ending'],
      // No bridge addresses itself. The host moves single words, and a bridge disconnects only after a word.
      ignore: ({ from, to, ending }) =>
        (from === to && from !== 'device') || (from === 'host' && to === 'card' && ending === 'disconnect'),
    },
  },
});

export const bars = covergroup<PciBar & { register: number }>('bars', {
  points: {
    kind: {
      value: (b) => (b.baseHigh !== undefined ? 'wide' : b.prefetchable ? 'prefetchable' : b.space),
      bins: ['memory', 'prefetchable', 'wide', 'io'],
    },
    size: {
      value: (b) => Math.log2(b.size),
      bins: { tiny: bins.range(2, 7), small: bins.range(8, 14), large: bins.range(15, 22) },
    },
    index: { value: (b) => b.register / 4 - 4, bins: bins.each(0, 3) },
  },
});

const againstPci = {
  faster: bins.range(1, PCI_PERIOD - 1),
  notFaster: bins.range(PCI_PERIOD, 4 * PCI_PERIOD),
};

export const clocks = covergroup<Record<'system' | 'card', number>>('clocks', {
  points: {
    system: { value: (c) => c.system, bins: againstPci },
    card: { value: (c) => c.card, bins: againstPci },
  },
  crosses: { both: ['system', 'card'] },
});
