export type { PciLoadScenario } from './scenario';
export { readPciLoadScenario } from './scenario-file';
export { simulatePciLoad } from './trial';
