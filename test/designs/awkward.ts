import { join } from 'node:path';
import { simulator } from '../support/simulate';

export const fixtures = join(__dirname, 'fixtures');

export const design = {
  top: 'awkward',
  sources: ['awkward.sv'],
  parameters: { OFFSET: 100 },
  pullUps: ['sda_io'],
  interfaces: { bus: { parameters: { WIDTH: 12 } }, taps: { modport: 'source' } },
  internals: {
    half_clk: 'read',
    doubled: 'force',
    'g_lanes[*].lane.*': 'read',
    'g_lanes[1].lane.count_q': 'force',
    'g_lanes[1].lane.cells_q': 'write',
    'g_lanes[1].lane.cells_q[3]': 'write',
    'g_lanes[1].lane.grid': 'write',
  },
};

export const awkward = simulator(design, fixtures);
export const check = (name, body) => it(name, () => awkward.passes(body));
