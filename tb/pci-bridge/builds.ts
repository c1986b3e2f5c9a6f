import { pciSources } from 'tsuvm/pci';
import { wishboneSources } from 'tsuvm/wishbone';

/** Short limits, so that a run reaches them. At a power of two, the discard timer could count down unnoticed. */
const LIMITS = { WB_RETRY_LIMIT: 8, DISCARD_CLOCKS: 1000, WBS_TIMEOUT_CLOCKS: 128 };

/** The builds of the bridge that the bench and the compliance suite run on. */
export const variants = {
  host: { parameters: { HOST: 1, ...LIMITS } },
  guest: {
    parameters: {
      HOST: 0,
      ...LIMITS,
      HOT_SWAP: 1,
      DEBOUNCE_CLOCKS: 16,
      PCI_AM2: 0xffff_ff00,
      PCI_AM3: 0xffff_0000,
      PCI_AM4: 0xffff_0000,
      PCI_AM5: 0xffff_0000,
      PCI_IO: 0b000100,
    },
  },
  small: {
    parameters: {
      HOST: 1,
      ...LIMITS,
      CONFIG_IMAGE: 0,
      OE_ACTIVE_HIGH: 0,
      WBW_ADDR_LENGTH: 3,
      WBR_ADDR_LENGTH: 3,
      PCIW_ADDR_LENGTH: 3,
      PCIR_ADDR_LENGTH: 3,
    },
  },
};

/** Leaves out all that can be left out. The scoreboard does not follow these options, so it has a test of its own. */
export const lean = {
  parameters: {
    HOST: 0,
    CONFIG_IMAGE: 0,
    PCI_IMAGES: 0b001010,
    WB_IMAGES: 0b100010,
    PCI_DECODE_BITS: 12,
    WB_DECODE_BITS: 8,
    ADDRESS_TRANSLATION: 0,
    WB_RETRY_LIMIT: 2,
    WB_NO_RESPONSE_TIMER: 0,
    WB_SLAVE_RETRY: 0,
    PCI66: 1,
    SUBSYSTEM_VENDOR_ID: 0x5a17,
    SUBSYSTEM_ID: 0xc3e2,
    MIN_GNT: 0x0b,
    MAX_LAT: 0x94,
    WBS_TIMEOUT_CLOCKS: 512,
  },
};

export type Build = keyof typeof variants;

/** Paths are relative to this folder. */
export const design = {
  top: 'pci_bridge_harness',
  sources: [
    ...wishboneSources,
    ...pciSources,
    '../../hdl/pci_bridge/pci_bridge.f',
    '../../hdl/pci_bridge/harness/pci_bridge_harness.sv',
  ],
} as const;
