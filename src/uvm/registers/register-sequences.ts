// These only make accesses. The model's predictor checks every read against the mirror.
import { pathPattern } from '../path-pattern';
import type { Register } from './register';
import type { RegisterModel } from './register-model';

export interface RegisterSequenceOptions {
  /** Registers to leave alone, and `register.field`s to leave unchanged. `*` stands for any text. */
  readonly skip?: readonly string[];
}

interface Target {
  register: Register;
  /** The bits that a sequence may write as it likes. */
  free: number;
}

function targets(model: RegisterModel, { skip = [] }: RegisterSequenceOptions): Target[] {
  const registers = [...model.byOffset.values()];
  const names = registers.flatMap(({ name, fieldList }) => [
    name,
    ...fieldList.map((field) => `${name}.${field.name}`),
  ]);
  const patterns = skip.map(pathPattern);
  const unused = patterns.findIndex((pattern) => !names.some((name) => pattern.test(name)));
  if (unused >= 0) throw new RangeError(`${model.path} has no register or field ${skip[unused]} to skip`);
  const isSkipped = (name: string): boolean => patterns.some((pattern) => pattern.test(name));
  return registers
    .filter((register) => !register.definition.sideEffects && !isSkipped(register.name))
    .map((register) => ({
      register,
      free: register.fieldList
        .filter((field) => field.definition.sideEffects || isSkipped(`${register.name}.${field.name}`))
        .reduce((free, field) => free & ~field.mask, 2 ** model.config.block.width - 1),
    }));
}

/** Gives `body` the word that changes nothing, and writes that word back afterwards. */
async function restoring(register: Register, body: (original: number) => Promise<void>): Promise<void> {
  await register.read();
  const original = register.encode();
  await body(original);
  await register.write(original);
  await register.read();
}

export async function resetValues(model: RegisterModel, options: RegisterSequenceOptions): Promise<void> {
  const all = targets(model, options);
  model.reset();
  model.checkVolatile = true;
  try {
    for (const { register } of all) await register.read();
  } finally {
    model.checkVolatile = false;
  }
}

export async function bitBash(model: RegisterModel, options: RegisterSequenceOptions): Promise<void> {
  for (const { register, free } of targets(model, options)) {
    await restoring(register, async (original) => {
      for (let bit = 0; bit < model.config.block.width; bit++) {
        if (((free >> bit) & 1) === 0) continue;
        for (const word of [original ^ (1 << bit), original]) {
          await register.write(word >>> 0);
          await register.read();
        }
      }
    });
  }
}

/** The offsets without a register that a decoder which ignored one address bit would take for one. */
function emptyNeighbours({ byOffset, config }: RegisterModel): Set<number> {
  const { size = 0, width } = config.block;
  const neighbours = new Set<number>();
  for (const offset of byOffset.keys()) {
    for (let bit = width / 8; bit < size; bit *= 2) {
      const neighbour = (offset ^ bit) >>> 0;
      if (neighbour < size && !byOffset.has(neighbour)) neighbours.add(neighbour);
    }
  }
  return neighbours;
}

export async function aliasing(model: RegisterModel, options: RegisterSequenceOptions): Promise<void> {
  const all = targets(model, options);
  const readAll = async (): Promise<void> => {
    for (const { register } of all) await register.read();
  };
  // Learns the unknown values first, so that a change in them shows.
  await readAll();
  for (const { register, free } of all) {
    await restoring(register, async (original) => {
      await register.write((original ^ free) >>> 0);
      await readAll();
    });
  }
  for (const word of [2 ** model.config.block.width - 1, 0]) {
    for (const offset of emptyNeighbours(model)) {
      await model.write(offset, word);
      await model.read(offset);
    }
    await readAll();
  }
}

export async function byteEnables(model: RegisterModel, options: RegisterSequenceOptions): Promise<void> {
  const allBytes = 2 ** (model.config.block.width / 8) - 1;
  for (const { register, free } of targets(model, options)) {
    await restoring(register, async () => {
      for (let enables = 1; enables < allBytes; enables++) {
        // Every byte differs from what the register holds, so one that is wrongly taken shows.
        await register.write((register.encode() ^ free) >>> 0, enables);
        await register.read();
      }
    });
  }
}
