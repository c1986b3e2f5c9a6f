import { anySet, formatBits, parseBits, readAsNumber, readPlane } from './four-state';
import { Op } from './protocol';
import { inputId, Port } from './signal';
import type { Trigger } from './task';
import { encodeValue, type Value, wordCount } from './values';

/** A signal on a simulator that has X and Z. */
export class FourStatePort extends Port {
  override get value(): Value {
    if (!this.known) throw readAsNumber(this.name, this.bits, this.session.now);
    return super.value;
  }

  override set value(value: Value | boolean) {
    super.value = value;
  }

  override get known(): boolean {
    return !anySet(this.session.reply.words, this.planes()[1], wordCount(this.width));
  }

  override get bits(): string {
    const [value, unknown] = this.planes().map((start) => readPlane(this, this.session.reply.words, start));
    return formatBits(this.width, value, unknown);
  }

  override set bits(text: string) {
    const planes = parseBits(this, text);
    const count = wordCount(this.width);
    const words = new Uint32Array(2 * count);
    planes.forEach((plane, index) => encodeValue(this, plane, words, index * count));
    this.session.request.list([Op.WriteBits, inputId(this)]).list(words);
  }

  override changed(): Trigger {
    const { request, reply } = this.session;
    const wait = this.session.wait(Op.WaitBitsChange, `a change of ${this.name}`);
    request.word(this.id);
    for (const start of this.planes())
      request.list(reply.words.subarray(start, start + wordCount(this.width)));
    return wait.promise;
  }

  /** Where its value and its unknown bits stand in the reply. */
  private planes(): [number, number] {
    const { words, valuesStart } = this.session.reply;
    return [valuesStart + this.offset, valuesStart + this.offset + words[valuesStart - 1] / 2];
  }
}
