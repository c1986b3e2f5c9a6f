import { pciCovergroup } from 'tsuvm/pci';

export const busTraffic = pciCovergroup('pci_traffic', {
  features: [
    'backToBack',
    'locked',
    'dualAddress',
    'grantLost',
    'badAddressParity',
    'badDataParity',
    'perr',
    'serr',
  ],
});
