import { or1200LockStep, pciBridge } from './against-bare-loop';
import { edgeInproc, edgeZeromq, uvmWishbone } from './against-cocotb';

export const WORKLOADS = [uvmWishbone, edgeInproc, edgeZeromq, or1200LockStep, pciBridge];
