import fc from 'fast-check';
import type { Sequence } from 'tsuvm';
import { isPciWrite, type PciCommand, type PciRequest, type PciResult, pciSpace } from 'tsuvm/pci';

/** Where an initiator may aim. Each space is `SIZE` bytes long. */
export interface Aim {
  readonly memory: number;
  readonly io: number;
  readonly config: number;
  /** The upper half of the memory address, for a target above 4 GB. */
  readonly high?: number;
}

const SIZE = 128;
const COMMANDS: readonly PciCommand[] = [
  'memory-read',
  'memory-write',
  'memory-write',
  'memory-read-line',
  'memory-read-multiple',
  'memory-write-invalidate',
  'io-read',
  'io-write',
  'config-read',
  'config-write',
];

const anyWord = fc.record({
  data: fc.nat({ max: 0xffff_ffff }),
  enables: fc.oneof(fc.constant(0xf), fc.nat({ max: 15 })),
  waits: fc.oneof({ arbitrary: fc.constant(0), weight: 3 }, { arbitrary: fc.nat({ max: 7 }), weight: 1 }),
});

/** Any lawful request to one of the aims. Some run off the end of their space. */
function anyRequest(aims: readonly Aim[]): fc.Arbitrary<PciRequest> {
  const parts = fc.record({
    aim: fc.constantFrom(...aims),
    command: fc.constantFrom(...COMMANDS),
    index: fc.nat({ max: SIZE / 4 - 1 }),
    words: fc.array(anyWord, { minLength: 1, maxLength: 12, size: 'max' }),
    backToBack: fc.boolean(),
    idle: fc.constantFrom(0, 0, 0, 3, 20),
    latencyTimer: fc.constantFrom(undefined, 0, 6),
  });
  return parts.map(({ aim, command, index, words, ...options }) => {
    const space = pciSpace(command) ?? 'memory';
    const used = space === 'config' ? words.slice(0, SIZE / 4 - index) : words;
    const byteEnables = used.map(({ enables }) => (command === 'memory-write-invalidate' ? 0xf : enables));
    const lane = space === 'io' ? Math.max(0, 31 - Math.clz32(byteEnables[0] & -byteEnables[0])) : 0;
    return {
      command,
      address: aim[space] + 4 * index + lane,
      addressHigh: space === 'memory' ? aim.high : undefined,
      ...(isPciWrite(command) ? { data: used.map(({ data }) => data) } : { length: used.length }),
      byteEnables,
      waits: used.map(({ waits }) => waits),
      ...options,
    };
  });
}

export function traffic(aims: readonly Aim[], count: number): Sequence<PciRequest, PciResult> {
  return async (seq) => {
    for (const request of seq.random.items(anyRequest(aims), count)) await seq.send(request);
  };
}
