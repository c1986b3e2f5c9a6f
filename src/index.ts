export { Random } from './random/random';
