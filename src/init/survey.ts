import { Namer } from './code';
import { findStreams, type StreamPort } from './find-streams';
import { findWishbonePorts, type WishbonePort } from './find-wishbone';
import type { HdlHints } from './hdl-hints';
import { isInputBit, type Pin, plainWords } from './pins';
import { type Domain, domainOf, findClocks, findResets, isNamedLow, type Reset } from './timing';

export type StreamAgent = StreamPort & Domain & { name: string; fields: string[] };
export type WishboneAgent = WishbonePort & Domain & { name: string };

/** What a design's ports seem to be. */
export interface Survey {
  pins: readonly Pin[];
  clocks: { pin: Pin; period: string }[];
  resets: Reset[];
  streams: StreamAgent[];
  buses: WishboneAgent[];
  /** The inputs that nothing above drives, with a value at which the design should run. */
  others: { pin: Pin; value: number }[];
}

/** A component's own members, which an agent's name in the environment must not hide. */
const COMPONENT_MEMBERS =
  `assertion check children config connect context countComparisons cover create drainFor dut
  expectEqual expectTrue fail log name parent path pathOf raiseObjection random report run sim`.split(/\s+/);

function restingValue(pin: Pin, pins: readonly Pin[]): number {
  if (!isInputBit(pin)) return 0;
  const enables = /^((clk|clock)_?)?(en|ena|enable|ce)$/.test(plainWords(pin.name).join('_'));
  return enables || isNamedLow(pin, pins) ? 1 : 0;
}

/** `tvalid` says nothing of which stream it is, and `in` and `out` are poor names in TypeScript. */
function streamName({ stem }: StreamPort): string[] {
  const words = stem.filter((word) => word !== 't');
  return words.length === 1 && /^(in|out)$/.test(words[0]) ? [`${words[0]}put`] : words;
}

export function survey(pins: readonly Pin[], hints: HdlHints): Survey {
  const resets = findResets(pins, hints);
  const clocks = findClocks(pins, resets, hints);
  const used = new Set([...clocks, ...resets.map(({ pin }) => pin)]);
  const unused = (): Pin[] => pins.filter((pin) => !used.has(pin));
  const agents = new Namer(COMPONENT_MEMBERS);

  const buses = (clocks.length > 0 ? findWishbonePorts(unused(), hints) : []).map((port) => ({
    ...port,
    ...domainOf(port.stem, port.pins.cyc, clocks, resets),
    name: agents.name(port.stem, 'bus'),
  }));
  for (const bus of buses) for (const pin of Object.values(bus.pins)) used.add(pin);

  const streams = (clocks.length > 0 ? findStreams(unused()) : []).map((port) => {
    const fields = new Namer();
    return {
      ...port,
      ...domainOf(port.stem, port.valid, clocks, resets),
      name: agents.name(streamName(port), port.valid.direction),
      fields: port.payload.map(({ field }) => fields.name(field, 'data')),
    };
  });
  for (const { valid, ready = valid, payload } of streams)
    for (const pin of [valid, ready, ...payload.map((field) => field.pin)]) used.add(pin);

  return {
    pins,
    // Unlike periods, so that the clocks' edges drift past each other.
    clocks: clocks.map((pin, index) => ({ pin, period: `${10 + 4 * index}ns` })),
    resets,
    streams,
    buses,
    others: unused()
      .filter(({ direction }) => direction === 'input')
      .map((pin) => ({ pin, value: restingValue(pin, pins) })),
  };
}
