export { PciBus, type PciBusConfig } from './bus';
export { type PciPattern, pciPattern } from './bytes';
export {
  isPciWrite,
  PCI_COMMANDS,
  type PciCommand,
  pciCommandCode,
  type PciSpace,
  pciSpace,
} from './commands';
export { PciBit, type PciConfigSpaceOptions, PciRegister } from './config-space';
export { type PciCoverageOptions, pciCovergroup } from './coverage';
export { enumeratePci } from './enumerate';
export type { PciAssignedBar, PciConfigAccess, PciEnumerationOptions, PciFoundDevice } from './enumerate';
export { pciConfigAddress, PciInitiator, type PciInitiatorConfig } from './initiator';
export type { PciCompletion } from './initiator-driver';
export type { PciExpectedViolation } from './monitor/expectations';
export { formatPciTransaction } from './monitor/format';
export { PCI_RULES, type PciRule, type PciViolation } from './monitor/rules';
export { type PciBusPins, type PciInitiatorPins, pciPins, pciSources, type PciTargetPins } from './pins';
export { type PciRandomPlanOptions, randomPciPlans } from './random-plans';
export { PciTarget, type PciTargetConfig } from './target';
export type { PciPlanSource } from './target-driver';
export type * from './types';
export { definePciDevice } from './compliance/device';
export { pciComplianceCommand } from './compliance/command';
export type {
  PciDevice,
  PciDeviceControls,
  PciDeviceSetUp,
  PciFeatures,
  PciTransfer,
} from './compliance/device';
export type { PciTargetControls, PciTargetFeatures, PciTargetResponse } from './compliance/target-device';
