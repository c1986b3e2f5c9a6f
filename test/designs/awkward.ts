import { join } from 'node:path';
import { simulator } from '../support/simulate';
import bench from './fixtures/project/tb/awkward/bench';

export const fixtures = join(__dirname, 'fixtures/project/tb/awkward');
export const { tests, ...design } = bench;
export const awkward = simulator(design, fixtures);
export const check = (name, body) => it(name, () => awkward.passes(body));
