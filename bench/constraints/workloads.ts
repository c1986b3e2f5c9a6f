import { type Drawn, rand, type Random } from 'tsuvm';

const burst = rand
  .item({
    address: rand.bits(32).inside([0x1000_0000, 0x1000_ffff], [0x8000_0000, 0x8000_ffff]).aligned(4),
    length: rand.int(1, 16),
  })
  .where({ inOnePage: ({ address, length }) => address.mod(4096).plus(length.times(4)).le(4096) });

const instruction = rand
  .item({
    previous: rand.int(1, 31),
    op: rand.enum({ alu: 5, load: 3, store: 2 }),
    hazard: rand.enum({ none: 2, raw: 2, waw: 1 }),
    rd: rand.int(1, 31),
    ra: rand.bits(5),
    rb: rand.bits(5),
    immediate: rand.bits(16),
  })
  .where({
    hazards: ({ hazard, previous, rd, ra, rb }) => [
      hazard.eq('none').implies(rd.ne(previous), ra.ne(previous), rb.ne(previous)),
      hazard.eq('raw').implies(ra.eq(previous).or(rb.eq(previous))),
      hazard.eq('waw').implies(rd.eq(previous)),
    ],
    keepsBase: ({ op, rd, ra }) => op.eq('load').implies(rd.ne(ra)),
  });

/** In 4 KiB pages of a 1 MiB space. */
const region = rand
  .item({ base: rand.bits(8), size: rand.int(1, 16) })
  .where({ fits: ({ base, size }) => base.plus(size).le(256) });

const memoryMap = rand.item({ regions: rand.array(region, 8) }).where({
  disjoint: ({ regions }) =>
    regions.pairs((a, b) => a.base.plus(a.size).le(b.base).or(b.base.plus(b.size).le(a.base))),
});

const plain = rand.item({
  kind: rand.enum({ read: 3, write: 1 }),
  address: rand.bits(32).inside([0, 0xffff]).aligned(4),
  data: rand.bits(32),
  select: rand.bits(4).dist([15, ':=', 3], [[1, 14], ':/', 1]),
});

export interface Workload {
  /** Gives a function that makes one item after another. */
  start(random: Random): () => unknown;
  /** Judges our items and those of the peers alike. */
  isValid(item: never): boolean;
}

export const WORKLOADS: Record<string, Workload> = {
  burst: {
    start: (random) => () => random.draw(burst),
    isValid: ({ address, length }: Drawn<typeof burst>) =>
      [0x1000, 0x8000].includes(address >>> 16) &&
      address % 4 === 0 &&
      length >= 1 &&
      length <= 16 &&
      (address % 4096) + 4 * length <= 4096,
  },
  instruction: {
    start: (random) => {
      let previous = 1;
      return () => {
        const next = random.draw(instruction.with({ previous }));
        previous = next.rd;
        return next;
      };
    },
    isValid: ({ previous, op, hazard, rd, ra, rb }: Drawn<typeof instruction>) => {
      const [reads, writes] = [ra === previous || rb === previous, rd === previous];
      const asAsked = { none: !reads && !writes, raw: reads, waw: writes }[hazard];
      return asAsked && rd > 0 && (op !== 'load' || rd !== ra);
    },
  },
  regions: {
    start: (random) => () => random.draw(memoryMap),
    isValid: ({ regions }: Drawn<typeof memoryMap>) =>
      regions.length === 8 &&
      regions
        .toSorted((a, b) => a.base - b.base)
        .every(
          ({ base, size }, n, all) => size >= 1 && size <= 16 && base + size <= (all[n + 1]?.base ?? 256),
        ),
  },
};

/** Ranges, alignment and weights with no relation between fields. No peer is run on it. */
export const PLAIN: Workload = {
  start: (random) => () => random.draw(plain),
  isValid: ({ address, select }: Drawn<typeof plain>) => address % 4 === 0 && select > 0,
};
