import type { Design } from '../../../cosim/build/design';
import type { Dut } from '../../../cosim/dut';
import type { Signal } from '../../../cosim/signal';
import type { Test } from '../../../uvm/test-root';
import type { PciBus } from '../bus';
import type { PciCommand, PciSpace } from '../commands';
import type { PciAssignedBar } from '../enumerate';
import type { PciInitiator } from '../initiator';
import type { PciRequest } from '../types';
import type { PciTargetControls, PciTargetFeatures } from './target-device';

/** What a device's initiator can do. An item that needs what is missing is not applicable. */
export interface PciInitiatorFeatures {
  readonly commands: readonly PciCommand[];
  /** The spaces in which it can move four words in one transaction. */
  readonly bursts?: readonly PciSpace[];
  readonly dualAddress?: boolean;
  readonly lock?: boolean;
}

export interface PciFeatures {
  readonly initiator?: PciInitiatorFeatures;
  readonly target?: PciTargetFeatures;
}

/** An access for the device to make, with all bytes enabled. */
export type PciTransfer = Pick<
  PciRequest,
  'command' | 'address' | 'addressHigh' | 'data' | 'length' | 'lock'
>;

/** What a device's own set-up may use. */
export interface PciDeviceSetUp {
  readonly bus: PciBus;
  readonly host: PciInitiator;
  /** The device's BARs, as the suite has placed them. */
  readonly bars: readonly PciAssignedBar[];
}

/** The means by which the suite works a device in a running simulation. */
export interface PciDeviceControls extends PciTargetControls {
  /** Asserts RST#, releases it, and waits until the device is ready. */
  reset(): Promise<void>;
  /** For a device whose header is not reached by configuration cycles, such as a host bridge. */
  readonly header?: {
    read(offset: number): Promise<number>;
    write(offset: number, value: number): Promise<void>;
  };
  /** Does what the device's driver would, once its header is configured. */
  setUp?(system: PciDeviceSetUp): Promise<void>;
  /**
   * Has the device's initiator make an access, and gives the words that a read delivered behind the device.
   * It must return after an abort too, and may return before a posted write is on the bus.
   */
  initiate?(transfer: PciTransfer): Promise<readonly number[]>;
}

/** One build of a device in a harness. docs/compliance.md gives the ports that the harness needs. */
export interface PciDevice<Ports = unknown> extends Design {
  readonly name: string;
  readonly features: PciFeatures;
  /** Picks the PCI clock from the harness's ports. */
  clock(dut: Ports): Signal;
  /** Starts the clocks and makes the agents of the device's other side. */
  attach(test: Test<Ports>, bus: PciBus): PciDeviceControls;
}

/** Describes a device for the compliance suite, with its harness's ports typed. */
export function definePciDevice<Top extends Extract<keyof TsuvmDesigns, string>>(
  device: PciDevice<Dut<Top>> & { top: Top },
): PciDevice {
  return device;
}
