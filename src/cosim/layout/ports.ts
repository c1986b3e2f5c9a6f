// The kinds of port that are more than one entry of the signal table, or less.
import { formatBits, readPlane } from '../four-state';
import { Op } from '../protocol';
import type { Session } from '../session';
import { Port, type PortInfo } from '../signal';
import type { Trigger } from '../task';
import { decodeValue, encodeValue, type Value, wordCount } from '../values';
import { writeVariable } from './design-memory';
import { FORCE, type InternalMember, RELEASE } from './layout';

/** The arguments of a `Port`. */
export type Place = readonly [session: Session, info: PortInfo, id: number, offset: number];

/** Some bits of a signal. They are read from the whole, which every reply holds. */
export class SlicePort extends Port {
  private readonly words: Uint32Array;

  /** `low` counts from the first word of the whole signal, at the place's offset. */
  constructor(
    place: Place,
    private readonly low: number,
  ) {
    super(...place);
    this.words = new Uint32Array(wordCount(this.width));
  }

  override get value(): Value {
    return decodeValue(this, this.extract(), 0);
  }

  override set value(value: Value | boolean) {
    super.value = value;
  }

  override get bits(): string {
    return formatBits(this.width, readPlane(this, this.extract(), 0), 0n);
  }

  override set bits(text: string) {
    super.bits = text;
  }

  override changed(): Trigger {
    const wait = this.session.wait(Op.WaitChange, `a change of ${this.name}`);
    this.session.request.word(this.id).list(this.extract());
    return wait.promise;
  }

  private extract(): Uint32Array {
    const { words, valuesStart } = this.session.reply;
    const first = valuesStart + this.offset + (this.low >>> 5);
    const shift = this.low & 31;
    for (let index = 0; index < this.words.length; index++) {
      const above = shift === 0 ? 0 : words[first + index + 1] << (32 - shift);
      this.words[index] = (words[first + index] >>> shift) | above;
    }
    if (this.width % 32 !== 0) this.words[this.words.length - 1] &= 2 ** (this.width % 32) - 1;
    return this.words;
  }
}

export class InoutPort extends Port {
  constructor(
    place: Place,
    readonly drive: Port,
    readonly enable: Port,
  ) {
    super(...place);
  }

  override get value(): Value {
    return super.value;
  }

  override set value(value: Value | boolean) {
    this.drive.value = value;
    this.enable.value = (1n << BigInt(this.width)) - 1n;
  }

  release(): void {
    this.enable.value = 0;
  }
}

export class InternalPort extends Port {
  constructor(
    place: Place,
    private readonly target: InternalMember['write'],
    private readonly forcing?: { command: Port; value: Port },
  ) {
    super(...place);
  }

  override get value(): Value {
    return super.value;
  }

  override set value(value: Value | boolean) {
    writeVariable(this.session, this, this.target ?? this.refuse('write'), [value]);
  }

  force(value: Value | boolean): void {
    const forcing = this.forcing ?? this.refuse('force');
    encodeValue(this, value, new Uint32Array(wordCount(this.width)), 0); // So that an error names this signal.
    forcing.value.value = value;
    forcing.command.value = FORCE;
  }

  release(): void {
    (this.forcing ?? this.refuse('force')).command.value = RELEASE;
  }

  private refuse(access: string): never {
    throw new TypeError(`to ${access} ${this.name}, give it '${access}' in the bench's internals`);
  }
}
