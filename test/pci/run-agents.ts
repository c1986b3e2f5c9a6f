import { join } from 'node:path';
import { buildDesign } from '../../src/cosim/build/build';
import { runTest } from '../../src/uvm/run';
import bench from '../../tb/pci-agents/bench';

const root = join(__dirname, '../..');
let build;

/** Runs a test, or a test's function, on the harness of the agents' own bench. */
export async function runOnAgents(test, options = {}) {
  build ??= buildDesign(bench, { root, directory: join(root, 'tb/pci-agents') });
  return runTest(await build, typeof test === 'function' ? { run: test } : test, { seed: 1, ...options });
}
