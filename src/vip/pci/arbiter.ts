import { inRange, oneOf } from './limits';
import type { PciArbiterSettings } from './types';

/** The settings word that pci_arbiter.sv reads. */
export function packArbiter(settings: PciArbiterSettings): number {
  const { scheme = 'rotating', park = 'none', grantDelay = 0, removal = 'on-demand', deny = [] } = settings;
  const parking =
    typeof park === 'number'
      ? 4 | (inRange('park', park, 0, 7) << 3)
      : oneOf('park', park, ['none', 'last']) << 1;
  return (
    oneOf('scheme', scheme, ['rotating', 'fixed']) |
    parking |
    (oneOf('removal', removal, ['on-demand', 'after-frame', 'one-clock', 'two-clocks']) << 6) |
    (inRange('grantDelay', grantDelay, 0, 15) << 8) |
    deny.reduce((bits, slot) => bits | (1 << (12 + inRange('a denied slot', slot, 0, 7))), 0)
  );
}
