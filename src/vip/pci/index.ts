export { PciBus } from './bus';
export { pciPattern } from './bytes';
export { isPciWrite, PCI_COMMANDS, type PciCommand, pciCommandCode, pciSpace } from './commands';
export { PciBit, PciRegister } from './config-space';
export { pciCovergroup } from './coverage';
export { enumeratePci } from './enumerate';
export type { PciConfigAccess, PciFoundDevice } from './enumerate';
export { pciConfigAddress, PciInitiator } from './initiator';
export type { PciCompletion } from './initiator-driver';
export type { PciRule } from './monitor/rules';
export { pciPins, pciSources } from './pins';
export { randomPciPlans } from './random-plans';
export { PciTarget } from './target';
export type { PciPlanSource } from './target-driver';
export type {
  PciArbiterSettings,
  PciBar,
  PciClock,
  PciDataPhase,
  PciRequest,
  PciResult,
  PciSignalEvent,
  PciStatus,
  PciTargetPlan,
  PciTermination,
  PciTransaction,
} from './types';
export { definePciDevice } from './compliance/device';
export { pciComplianceCommand } from './compliance/command';
export type { PciDeviceControls, PciDeviceSetUp, PciTransfer } from './compliance/device';
export type { PciTargetResponse } from './compliance/target-device';
