/** Gives `value` back if it is a whole number in range, and otherwise says which option is wrong. */
export function inRange(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new RangeError(`${name} must be a whole number from ${min} to ${max}, got ${value}`);
}

export function word32(name: string, value: number): number {
  return value >>> 0 === value ? value : inRange(name, value, 0, 0xffff_ffff);
}

/** The position of `value` among the choices. */
export function oneOf<T>(name: string, value: T, choices: readonly T[]): number {
  const index = choices.indexOf(value);
  if (index >= 0) return index;
  const named = choices.filter((choice) => choice !== undefined).join(', ');
  throw new RangeError(`${name} must be one of ${named}, got ${String(value)}`);
}
