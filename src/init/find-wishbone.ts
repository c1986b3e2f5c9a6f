import type { HdlHints } from './hdl-hints';
import { type Pin, plainWords, sameWords } from './pins';

type Required = 'cyc' | 'stb' | 'we' | 'adr' | 'datW' | 'datR' | 'ack';
type Optional = 'sel' | 'cti' | 'bte' | 'err' | 'rty';

export interface WishbonePort {
  stem: string[];
  /** The design's own role. */
  role: 'master' | 'slave';
  pins: Record<Required, Pin> & Partial<Record<Optional, Pin>>;
  wordAddressed: boolean;
  /** Why the agent cannot serve it, if it cannot. */
  unsupported?: string;
}

const DATA = /^[wr]?(dat|data)[wrio]?(_(w|r|wr|rd|in|out|mosi|miso|m2s|s2m|ms|sm))?$|^(mosi|miso|din|dout)$/;

/** The words that stand in `pin`'s name where `cyc` stands in CYC's. */
function roleOf(pin: Pin, before: readonly string[], after: readonly string[]): string | undefined {
  const words = nameWords(pin);
  const end = words.length - after.length;
  const fits = sameWords(words.slice(0, before.length), before) && sameWords(words.slice(end), after);
  return fits ? words.slice(before.length, end).join('_') : undefined;
}

/** Without `in`, `out`, `m2s` and their like, which differ between the two directions of one bus. */
function nameWords({ name }: Pin): string[] {
  return plainWords(name).filter((word) => !/^(in|out|m2s|s2m)$/.test(word));
}

function whyUnsupported(
  { adr, datW, datR }: WishbonePort['pins'],
  stall: Pin | undefined,
): string | undefined {
  if (stall) return 'it is pipelined, and the agent speaks classic cycles';
  if (![8, 16, 32].includes(datW.width) || datR.width !== datW.width || adr.width > 32)
    return 'the agent takes 8, 16 or 32 bits of data and up to 32 of address';
  return undefined;
}

function portAround(cyc: Pin, all: readonly Pin[], hints: HdlHints): WishbonePort | undefined {
  const words = nameWords(cyc);
  const at = words.indexOf('cyc');
  if (at < 0 || cyc.width !== 1) return undefined;
  const [before, after] = [words.slice(0, at), words.slice(at + 1)];
  const find = (role: RegExp, fromMaster: boolean, width?: number): Pin | undefined =>
    all.find(
      (pin) =>
        (pin.direction === cyc.direction) === fromMaster &&
        (width ?? pin.width) === pin.width &&
        role.test(roleOf(pin, before, after) ?? ''),
    );
  const [stb, we, ack] = [find(/^stb$/, true, 1), find(/^(we|wen)$/, true, 1), find(/^ack$/, false, 1)];
  const [adr, datW, datR] = [find(/^(adr|addr|address)$/, true), find(DATA, true), find(DATA, false)];
  if (!stb || !we || !ack || !adr || !datW || !datR) return undefined;
  const optional = Object.entries({
    sel: find(/^sel$/, true, datW.width / 8),
    cti: find(/^cti$/, true, 3),
    bte: find(/^bte$/, true, 2),
    err: find(/^err$/, false, 1),
    rty: find(/^rty$/, false, 1),
  }).filter(([, pin]) => pin);
  const pins = { cyc, stb, we, adr, datW, datR, ack, ...Object.fromEntries(optional) };
  const byteBits = Math.log2(datW.width / 8);
  return {
    stem: [...before, ...after],
    role: cyc.direction === 'input' ? 'slave' : 'master',
    pins,
    wordAddressed:
      byteBits > 0 && (hints.lowestBits.get(adr.name) === byteBits || adr.width === 32 - byteBits),
    unsupported: whyUnsupported(pins, find(/^stall$/, false)),
  };
}

export function findWishbonePorts(pins: readonly Pin[], hints: HdlHints): WishbonePort[] {
  return pins.flatMap((pin) => portAround(pin, pins, hints) ?? []);
}
