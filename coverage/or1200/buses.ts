import { wishboneCovergroup } from 'tsuvm/wishbone';

/** The core makes single accesses, and wrapping bursts to refill a line. */
export const instructionBus = wishboneCovergroup('instruction_bus', {
  directions: ['read'],
  kinds: ['single', 'wrap4'],
  selects: [0b1111],
});

export const dataBus = wishboneCovergroup('data_bus', { kinds: ['single', 'wrap4'] });
