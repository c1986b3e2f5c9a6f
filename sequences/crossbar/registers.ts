import { type FieldDefinition, registerBlock, type RegisterDefinition } from 'tsuvm';
import { indices, REGISTER_COUNT } from './parameters';

const fields: Record<string, FieldDefinition> = Object.fromEntries(
  indices(8).map((master) => [`master${master}`, { bits: [2 * master + 1, 2 * master], access: 'RW' }]),
);

const registers: Record<string, RegisterDefinition> = Object.fromEntries(
  indices(REGISTER_COUNT).map((slave) => [`CFG${slave}`, { offset: 4 * slave, fields }]),
);

/** The same in every build: CFGs holds each master's priority at slave s. */
export const priorityRegisters = registerBlock('crossbarRegisters', registers);
