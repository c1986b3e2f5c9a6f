// Says what `init` took a design's ports for, so that a wrong guess is seen at once.
import { streamClass } from './env-source';
import type { Initialised } from './init';
import type { StreamAgent, WishboneAgent } from './survey';
import type { Domain } from './timing';

type Row = [kind: string, text: string];

const on = ({ clock, guessed }: Domain): string => `on ${clock.name}${guessed ? ' (a guess)' : ''}`;

function streamRow(stream: StreamAgent): Row {
  const pins = [
    stream.valid,
    ...(stream.ready ? [stream.ready] : []),
    ...stream.payload.map(({ pin }) => pin),
  ];
  return [
    'stream',
    `env.${stream.name}, a ${streamClass(stream)} ${on(stream)}: ${pins.map(({ name }) => name).join(' ')}`,
  ];
}

function busRow(bus: WishboneAgent, answered: boolean): Row {
  const { name, role, pins, unsupported, wordAddressed } = bus;
  if (unsupported) return ['Wishbone', `${pins.cyc.name} gets no agent, as ${unsupported}`];
  const agent =
    role === 'slave' ? 'a WishboneMaster' : `a WishboneResponder${answered ? '' : ' that only watches'}`;
  return [
    'Wishbone',
    `env.${name}, ${agent} ${on(bus)}: ${pins.cyc.name}, with ${wordAddressed ? 'word' : 'byte'} addresses`,
  ];
}

export function describe({ survey, answered, written, kept }: Initialised): string {
  const { clocks, resets, streams, buses, others } = survey;
  const rows: Row[] = [
    ...clocks.map(({ pin, period }): Row => ['clock', `${pin.name}, ${period}`]),
    ...resets.map(({ pin, activeLow }): Row => [
      'reset',
      `${pin.name}, active ${activeLow ? 'low' : 'high'}`,
    ]),
    ...streams.map(streamRow),
    ...buses.map((bus) => busRow(bus, answered.includes(bus))),
  ];
  if (resets.length === 0) rows.splice(clocks.length, 0, ['reset', 'none found']);
  if (clocks.length === 0) rows.unshift(['clock', 'none found']);
  if (others.length > 0)
    rows.push(['held', others.map(({ pin, value }) => `${pin.name}=${value}`).join(' ')]);
  rows.push(
    ['wrote', written.join(' ')],
    ...kept.map(({ file, instead }): Row => ['kept', `your ${file}: ${instead}`]),
  );
  return rows.map(([kind, text]) => `${kind.padEnd(9)} ${text}`).join('\n');
}
