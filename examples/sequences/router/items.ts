import { type Drawn, rand } from 'tsuvm';

/** One entry of the routing table. Bit 0 of `outputs` is a, and bit 1 is b. */
export const anyRoute = rand.item({ address: rand.bits(2), outputs: rand.bits(2) });
export type Route = Drawn<typeof anyRoute>;

/** Address 3 is for control packets, which are short. */
export const anyPacket = rand
  .item({ address: rand.bits(2), tag: rand.bits(6), body: rand.array(rand.bits(8), [0, 15]) })
  .where({ shortControl: ({ address, body }) => address.eq(3).implies(body.length.le(4)) });
export type Packet = Drawn<typeof anyPacket>;

/** A packet on the pins: a byte with its tag and address, then its body. */
export interface Beat {
  data: number;
  last: number;
}
