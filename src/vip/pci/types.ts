import type { PciCommand } from './commands';

/** How soon DEVSEL# follows the address: one, two, three or four clocks. */
export type PciDecode = 'fast' | 'medium' | 'slow' | 'subtractive';

export type PciTermination =
  | 'completed'
  | 'retry'
  | 'disconnect-with-data'
  | 'disconnect-without-data'
  | 'target-abort'
  | 'master-abort'
  | 'reset';

/** A data phase that moved a word. */
export interface PciDataPhase {
  /** The address of the word, with bits 1:0 clear. */
  readonly address: number;
  readonly data: number;
  /** Active high: bit n is set when byte n takes part. */
  readonly byteEnables: number;
  readonly time: number;
  /** Clocks since the (last) address phase. */
  readonly clock: number;
  /** Clocks of this phase before IRDY#. */
  readonly initiatorWaits: number;
  /** Clocks of this phase before TRDY#. In the first phase they include decoding and turnaround. */
  readonly targetWaits: number;
  /** PAR was wrong for this word. Known one clock after the phase. */
  badParity: boolean;
  /** PERR# was asserted for this word. Known two clocks after the phase. */
  perr: boolean;
}

/** What the monitor saw from one address phase to the end of the last data phase. Each retry is its own. */
export interface PciTransaction {
  /** Counts the bus's transactions from 1. */
  readonly id: number;
  /** The slot that drove FRAME#. */
  readonly initiator: number;
  /** The slot that drove DEVSEL#, if any did. */
  target: number | undefined;
  /** Of a dual address cycle, the command of its second phase. */
  command: PciCommand;
  /** AD in the address phase, bits 1:0 included. */
  readonly address: number;
  /** The upper half of a dual address cycle. */
  addressHigh: number | undefined;
  /** The byte enables of the first data phase, active high, whether or not it moved data. */
  byteEnables: number;
  /** The first data phase that ended without moving a word, with the data that a write offered in it. */
  refused: { readonly byteEnables: number; readonly data: number | undefined } | undefined;
  /** The words that moved. A special cycle has its message here. */
  readonly phases: PciDataPhase[];
  termination: PciTermination;
  decode: PciDecode | undefined;
  /** The initiator held LOCK# for this transaction. */
  locked: boolean;
  /** No idle clock came before the address phase. */
  readonly backToBack: boolean;
  /** The initiator had lost GNT# when it ended the transaction. */
  grantLost: boolean;
  badAddressParity: boolean;
  /** SERR# was asserted between the second clock after the address and the second after the end. */
  serr: boolean;
  readonly startTime: number;
  endTime: number;
  /** Clocks from the (last) address phase to the end. */
  clocks: number;
}

/** A clock on which SERR# was asserted, or on which an interrupt line or RST# changed. */
export type PciSignalEvent =
  | { readonly kind: 'serr'; readonly time: number; readonly slot: number | undefined }
  /** `asserted` has INTA# in bit 0 to INTD# in bit 3, active high. */
  | { readonly kind: 'interrupt'; readonly time: number; readonly asserted: number }
  | { readonly kind: 'reset'; readonly time: number; readonly asserted: boolean };

/** How an initiator meets retries, disconnects and the loss of GNT#. */
export interface PciInitiatorPolicy {
  /** Retries in a row after which to give up, 0 to 65534. Default: never give up. */
  readonly retryLimit?: number;
  /** Clocks to wait after a retry or disconnect, beyond the two that PCI demands, 0 to 255. Default 0. */
  readonly retryInterval?: number;
  /** Whether to go on with the remaining words after a disconnect or a time-out. Default true. */
  readonly resume?: boolean;
  /** Clocks after which a burst yields once GNT# is gone, 0 to 255. Default: it never yields. */
  readonly latencyTimer?: number;
  /** Words in a cache line. Memory Write and Invalidate yields only between lines. Default 4. */
  readonly cacheLine?: number;
}

/** What an initiator is asked to do: plain data. It takes as many bus transactions as it needs. */
export interface PciRequest extends PciInitiatorPolicy {
  readonly command: PciCommand;
  /** Driven as given, bits 1:0 included. */
  readonly address: number;
  /** When present, even as zero, the request uses a dual address cycle. */
  readonly addressHigh?: number;
  /** The words of a write. */
  readonly data?: readonly number[];
  /** The number of words of a read. Default 1. */
  readonly length?: number;
  /** Active high: one value for every word, or one for each. Default 0xf. */
  readonly byteEnables?: number | readonly number[];
  /** Clocks before IRDY#, 0 to 15 (more than 7 breaks MP23): one value for every word, or one for each. */
  readonly waits?: number | readonly number[];
  /** Clocks to wait before asking for the bus. */
  readonly idle?: number;
  /** Start with no idle clock if the request before was a write and GNT# is still there. */
  readonly backToBack?: boolean;
  /** Use LOCK#: `hold` keeps it after this request, `release` lets it go. */
  readonly lock?: 'hold' | 'release';
  /** Drive wrong parity for the address, or for the written word with this index. */
  readonly badParity?: 'address' | number;
}

