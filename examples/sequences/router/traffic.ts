import type { Sequence } from 'tsuvm';
import type { StreamResponse } from 'tsuvm/stream';
import { anyPacket, anyRoute, type Beat, type Route } from './items';

export function packets(count: number, packet = anyPacket): Sequence<Beat, StreamResponse> {
  return async function packets(seq) {
    for (const { address, tag, body } of seq.random.items(packet, count)) {
      const bytes = [(tag << 2) | address, ...body];
      for (const [index, data] of bytes.entries())
        await seq.send({ data, last: index === body.length ? 1 : 0 });
    }
  };
}

/** Writes every entry of the table. */
export function routes(route = anyRoute): Sequence<Route> {
  return async function routes(seq) {
    for (const address of [0, 1, 2, 3]) await seq.send(seq.random.draw(route.with({ address })));
  };
}
