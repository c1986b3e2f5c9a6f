import { join } from 'node:path';
import { readPciLoadScenario } from 'tsuvm/pci-load';

export const FIXTURE = join(__dirname, 'fixtures/format-1.yaml');
export const example = readPciLoadScenario(join(__dirname, '../../examples/pci-load/four-masters.yaml'));

/** Masters are given by their `period` in clocks. By default each writes 100 words once, at clock 0. */
export function scenarioOf(masters, { bus: given, ...rest } = {}) {
  const bus = { mhz: 33, bits: 32, arbitration: 'fixed', grant: 'instant', ...given };
  const complete = ({ period = 1e6, buffer = 400, ...own }, index) => ({
    name: `m${index}`,
    direction: 'write',
    priority: 0,
    buffer,
    rate: (buffer * 33e6) / period,
    waits: 0,
    randomWaits: false,
    latencyTimer: 1000,
    start: 0,
    ...own,
  });
  return {
    ...example,
    clocks: 1000,
    slot: 100,
    loads: [1],
    seeds: 1,
    bus,
    masters: masters.map(complete),
    ...rest,
  };
}
