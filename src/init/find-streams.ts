import { type Pin, plainWords, sameWords, wordsOf } from './pins';

export interface StreamPort {
  /** The words that its signals' names share. */
  stem: string[];
  /** An input if the design receives. */
  valid: Pin;
  ready?: Pin;
  /** Each with the words that tell it from the others. */
  payload: { pin: Pin; field: string[] }[];
}

const VALID = /^(valid|vld|val)$/;
const READY = /^(ready|rdy)$/;
const DIRECTION = /^(in|out|input|output)$/;
const DATA_LIKE = /^(data?|d|din|dout|[wr]data|payload|bits|msg|last|keep|strb|user|id|dest|sop|eop)\d*$/;
/** AXI and its like glue a channel's letters to each name: `tvalid`, `awaddr`. */
const GLUED =
  /^(t|aw|ar|w|r|b)(valid|ready|data|last|keep|strb|user|id|dest|addr|len|size|burst|lock|cache|prot|qos|region|resp)$/;

function streamWords({ name }: Pin): string[] {
  return plainWords(name).flatMap((word) => GLUED.exec(word)?.slice(1) ?? [word]);
}

const undirected = (words: readonly string[]): string[] => words.filter((word) => !DIRECTION.test(word));

/** The rest of the name of a one-bit pin that has a word like `pattern`. */
function stemAround(pattern: RegExp, pin: Pin): string[] | undefined {
  const words = streamWords(pin);
  const at = words.findLastIndex((word) => pattern.test(word));
  return at < 0 || pin.width !== 1 ? undefined : words.toSpliced(at, 1);
}

/** What is left of `words` without those of `stem`, if it has them all at its two ends. */
function without(stem: readonly string[], words: readonly string[]): string[] | undefined {
  for (let head = stem.length; head >= 0 && words.length >= stem.length; head--) {
    const end = words.length - (stem.length - head);
    if (sameWords([...words.slice(0, head), ...words.slice(end)], stem)) return words.slice(head, end);
  }
  return undefined;
}

/** Exact names pair first. Then `valid_in` may pair with `ready_out`, which is named for its own direction. */
function pairReadies(streams: readonly StreamPort[], free: Set<Pin>): void {
  for (const simplify of [(words: string[]) => words, undirected]) {
    for (const stream of streams) {
      stream.ready ??= [...free].find((pin) => {
        const stem = pin.direction === stream.valid.direction ? undefined : stemAround(READY, pin);
        return stem !== undefined && sameWords(simplify(stem), simplify(stream.stem));
      });
      if (stream.ready) free.delete(stream.ready);
    }
  }
}

function payloadOf({ stem, valid, ready }: StreamPort, free: Set<Pin>): StreamPort['payload'] {
  const alongside = [...free].filter((pin) => pin.direction === valid.direction);
  const named = alongside.flatMap((pin) => {
    const field = stem.length > 0 ? without(stem, streamWords(pin)) : undefined;
    return field ? [{ pin, field: field.filter((word, index) => word !== 'bits' || index > 0) }] : [];
  });
  if (named.length > 0 || (undirected(stem).length > 0 && !ready)) return named;
  // The names share no stem, so only what looks like data is taken for it.
  const loose = alongside.map((pin) => ({ pin, field: undirected(streamWords(pin)) }));
  const dataLike = loose.filter(({ field }) => field.length === 1 && DATA_LIKE.test(field[0]));
  return dataLike.length > 0 || undirected(stem).length > 0
    ? dataLike
    : loose.filter(({ pin }) => pin.width > 1);
}

/** A valid with a ready is a stream. So is one with a payload, unless it is spelt `val`, which may be a value. */
export function findStreams(pins: readonly Pin[]): StreamPort[] {
  const streams = pins.flatMap((valid): StreamPort[] => {
    const stem = stemAround(VALID, valid);
    return stem ? [{ stem, valid, payload: [] }] : [];
  });
  const free = new Set(pins.filter((pin) => !streams.some(({ valid }) => valid === pin)));
  pairReadies(streams, free);
  const likely = streams.filter(({ valid, ready }) => ready || !wordsOf(valid.name).includes('val'));
  for (const stream of likely.toSorted((a, b) => b.stem.length - a.stem.length)) {
    stream.payload = payloadOf(stream, free);
    for (const { pin } of stream.payload) free.delete(pin);
  }
  return likely.filter(({ ready, payload }) => ready || payload.length > 0);
}
