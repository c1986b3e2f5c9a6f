import fc from 'fast-check';
import { type Drawn, hex, rand, type Sequence } from 'tsuvm';
import type { WishboneItem, WishboneResponse } from 'tsuvm/wishbone';
import { Offset } from './register-offsets';
import { registerOperation, registerVisit, wishboneRegisterItem } from './register-traffic';
import type { Layout } from './setup';
import { describeTransfer, enablesOf, place, scramble, transfer, waitsOf } from './transfers';

export const wishboneTransfer = transfer
  .extend({
    cycle: rand.enum({ single: 25, incrementing: 45, block: 6, constant: 4, wrap4: 8, wrap8: 6, wrap16: 6 }),
    /** Starts a wrap burst on its boundary, where the bridge takes it as a serial burst. */
    aligned: rand.bool(),
  })
  .where({
    // Each of their beats is a transaction of its own on PCI.
    fewSingles: ({ cycle, length }) => cycle.inside('block', 'constant').implies(length.le(4)),
    oneWrap: ({ cycle, length }) => cycle.inside('wrap4', 'wrap8', 'wrap16').implies(length.le(18)),
  })
  .solveFirst('cycle');
type WishboneTransfer = Drawn<typeof wishboneTransfer>;

/** A configuration or interrupt acknowledge cycle. In a GUEST these registers do nothing. */
const generatedCycle = rand.item({
  generate: rand.enum({ 'config-read': 3, 'config-write': 3, 'interrupt-acknowledge': 2 }),
  type1: rand.bool(0.3),
  /** The bench's targets are devices 3 and 4. */
  device: rand.bits(5).dist([[3, 4], ':/', 1], [[0, 31], ':/', 1]),
  /** The rest of CNF_ADDR, reserved bits included. */
  where: rand.bits(32),
  data: rand.bits(32),
  enables: rand.bits(4),
});
type GeneratedCycle = Drawn<typeof generatedCycle>;

export type OutboundItem = WishboneTransfer | GeneratedCycle | Drawn<typeof registerVisit>;

export interface TrafficMix {
  /** Weights, beside 100 for accesses to images. */
  readonly registers: number;
  readonly oddities: number;
}

export function outboundItems(mix: TrafficMix, transfers = wishboneTransfer): fc.Arbitrary<OutboundItem> {
  const items = fc.oneof(
    { weight: 100, arbitrary: transfers },
    { weight: mix.registers, arbitrary: registerVisit },
    { weight: mix.oddities, arbitrary: generatedCycle },
  );
  return rand.described(items, (item) => {
    if ('cycle' in item) return `Wishbone ${item.cycle} ${describeTransfer(item)}`;
    if ('action' in item) return `Wishbone register ${item.action} ${item.choice}, data ${hex(item.data)}`;
    return `generate ${item.generate}, type ${+item.type1}, device ${item.device}`;
  });
}

export function outboundTraffic(
  layout: Layout,
  items: fc.Arbitrary<OutboundItem>,
  count: number,
): Sequence<WishboneItem, WishboneResponse> {
  return async function outbound(seq) {
    for (const item of seq.random.items(items, count)) {
      for (const access of toWishbone(item, layout)) await seq.send(access);
    }
  };
}

/** What the Wishbone master does for an item. */
export function toWishbone(item: OutboundItem, layout: Layout): WishboneItem[] {
  const { WB_CONFIG_BASE, HOST } = layout.parameters;
  if ('cycle' in item) return imageAccess(item, layout);
  if ('generate' in item) return generate(item, WB_CONFIG_BASE);
  return [wishboneRegisterItem(registerOperation(item, HOST === 1), layout.parameters)];
}

function imageAccess(item: WishboneTransfer, layout: Layout): WishboneItem[] {
  const { cycle, write, idle, impatient: noRetry } = item;
  const { address, length } = place(item, layout, 'outbound');
  if (length === 0) return [];
  const data = scramble(item.pattern, length);
  const select = enablesOf(item, length);
  const waits = waitsOf(item, length);
  if (cycle === 'single') return [{ address, write, data: data[0], select: select[0], idle, noRetry }];
  if (cycle === 'block') {
    const block = data.map((word, beat) => ({
      address: address + 4 * beat,
      write,
      data: word,
      select: select[beat],
      idle: waits[beat],
    }));
    return [{ block, idle, noRetry }];
  }
  const start = cycle.startsWith('wrap') && item.aligned ? address - (address % 64) : address;
  return [{ burst: cycle, address: start, write, data, select, waits, idle, noRetry }];
}

function generate(
  { generate, type1, device, where, data, enables }: GeneratedCycle,
  base: number,
): WishboneItem[] {
  if (generate === 'interrupt-acknowledge') {
    return [{ address: base + Offset.interruptAcknowledge, write: false, select: enables }];
  }
  // Mostly function 0, which exists; and only the upper 128 bytes, which are the targets' scratch registers.
  const rest = (where & (where & 1 ? 0xffff_00fe : 0xffff_07fe)) | 0x80;
  return [
    { address: base + Offset.configAddress, write: true, data: (rest | (device << 11) | +type1) >>> 0 },
    { address: base + Offset.configData, write: generate === 'config-write', data, select: enables },
  ];
}
