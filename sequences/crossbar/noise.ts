import type fc from 'fast-check';
import { rand } from 'tsuvm';
import type { AddressMap, Target } from './parameters';
import type { Answer, Held, Request } from './pins';
import { access, addressing } from './traffic';

// Pins that keep to no protocol: strobes are given up or lack CYC, and slaves answer unasked.

const request = access.extend({
  cyc: rand.bool(0.75),
  stb: rand.bool(0.7),
  cti: rand.bits(3),
  bte: rand.bits(2),
  edges: rand.int(1, 12).dist([[1, 3], ':/', 3], [[4, 12], ':/', 1]),
});

export function noisyRequests(map: AddressMap, targets: readonly Target[]): fc.Arbitrary<Held<Request>> {
  const addressOf = addressing(map);
  return request
    .with(({ target }) => target.inside(...targets))
    .map((drawn) => {
      const { cyc, stb, write, select, cti, bte, data, edges } = drawn;
      const pins = {
        cyc: +cyc,
        stb: +stb,
        we: +write,
        adr: addressOf(drawn),
        sel: select,
        cti,
        bte,
        datW: data,
      };
      return { pins, edges };
    });
}

export const noisyAnswers: fc.Arbitrary<Held<Answer>> = rand
  .item({
    ack: rand.bits(1),
    err: rand.bits(1),
    rty: rand.bits(1),
    datR: rand.bits(32),
    edges: rand.int(1, 6),
  })
  .map(({ edges, ...pins }) => ({ pins, edges }));
