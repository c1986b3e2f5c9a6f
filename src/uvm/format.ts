const LONGEST_LIST = 32;

/** `0x` and at least `digits` hex digits. */
export function hex(value: number | bigint, digits = 8): string {
  return `${value < 0 ? '-' : ''}0x${(value < 0 ? -value : value).toString(16).padStart(digits, '0')}`;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

/** A transaction or one of its fields on one line. Integers above 9 are in hex. */
export function formatValue(value: unknown): string {
  if (typeof value === 'bigint' || Number.isInteger(value)) {
    const integer = value as number | bigint;
    return integer > 9 ? hex(integer, 1) : `${integer}`;
  }
  if (typeof value !== 'object' || value === null) return String(value);
  if (isList(value)) {
    const shown = Array.from({ length: Math.min(value.length, LONGEST_LIST) }, (_, index) =>
      formatValue(value[index]),
    );
    const rest = value.length - shown.length;
    return `[${shown.join(', ')}${rest > 0 ? `, and ${rest} more` : ''}]`;
  }
  if (value instanceof Map || value instanceof Set) return formatValue([...value]);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${fields.map(([name, field]) => `${name}: ${formatValue(field)}`).join(', ')}}`;
}
