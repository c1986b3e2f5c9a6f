import fc from 'fast-check';
import { rand } from 'tsuvm';
import type { WishboneAccess } from 'tsuvm/wishbone';
import {
  type DmaItem,
  type DmaSequence,
  program,
  readRegister,
  REGISTER_BASE,
  writeControl,
  writeRegister,
} from './accesses';
import { channelBase, Control, Offset, REGISTER_SPAN } from './register-map';

/** What software does in one go. */
type Step = fc.Arbitrary<DmaItem[]>;

const word = rand.bits(32);
const idle = rand.int(0, 24).dist([0, ':=', 3], [[1, 3], ':/', 4], [[4, 24], ':/', 2]);

/** Mostly in one small region, so that transfers overlap; also just below a carry into any bit, or anywhere. */
const address = fc.oneof(
  { weight: 12, arbitrary: rand.int(0, 0x3ff) },
  {
    weight: 3,
    arbitrary: rand
      .item({ bit: rand.int(6, 32).dist([[6, 31], ':/', 2], [32, ':=', 1]), below: rand.int(1, 16) })
      .map(({ bit, below }) => 2 ** bit - below),
  },
  { weight: 1, arbitrary: word },
);

const passingAddress = address.map((value) => (value >>> 28 === REGISTER_BASE >>> 28 ? ~value >>> 0 : value));
/** The registers ignore all of an address but bits 6:2. */
const alias = rand.bits(28).map((bits) => bits & ~(REGISTER_SPAN - 4));
const anyOffset = rand.int(0, REGISTER_SPAN - 4).aligned(4);
const passing = fc.record({
  address: passingAddress,
  write: rand.bool(0.65),
  data: word,
  idle,
  noRetry: rand.bool(),
});

/** The relative weights of the steps, and the most words of a transfer. */
export interface Mix {
  longest: number;
  weights: Partial<Record<keyof ReturnType<typeof steps>, number>>;
}

function transfers(channels: number, longest: number): Step {
  return rand
    .item({
      channel: rand.int(0, channels - 1),
      settings: rand.bits(5),
      autoRestart: rand.bool(0.3),
      total: rand.int(0, longest).dist([0, ':=', 1], [1, ':=', 2], [[2, longest], ':/', 12]),
      chunk: rand.int(0, longest).dist([[0, 1], ':=', 2], [[2, 3], ':=', 1], [[4, longest], ':/', 2]),
      source: address,
      destination: address,
      asBlock: rand.bool(0.2),
    })
    .map(({ settings, autoRestart, asBlock, ...transfer }) => {
      const writes = program({ ...transfer, control: settings | (autoRestart ? Control.autoRestart : 0) });
      return asBlock ? [{ block: writes.map((write) => ({ ...write, idle: transfer.total % 3 })) }] : writes;
    });
}

function steps(channels: number, longest: number) {
  const channel = rand.int(0, channels - 1);
  const one = (access: fc.Arbitrary<WishboneAccess>): Step => access.map((item) => [item]);
  const writeOf = (offset: number, data: fc.Arbitrary<number>): Step =>
    one(fc.tuple(data, idle).map(([value, gap]) => writeRegister(offset, value, gap)));
  const controlWrite = (stop: number): Step =>
    one(
      fc
        .tuple(channel, word, idle)
        .map(([index, bits, gap]) => writeControl(index, ((bits & ~Control.stop) | stop) >>> 0, gap)),
    );
  const samePriority = fc
    .tuple(rand.bits(2), rand.bits(2))
    .map(([level, buffers]) => level * 0x55 + (buffers << 8));
  const anyRegister = fc
    .record({ offset: anyOffset, alias, write: rand.bool(), data: word, idle })
    .map(({ offset, alias, ...access }) => ({ ...access, address: REGISTER_BASE + offset + alias }));
  return {
    transfer: transfers(channels, longest),
    start: controlWrite(0),
    stop: controlWrite(Control.stop),
    configure: writeOf(Offset.configuration, fc.oneof(word, samePriority)),
    mask: writeOf(Offset.mask, word),
    acknowledge: one(
      fc.tuple(fc.constantFrom(Offset.sourcesA, Offset.sourcesB), idle).map((read) => readRegister(...read)),
    ),
    poll: one(fc.tuple(channel, idle).map(([index, gap]) => readRegister(channelBase(index), gap))),
    anyRegister: one(anyRegister),
    pass: one(passing),
    passBlock: fc.array(passing, { minLength: 2, maxLength: 5 }).map((block): DmaItem[] => [{ block }]),
    partial: one(
      fc
        .tuple(fc.oneof(passing, anyRegister), rand.int(0, 14))
        .map(([access, select]) => ({ ...access, select })),
    ),
  };
}

/** Interface 1 has no registers, so there an access to their addresses passes through too. */
export const FAR_SIDE: Mix = { longest: 4, weights: { pass: 12, passBlock: 2, partial: 2, anyRegister: 1 } };

/** Any access is allowed at any time, so the traffic never waits for the engine. */
export function traffic({ longest, weights }: Mix, channels: number, count: number): DmaSequence {
  const choices = Object.entries(steps(channels, longest)).flatMap(([name, arbitrary]) => {
    const weight = weights[name as keyof Mix['weights']];
    return weight ? [{ weight, arbitrary }] : [];
  });
  return async function traffic(seq) {
    for (const items of seq.random.items(fc.oneof(...choices), count)) await seq.sendAll(items);
  };
}
