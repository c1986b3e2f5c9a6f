export { Random } from './random/random';
export { bins, type CoverValue } from './coverage/bins';
export type { CoverInstance, Hole } from './coverage/cover-instance';
export { type Covergroup, covergroup, type CovergroupOptions } from './coverage/covergroup';
