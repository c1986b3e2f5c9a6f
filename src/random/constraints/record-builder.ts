import { numbered, specialise } from '../../cosim/specialise';
import type { Placed } from './layout';

function fieldSource({ even }: Placed, index: number): string {
  const general = `build${index}(parts, rng, solved)`;
  if (!even) return general;
  const { low, step, last } = even.range;
  const drawn = last === 0 ? `${low}` : `${low} + rng.nextInt(0, ${last}) * ${step}`;
  const integer = `rng && solved[${even.slot}] === 0 ? ${drawn} : parts.values[${even.slot}]`;
  return even.members ? `members${index}[${integer}]` : integer;
}

/** An item's `build`, with the bounds of its plain fields as constants. */
export function recordBuilder(keys: readonly string[], fields: readonly Placed[]): Placed['build'] {
  const builds = fields.map(({ build }) => build);
  const members = fields.map(({ even }) => even?.members);
  const properties = keys.map((key, index) => `${JSON.stringify(key)}: ${fieldSource(fields[index], index)}`);
  return specialise(
    { ...numbered('build', builds), ...numbered('members', members) },
    `return (parts, rng, solved) => ({ ${properties.join(', ')} });`,
  );
}
