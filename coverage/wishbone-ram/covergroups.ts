import { wishboneCovergroup } from 'tsuvm/wishbone';

/** The RAM never retries, and waits at most one clock. */
export const ramBus = wishboneCovergroup('ram_bus', { terminations: ['ack', 'err'], waits: [0, 1] });
