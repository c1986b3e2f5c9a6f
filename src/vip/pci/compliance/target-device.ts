import type { PciCommand } from '../commands';
import type { PciRequest } from '../types';

/**
 * An answer that a target can be brought to give to a two-word access.
 *
 * - `late`: seven wait states or more before the first word.
 * - `disconnect`, `late-disconnect`: STOP# with the first word, at once or after seven wait states.
 * - `second-word-disconnect`: STOP# with the second word.
 * - `retry`, `abort`: a retry; a target abort.
 */
export type PciTargetResponse =
  'late' | 'disconnect' | 'late-disconnect' | 'second-word-disconnect' | 'retry' | 'abort';

/** What a device's target can do. An item that needs what is missing is not applicable. */
export interface PciTargetFeatures {
  /** The index of a memory BAR, and of an I/O BAR, whose first 64 bytes and last word behave as RAM. */
  readonly memoryBar?: number;
  readonly ioBar?: number;
  /** It has a SERR# pin. */
  readonly serr?: boolean;
  /** It can raise INTA#. Needs the control `interrupt`. */
  readonly interrupt?: boolean;
  /** It takes the messages of special cycles. Needs the control `lastMessage`. */
  readonly specialCycles?: boolean;
  /** It decodes an address that comes straight after another target's transaction. */
  readonly fastBackToBack?: boolean;
  /** It honours LOCK#. */
  readonly lock?: boolean;
  /** A Type 1 configuration address that it claims, of a word that behaves as RAM. */
  readonly type1Address?: number;
  /** It has an expansion ROM. */
  readonly rom?: boolean;
  /** The functions that a multi-function device implements. */
  readonly functions?: readonly number[];
  /** It decodes addresses that no BAR holds, as a VGA controller does. */
  readonly fixedAddresses?: boolean;
  /** The vendor ID that the PCI-SIG allocated to its maker. */
  readonly allocatedVendorId?: number;
  /** For each answer, the commands to which the control `provoke` can bring it about. */
  readonly responses?: Readonly<Partial<Record<PciTargetResponse, readonly PciCommand[]>>>;
}

/** How the target scenarios reach behind a device's target. */
export interface PciTargetControls {
  /** Asserts or withdraws the cause of an interrupt. */
  interrupt?(asserted: boolean): Promise<void> | void;
  /** The message of the last special cycle that it took. */
  lastMessage?(): Promise<number>;
  /** Arranges for the request, which the host sends next, to get this answer. Retries may come before any other. */
  provoke?(response: PciTargetResponse, request: PciRequest): Promise<void> | void;
  /** Undoes what is left of `provoke`. It is called once the answer has come. */
  relent?(): Promise<void> | void;
}
