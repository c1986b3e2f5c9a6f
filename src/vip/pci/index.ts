export { isPciWrite, PCI_COMMANDS, pciCommandCode, pciSpace } from './commands';
export type { PciCommand, PciSpace } from './commands';
export type * from './types';