export type PciStatus = 'ok' | 'master-abort' | 'target-abort' | 'retry-limit' | 'disconnected' | 'reset';

export interface PciResult {
  readonly status: PciStatus;
  /** The words that moved, read or written: all of them when the status is `ok`. */
  readonly data: readonly number[];
  /** The bus transactions it took. */
  readonly attempts: number;
}

/** How a target answers one transaction: plain data. The empty plan takes every word without waiting. */
export interface PciTargetPlan {
  /** Default: the target's own speed. With `none` it lets the initiator abort. */
  readonly decode?: PciDecode | 'none';
  /** Clocks added before the first TRDY# or STOP#, 0 to 31. With 12 or fewer, TP26 always holds. */
  readonly initialWaits?: number;
  /**
   * Clocks before TRDY# or STOP# in the second and later phases, 0 to 15 (more than 7 breaks the latency
   * limit): one value for all, or up to eight. The list is padded with zeros to eight, and then repeats.
   */
  readonly waits?: number | readonly number[];
  /** `retry` is `disconnect-without-data` at phase 0. */
  readonly termination?: 'retry' | 'disconnect-with-data' | 'disconnect-without-data' | 'target-abort';
  /** The index of the data phase that terminates, 0 to 255. Default 0. */
  readonly terminateAt?: number;
  /** Wrong PAR for a read word, PERR# for a written word that was sound, or SERR#. */
  readonly fault?: 'bad-parity' | 'perr' | 'serr';
  /** The index of the data phase with the fault, 0 to 255. Default 0. */
  readonly faultAt?: number;
}

export interface PciBar {
  readonly space: 'memory' | 'io';
  /** Bytes: a power of two, at least 16 for memory and 4 for I/O. */
  readonly size: number;
  /** The address after reset. If any BAR has one, the target starts enabled and needs no enumeration. */
  readonly base?: number;
  /** Makes this a 64-bit BAR, which takes two registers, and gives its upper half after reset. */
  readonly baseHigh?: number;
  readonly prefetchable?: boolean;
}

export interface PciArbiterSettings {
  /** With `fixed`, the lowest slot wins. Default `rotating`. */
  readonly scheme?: 'fixed' | 'rotating';
  /** Who has GNT# when nobody asks: a slot, the last owner, or (the default) nobody. */
  readonly park?: number | 'last' | 'none';
  /** Clocks added between REQ# and GNT#, 0 to 15. */
  readonly grantDelay?: number;
  /**
   * When GNT# is taken away. `on-demand` (the default): when another slot asks and the owner has started.
   * `after-frame`: once FRAME# is seen. `one-clock` and `two-clocks`: after that many clocks of idle bus.
   */
  readonly removal?: 'on-demand' | 'after-frame' | 'one-clock' | 'two-clocks';
  /** Slots that get no GNT#. */
  readonly deny?: readonly number[];
}

/** What the checker cannot learn from the pins about the device in a slot. It may change during a test. */
export interface PciDeviceFacts {
  /** For messages and the log. */
  name?: string;
  /** It decodes 64-bit addresses, so it may claim a dual address cycle (TP4). */
  dualAddress?: boolean;
  /** It may claim Type 1 configuration cycles (MP10, TP15). */
  type1?: boolean;
  /** Its parity error response is on, so it must assert PERR# for each bad word that it takes (MP31). */
  parityResponse?: boolean;
  /** It may run other transactions before it repeats a retried one (MP19). */
  interleavesRetries?: boolean;
  /** Its resources. A burst that starts in one must stay in it (TP21). */
  regions?: readonly { readonly space: 'memory' | 'io'; readonly base: number; readonly size: number }[];
}

/** The pins at one rising edge. Signals are true when asserted; an owner is the driving slot, or -1. */
export interface PciClock {
  readonly time: number;
  /** As a signed 32-bit number. */
  readonly ad: number;
  readonly cbe: number;
  readonly par: number;
  readonly frame: boolean;
  readonly irdy: boolean;
  readonly trdy: boolean;
  readonly stop: boolean;
  readonly devsel: boolean;
  readonly perr: boolean;
  readonly serr: boolean;
  readonly lock: boolean;
  readonly reset: boolean;
  readonly idle: boolean;
  /** A bit for each slot, or for each of INTA# to INTD#. */
  readonly requests: number;
  readonly grants: number;
  readonly interrupts: number;
  readonly adOwner: number;
  readonly cbeOwner: number;
  readonly parOwner: number;
  readonly perrOwner: number;
  readonly lockOwner: number;
}
