import { pciCommandCode } from './commands';
import { inRange, oneOf, word32 } from './limits';
import type { PciInitiatorPolicy, PciRequest, PciStatus } from './types';

// The layout of a row's control word, as pci_initiator.sv reads it.
const [ADDRESS_ROW, WORD_ROW, HIGH_ADDRESS_ROW, RETRY_ROW] = [0, 1, 2, 3];
const [DUAL, RESUME, BACK_TO_BACK, BAD_ADDRESS_PARITY, HAS_TIMER] = [
  1 << 6,
  1 << 7,
  1 << 8,
  1 << 11,
  1 << 12,
];
const LOCKS = [undefined, 'hold', 'release'] as const;
const LOCK_BITS = [0, 1 << 9, 3 << 9];
const [LAST, BAD_PARITY, LINE_END] = [1 << 10, 1 << 11, 1 << 12];
const UNLIMITED = 0xffff;

const MAX_WORDS = 1 << 20;

/** Indexed by the low three bits of the status word. */
export const STATUSES: readonly PciStatus[] = [
  'ok',
  'master-abort',
  'target-abort',
  'retry-limit',
  'disconnected',
  'reset',
];

export interface InitiatorRow {
  readonly control: number;
  readonly data: number;
}

export interface PackedRequest {
  /** Rows that lead up to the address, ending with its own. */
  readonly head: InitiatorRow[];
  readonly words: InitiatorRow[];
}

function wordCount(request: PciRequest, write: boolean): number {
  const { command, data, length } = request;
  if (!write) {
    if (data !== undefined) throw new RangeError(`a ${command} takes a length, not data`);
    return inRange('length', length ?? 1, 1, MAX_WORDS);
  }
  if (data === undefined) throw new RangeError(`a ${command} needs data`);
  if (length !== undefined && length !== data.length) {
    throw new RangeError(`length is ${length}, but data has ${data.length} words`);
  }
  return inRange(
    `the number of words of a ${command}`,
    data.length,
    1,
    command === 'special-cycle' ? 1 : MAX_WORDS,
  );
}

function perWord(name: string, values: number | readonly number[], index: number, count: number): number {
  if (typeof values === 'number') return inRange(name, values, 0, 15);
  if (values.length !== count) throw new RangeError(`${name} has ${values.length} values for ${count} words`);
  return inRange(name, values[index], 0, 15);
}

function addressControl(request: PciRequest, policy: PciInitiatorPolicy, code: number): number {
  const timer = request.latencyTimer ?? policy.latencyTimer;
  return (
    ADDRESS_ROW |
    (code << 2) |
    (request.addressHigh === undefined ? 0 : DUAL) |
    ((request.resume ?? policy.resume ?? true) ? RESUME : 0) |
    (request.backToBack ? BACK_TO_BACK : 0) |
    LOCK_BITS[oneOf('lock', request.lock, LOCKS)] |
    (request.badParity === 'address' ? BAD_ADDRESS_PARITY : 0) |
    (timer === undefined ? 0 : HAS_TIMER | (inRange('latencyTimer', timer, 0, 255) << 13))
  );
}

/** Packs requests into rows. It remembers the retry settings, so that a row for them is rarely needed. */
export class InitiatorRows {
  private retrySettings = UNLIMITED;

  constructor(private readonly policy: PciInitiatorPolicy) {}

  /** Checks the whole request before it changes anything. */
  pack(request: PciRequest): PackedRequest {
    const { policy } = this;
    const { command, address, addressHigh, data, badParity, byteEnables = 0xf, waits = 0 } = request;
    if (command === 'dual-address') throw new RangeError('for a dual address cycle, give addressHigh');
    const code = pciCommandCode(command);
    const count = wordCount(request, (code & 1) === 1);
    if (badParity !== undefined && badParity !== 'address') {
      if (data === undefined) throw new RangeError(`the target drives the data parity of a ${command}`);
      inRange('badParity', badParity, 0, count - 1);
    }
    const line = inRange('cacheLine', request.cacheLine ?? policy.cacheLine ?? 4, 1, 255);
    const wordsPerLine = command === 'memory-write-invalidate' ? line : 1;
    const words: InitiatorRow[] = [];
    for (let index = 0; index < count; index++) {
      const control =
        WORD_ROW |
        (perWord('byteEnables', byteEnables, index, count) << 2) |
        (perWord('waits', waits, index, count) << 6) |
        (index === count - 1 ? LAST : 0) |
        (index === badParity ? BAD_PARITY : 0) |
        (((address >>> 2) + index + 1) % wordsPerLine === 0 ? LINE_END : 0);
      words.push({ control, data: data === undefined ? 0 : word32('a word of data', data[index]) });
    }

    const head = [{ control: addressControl(request, policy, code), data: word32('address', address) }];
    if (addressHigh !== undefined)
      head.unshift({ control: HIGH_ADDRESS_ROW, data: word32('addressHigh', addressHigh) });
    const limit = request.retryLimit ?? policy.retryLimit;
    const interval = inRange('retryInterval', request.retryInterval ?? policy.retryInterval ?? 0, 0, 255);
    const settings =
      (interval << 16) | (limit === undefined ? UNLIMITED : inRange('retryLimit', limit, 0, UNLIMITED - 1));
    if (settings !== this.retrySettings) head.unshift({ control: RETRY_ROW, data: settings });
    this.retrySettings = settings;
    return { head, words };
  }
}
