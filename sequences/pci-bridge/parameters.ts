/** The bridge's defaults, under the names of its SystemVerilog parameters. docs/pci-bridge.md explains each. */
export const DEFAULT_PARAMETERS = {
  HOST: 1,
  WBW_ADDR_LENGTH: 6,
  WBR_ADDR_LENGTH: 6,
  PCIW_ADDR_LENGTH: 6,
  PCIR_ADDR_LENGTH: 6,
  CONFIG_IMAGE: 1,
  PCI_AM0: 0,
  PCI_AM1: 0xfff0_0000,
  PCI_AM2: 0,
  PCI_AM3: 0,
  PCI_AM4: 0,
  PCI_AM5: 0,
  PCI_IO: 0,
  WB_CONFIG_BASE: 0xf000_0000,
  WB_RETRY_LIMIT: 255,
  DISCARD_CLOCKS: 32768,
  HOT_SWAP: 0,
  DEBOUNCE_CLOCKS: 65536,
};

/** The parameters that the bench can follow. The others must keep their defaults. */
export type BridgeParameters = Readonly<typeof DEFAULT_PARAMETERS>;

/** Outbound is Wishbone to PCI; inbound is PCI to Wishbone. */
export type Direction = 'outbound' | 'inbound';

/** The bridge's slot in the harness, and so its device number. */
export const BRIDGE_SLOT = 0;

export const PAGE_BYTES = 4096;

export function fifoCapacity(addressLength: number): number {
  return 2 ** addressLength - 1;
}

/** Whether PCI image 0 is the window onto the registers, and so not an ordinary image. */
export function hasPciRegisterWindow({ HOST, CONFIG_IMAGE }: BridgeParameters): boolean {
  return !HOST || CONFIG_IMAGE === 1;
}

/** The numbers of a direction's ordinary images, in order of priority. */
export function imageNumbers(parameters: BridgeParameters, direction: Direction): number[] {
  const all = [0, 1, 2, 3, 4, 5];
  return direction === 'inbound' && !hasPciRegisterWindow(parameters) ? all : all.slice(1);
}

export function resetMask(p: BridgeParameters, image: number): number {
  return [p.PCI_AM0, p.PCI_AM1, p.PCI_AM2, p.PCI_AM3, p.PCI_AM4, p.PCI_AM5][image];
}

export function resetsToIo({ PCI_IO }: BridgeParameters, image: number): boolean {
  return ((PCI_IO >> image) & 1) === 1;
}

/** The bits that exist in an inbound image's base, mask and translation. A GUEST's I/O image can be under 4 KB. */
export function inboundAddressBits(parameters: BridgeParameters, image: number): number {
  const small = !parameters.HOST && resetsToIo(parameters, image);
  return (0xffff_f000 | (small ? resetMask(parameters, image) & 0xf00 : 0)) >>> 0;
}
