import { isList } from './format';

/**
 * A 64-bit running hash of plain data. It tells runs apart and is no defence against forgery, which lets it
 * cost a few nanoseconds a field. Stored results hold its values, so its arithmetic must stay as it is.
 */
export class Digest {
  private readonly lanes = Int32Array.of(0x243f_6a88, 0x1319_8a2e);

  word(word: number): void {
    const { lanes } = this;
    const low = Math.imul(lanes[0] ^ word, 0x9e37_79b1);
    const high = Math.imul(lanes[1] + word, 0x85eb_ca6b);
    lanes[0] = ((low << 15) | (low >>> 17)) + high;
    lanes[1] = ((high << 13) | (high >>> 19)) + 0x5bd1_e995;
  }

  number(value: number): void {
    this.word(value | 0);
    if (value >>> 0 !== value) this.word((value / 2 ** 32) | 0);
  }

  add(value: unknown): void {
    if (typeof value === 'number') {
      this.number(value);
    } else if (typeof value === 'boolean') {
      this.word(value ? 1 : 0);
    } else if (typeof value === 'string' || typeof value === 'bigint') {
      const text = value.toString();
      for (let index = 0; index < text.length; index++) this.word(text.charCodeAt(index));
    } else if (isList(value)) {
      this.word(value.length);
      for (let index = 0; index < value.length; index++) this.add(value[index]);
    } else if (typeof value === 'object' && value !== null) {
      for (const name in value) this.add((value as Record<string, unknown>)[name]);
    }
  }

  toString(): string {
    return [...this.lanes].map((lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
  }
}
