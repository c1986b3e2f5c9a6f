export { Random } from './random/random';
export type { Drawn } from './random/constraints/compound-fields';
export { rand } from './random/constraints/rand';
export { bins, type CoverValue } from './coverage/bins';
export type { CoverInstance, Hole } from './coverage/cover-instance';
export { type Covergroup, covergroup, type CovergroupOptions } from './coverage/covergroup';
