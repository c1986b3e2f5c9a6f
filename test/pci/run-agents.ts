import { join } from 'node:path';
import bench from '../../tb/pci-agents/bench';
import { root, simulator } from '../support/simulate';

const agents = simulator(bench, join(root, 'tb/pci-agents'));

/** Runs a test, or a test's function, on the harness of the agents' own bench. */
export const runOnAgents = (test, options) => agents.run(test.run ?? test, options);
