import { bins, covergroup } from 'tsuvm';
import type { PciCommand } from 'tsuvm/pci';
import { type Directed, direction, flag, kind } from './common';

interface ImageAccess extends Directed {
  readonly image: { number: number; mask: number; translation: number | undefined; io: boolean };
  readonly write: boolean;
  readonly overlapping: boolean;
}

export const images = covergroup<ImageAccess>('images', {
  points: {
    direction,
    kind,
    image: { value: (s) => s.image.number, bins: bins.each(0, 5) },
    space: flag((s) => s.image.io, 'memory', 'io'),
    translated: flag((s) => s.image.translation !== undefined, 'plain', 'translated'),
    addressBits: { value: (s) => 32 - Math.clz32(~s.image.mask), bins: bins.each(8, 31) },
    overlapping: flag((s) => s.overlapping, 'alone', 'overlapping'),
  },
  crosses: {
    everyImage: {
      of: ['direction', 'image', 'space', 'translated', 'kind'],
      // Wishbone image 0 is the register window.
      ignore: ({ direction }, { image }) => direction === 'outbound' && image === 0,
    },
    everySize: {
      of: ['direction', 'addressBits'],
      // Only a GUEST's inbound I/O image can be under 4 KB.
      ignore: ({ direction }, { addressBits }) => direction === 'outbound' && Number(addressBits) < 12,
    },
    priority: ['direction', 'overlapping'],
  },
});

const MISS_CAUSES = [
  'wishbone-address',
  'pci-address',
  'other-space',
  'memory-disabled',
  'io-disabled',
  'own-transaction',
  'command',
  'dual-address',
  'config-type',
  'config-function',
  'config-idsel',
] as const;
export type MissCause = (typeof MISS_CAUSES)[number];

export const misses = covergroup<{ cause: MissCause | undefined }>('misses', {
  points: { cause: { value: (s) => s.cause, bins: MISS_CAUSES } },
});

interface Prefetch extends Directed {
  readonly command: PciCommand;
  readonly image: { prefetch: boolean; readLine: boolean };
  readonly cacheLine: number;
}

/** Tables 3.3 and 3.7 of the specification, with each kind of cache line size. */
export const prefetch = covergroup<Prefetch>('prefetch', {
  points: {
    prefetch: flag((s) => s.image.prefetch, 'off', 'on'),
    readLine: { ...flag((s) => s.image.readLine, 'off', 'on'), when: (s) => s.direction === 'outbound' },
    inboundCommand: {
      value: (s) => s.command,
      bins: ['memory-read', 'memory-read-line', 'memory-read-multiple'],
      when: (s) => s.direction === 'inbound',
    },
    cacheLine: {
      value: (s) => s.cacheLine,
      bins: { invalid: 0, least: 4, usual: bins.range(8, 60), overFifo: bins.range(64, 252) },
    },
  },
  crosses: {
    outbound: ['prefetch', 'readLine', 'cacheLine'],
    inbound: ['prefetch', 'inboundCommand', 'cacheLine'],
  },
});

export const configCycles = covergroup<{ type: number; device: number; write: boolean }>('configCycles', {
  points: {
    kind,
    type: { value: (s) => s.type, bins: [0, 1] },
    device: { value: (s) => s.device, bins: bins.each(0, 31), when: (s) => s.type === 0 },
  },
  crosses: { kindByType: ['kind', 'type'] },
});
