import { type Drawn, rand } from 'tsuvm';
import { pciConfigAddress, type PciRequest } from 'tsuvm/pci';
import type { WishboneAccess } from 'tsuvm/wishbone';
import { BRIDGE_SLOT, type BridgeParameters } from './parameters';
import { ERROR_LOG, Offset, SOFTWARE_RESET } from './register-offsets';

const { inbound, outbound } = ERROR_LOG;

/** What an interrupt handler looks at. */
const STATUS_REGISTERS = [
  Offset.command,
  Offset.interruptStatus,
  ...Object.values(outbound),
  ...Object.values(inbound),
];

/** What the owner may write under traffic, with the lanes and bits that leave the setup alone. */
const HARMLESS_WRITES = [
  { offset: Offset.command, lanes: 0b1100, bits: -1 },
  { offset: Offset.interruptStatus, lanes: 0xf, bits: -1 },
  { offset: Offset.interruptControl, lanes: 0xf, bits: ~SOFTWARE_RESET },
  { offset: outbound.control, lanes: 0xf, bits: -1 },
  { offset: inbound.control, lanes: 0xf, bits: -1 },
  { offset: Offset.hotSwap, lanes: 0xf, bits: -1 },
  { offset: 0x3c, lanes: 0xf, bits: -1 },
];

/** A register access in the middle of traffic, where it races with errors and with the other side's reads. */
export const registerVisit = rand.item({
  action: rand.enum({ 'read-status': 10, 'read-any': 3, write: 6, 'write-any': 1 }),
  choice: rand.bits(10),
  data: rand.bits(32),
  enables: rand.bits(4).dist([0xf, ':=', 30], [[0, 14], ':=', 1]),
});
export type RegisterVisit = Drawn<typeof registerVisit>;

export interface RegisterOperation {
  readonly offset: number;
  readonly write: boolean;
  readonly data: number;
  readonly enables: number;
}

export function registerOperation(
  { action, choice, data, enables }: RegisterVisit,
  owner: boolean,
): RegisterOperation {
  // One in four goes anywhere in the 4 KB; the others stay among the registers.
  const any = 4 * (data % 4 === 0 ? choice : choice % 128);
  if (action === 'read-status') return { offset: STATUS_REGISTERS[choice % 8], write: false, data, enables };
  // These two start PCI cycles, which are items of their own: after a reset they would be retried for ever.
  const generates = owner && (any === Offset.configData || any === Offset.interruptAcknowledge);
  if (action === 'read-any')
    return { offset: generates ? Offset.configAddress : any, write: false, data, enables };
  if (action === 'write-any') return { offset: owner ? any | 0x200 : any, write: true, data, enables };
  const { offset, lanes, bits } = HARMLESS_WRITES[choice % HARMLESS_WRITES.length];
  return { offset, write: true, data: (data & bits) >>> 0, enables: enables & lanes };
}

export function registerRead(offset: number): RegisterOperation {
  return { offset, write: false, data: 0, enables: 0xf };
}

export function registerWrite(offset: number, data: number, enables = 0xf): RegisterOperation {
  return { offset, write: true, data, enables };
}

/** Reads what the traffic has left in the status registers, clears it, and reads again. */
export const INSPECTION: readonly RegisterOperation[] = [
  ...STATUS_REGISTERS.map(registerRead),
  registerWrite(Offset.command, 0xffff_0000, 0b1100),
  registerWrite(Offset.interruptStatus, 0x1f),
  ...[outbound, inbound].map(({ control }) => registerWrite(control, 0x100, 0b0010)),
  ...STATUS_REGISTERS.map(registerRead),
];

export function wishboneRegisterItem(
  { offset, write, data, enables }: RegisterOperation,
  parameters: BridgeParameters,
): WishboneAccess {
  return { address: parameters.WB_CONFIG_BASE + offset, write, data, select: enables };
}

/** The header by a configuration cycle, which always works, and the rest through BAR0. */
export function pciRegisterRequest(
  { offset, write, data, enables }: RegisterOperation,
  bar0: number,
): PciRequest {
  const space = offset < 256 ? 'config' : 'memory';
  return {
    command: `${space}-${write ? 'write' : 'read'}`,
    address: space === 'config' ? pciConfigAddress(BRIDGE_SLOT, offset) : bar0 + offset,
    byteEnables: enables,
    data: write ? [data] : undefined,
  };
}
