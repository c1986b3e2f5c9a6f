/** Bits 63:32 of the product of two unsigned words, in halves that stay exact. */
export function unsignedProductHigh(a: number, b: number): number {
  const aLow = a & 0xffff;
  const aHigh = a >>> 16;
  const bLow = b & 0xffff;
  const bHigh = b >>> 16;
  const first = (Math.imul(aHigh, bLow) + (Math.imul(aLow, bLow) >>> 16)) | 0;
  const second = (Math.imul(aLow, bHigh) + (first & 0xffff)) | 0;
  return (Math.imul(aHigh, bHigh) + (first >>> 16) + (second >>> 16)) | 0;
}

/** The same for signed words: a negative factor counted 2^32 too much of the other. */
export function signedProductHigh(a: number, b: number): number {
  return (unsignedProductHigh(a, b) - (a < 0 ? b : 0) - (b < 0 ? a : 0)) | 0;
}
