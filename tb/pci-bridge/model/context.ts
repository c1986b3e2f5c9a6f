import type { PciCommand } from 'tsuvm/pci';
import { laneMask } from 'tsuvm/wishbone';
import type { BridgeCoverage } from '../../../coverage/pci-bridge';
import type { BridgeParameters } from '../../../sequences/pci-bridge/parameters';
import type { Rules } from './rules';

/** What every part of the model is given. */
export interface ModelContext {
  readonly parameters: BridgeParameters;
  readonly rules: Rules;
  readonly cover: BridgeCoverage;
  /** Clock periods in picoseconds. */
  readonly pciPeriod: number;
  readonly wishbonePeriod: number;
  /**
   * The model counts no clocks. It only assumes that news crosses the bridge within this many picoseconds:
   * sooner than that both the old and the new behaviour are right, and later only the new.
   */
  readonly settle: number;
  /** Picoseconds without progress after which the bridge counts as stuck. */
  readonly patience: number;
}

/** One word's worth of work on the far bus. For Wishbone, `command` is the one that came from PCI. */
export interface Access {
  readonly command: PciCommand;
  readonly address: number;
  /** Active high. */
  readonly enables: number;
  readonly data?: number;
}

/** The longest that a register access from Wishbone may take, in units of `settle`. */
export const SETTLES_PER_ACCESS = 3;

export const CTI_INCREMENTING = 0b010;
export const CTI_END = 0b111;

export function wordAddress(address: number): number {
  return (address & ~3) >>> 0;
}

export function lowestLane(enables: number): number {
  return enables === 0 ? 0 : 31 - Math.clz32(enables & -enables);
}

/** The access with 0 in the bytes that it does not enable, whose value means nothing. */
export function enabledBytes({ command, address, enables, data }: Access): Access {
  return { command, address, enables, data: data === undefined ? data : (data & laneMask(enables)) >>> 0 };
}
