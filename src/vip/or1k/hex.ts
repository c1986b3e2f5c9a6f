/** A 32-bit value, signed or not, as `0x` and eight digits. */
export const hex32 = (value: number): string => `0x${(value >>> 0).toString(16).padStart(8, '0')}`;
