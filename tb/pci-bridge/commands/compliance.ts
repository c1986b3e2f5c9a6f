import { pciComplianceCommand } from 'tsuvm/pci';

export default pciComplianceCommand({
  bridge: 'tb/pci-bridge/compliance.ts',
  agents: 'tb/pci-agents/compliance.ts',
});
