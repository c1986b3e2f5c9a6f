import type { RegisterAccess, RegisterBus } from 'tsuvm';
import { isPciWrite, type PciBus, type PciInitiator, pciSpace } from 'tsuvm/pci';
import { type WishboneMaster, wishboneRegisterBus } from 'tsuvm/wishbone';
import { BRIDGE_SLOT, type BridgeParameters, PAGE_BYTES } from '../../sequences/pci-bridge/parameters';
import { writtenOffset } from '../../sequences/pci-bridge/register-offsets';
import { pciRegisterRequest } from '../../sequences/pci-bridge/register-traffic';

// Addresses on both buses are offsets in the register space. The mirror follows only the owning side's monitor:
// a read from the other side may race with a write, which the scoreboard alone can judge.

export function registersFromWishbone(
  master: WishboneMaster,
  { HOST, WB_CONFIG_BASE }: BridgeParameters,
): RegisterBus {
  const bus = wishboneRegisterBus(master);
  const access: RegisterBus = {
    read: (offset, enables) => bus.read(WB_CONFIG_BASE + offset, enables),
    write: (offset, data, enables) => bus.write(WB_CONFIG_BASE + offset, data, enables),
  };
  if (!HOST) return { ...access, ignoresWrites: true };
  return {
    ...access,
    observe: (listener) => bus.observe?.((seen) => follow(listener, seen, WB_CONFIG_BASE)),
  };
}

/** `bar0` gives the present address of the register window. */
export function registersFromPci(
  host: PciInitiator,
  bus: PciBus,
  parameters: BridgeParameters,
  bar0: () => number,
): RegisterBus {
  const perform = async (offset: number, write: boolean, data: number, enables: number): Promise<number> => {
    const result = await host.request(pciRegisterRequest({ offset, write, data, enables }, bar0()));
    host.expectEqual(result.status, 'ok', `the end of an access to register offset 0x${offset.toString(16)}`);
    return result.data[0];
  };
  const access = {
    read: (offset: number, enables: number) => perform(offset, false, 0, enables),
    write: async (offset: number, data: number, enables: number) =>
      void (await perform(offset, true, data, enables)),
  };
  if (parameters.HOST) return { ...access, ignoresWrites: true };
  return {
    ...access,
    observe: (listener) =>
      bus.transfers.connect(({ target, command, address, phases: [{ data, byteEnables }] }) => {
        const space = pciSpace(command);
        if (target !== BRIDGE_SLOT || space === 'io') return;
        const base = space === 'config' ? address - (address % 256) : bar0();
        follow(listener, { address, write: isPciWrite(command), data, byteEnables }, base);
      }),
  };
}

function follow(listener: (access: RegisterAccess) => void, access: RegisterAccess, base: number): void {
  const offset = access.address - base;
  if (offset >= 0 && offset < PAGE_BYTES)
    listener({ ...access, address: access.write ? writtenOffset(offset) : offset });
}
