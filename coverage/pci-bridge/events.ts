import { bins, covergroup } from 'tsuvm';
import { HotSwap, Interrupt, Offset, Status } from '../../sequences/pci-bridge/register-offsets';
import { flag } from './common';

const WRITE_FAILURES = [
  'master-abort',
  'target-abort',
  'wishbone-error',
  'retry-limit',
  'no-response',
] as const;
export type WriteFailure = (typeof WRITE_FAILURES)[number];

export const errors = covergroup<{ failure: WriteFailure; log: string; interrupt: boolean }>('errors', {
  points: {
    failure: { value: (s) => s.failure, bins: WRITE_FAILURES },
    log: { value: (s) => s.log, bins: ['disabled', 'ready', 'occupied'] },
    interrupt: flag((s) => s.interrupt, 'masked', 'enabled'),
  },
  crosses: { reporting: ['failure', 'log', 'interrupt'] },
});

export const parity = covergroup<{ event: string; response: boolean; serrEnabled: boolean }>('parity', {
  points: {
    event: {
      value: (s) => s.event,
      bins: ['address', 'written-to-bridge', 'read-by-bridge', 'reported-to-bridge'],
    },
    response: flag((s) => s.response, 'off', 'on'),
    serr: flag((s) => s.serrEnabled, 'off', 'on'),
  },
  crosses: { reporting: ['event', 'response', 'serr'] },
});

interface RegisterAccess {
  readonly access: { bus: string; write: boolean; offset: number; enables: number };
  readonly owner: boolean;
}

export const registerAccesses = covergroup<RegisterAccess>('registerAccesses', {
  points: {
    kind: flag((s) => s.access.write, 'read', 'write'),
    bus: { value: (s) => s.access.bus, bins: ['wishbone', 'pci'] },
    side: flag((s) => s.owner, 'other', 'owner'),
    region: {
      value: (s) => s.access.offset,
      bins: {
        header: bins.range(0, 0xfc),
        device: bins.range(0x100, 0x1fc),
        beyond: bins.range(0x200, 0xffc),
      },
    },
    enables: { value: (s) => s.access.enables, width: 4, when: (s) => s.owner && s.access.write },
  },
  crosses: { everyWay: ['bus', 'side', 'kind', 'region'], lanes: ['bus', 'enables'] },
});

/** A point for each bit, hit when a checked read found it clear and when one found it set. */
function bitPoints(prefix: string, offset: number, bits: Readonly<Record<string, number>>) {
  return Object.fromEntries(
    Object.entries(bits).map(([name, bit]) => [
      `${prefix}_${name}`,
      {
        ...flag((s: { value: number }) => (s.value & bit) !== 0, 'clear', 'set'),
        when: (s: { offset: number; lanes: number }) => s.offset === offset && (s.lanes & bit) !== 0,
      },
    ]),
  );
}

export const registerValues = covergroup<{ offset: number; lanes: number; value: number }>('registerValues', {
  points: {
    ...bitPoints('status', Offset.command, Status),
    ...bitPoints('interrupt', Offset.interruptStatus, Interrupt),
    ...bitPoints('hotSwap', Offset.hotSwap, HotSwap),
  },
});

/** `spare` is the clocks for which a level of the handle switch outlasted the debounce period. */
export const handle = covergroup<{ spare: number }>('handle', {
  points: {
    held: {
      value: (s) => s.spare,
      bins: {
        bounce: bins.range(-(2 ** 17), -2),
        justShort: -1,
        justLongEnough: 0,
        long: bins.range(1, 2 ** 30),
      },
    },
  },
});
