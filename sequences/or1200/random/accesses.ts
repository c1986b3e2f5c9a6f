// Loads and stores. Each sets its own pointer, so it stays within the data whatever ran before.
import fc from 'fast-check';
import {
  ALIAS_SHIFT,
  DATA_WINDOWS,
  HIGH_DATA,
  LAST_ALIAS,
  PAGE,
  UNMAPPED,
  UNUSED_PAGES,
  WIDE_DATA,
  WIDE_PAGES,
} from './layout';
import {
  chance,
  type Code,
  destination,
  int,
  join,
  listOf,
  made,
  oneOf,
  type Operation,
  set,
  source,
  steady,
  weighted,
} from './pieces';
import type { Profile } from './profile';

const SIZES = { lwz: 4, sw: 4, lws: 4, lhz: 2, lhs: 2, sh: 2, lbz: 1, lbs: 1, sb: 1, lwa: 4, swa: 4 };
type Kind = keyof typeof SIZES;
const anyKind = oneOf<Kind>([...(Object.keys(SIZES) as Kind[]), 'lwz', 'sw', 'sw', 'sh', 'sb']);

/** Mostly a few lines, in pages that compete for them. */
export const anyOffset = weighted(
  [6, int(0, 63)],
  [3, made([int(-4, 3), int(0, 63)], (page, offset) => page * PAGE + offset)],
  [2, made([int(-64, 63), int(0, 15)], (region, offset) => region * 0x200 + offset)],
  [1, int(-0x8000, 0x7fff)],
);

export const dataBase = chance(0.1).map((second): number => DATA_WINDOWS[second ? 1 : 0]);
export const alias = int(1, LAST_ALIAS).map((number) => (number << ALIAS_SHIFT) >>> 0);
export const unmappedBase = int(0, 0xffff).map((high) => (((high << 16) | UNMAPPED) & ~UNUSED_PAGES) >>> 0);

function access(kind: Kind, pointer: string, offset: number, d: string, b: string): string {
  return kind.startsWith('l')
    ? `l.${kind} ${d},${offset}(${pointer})`
    : `l.${kind} ${offset}(${pointer}),${b}`;
}

function accessTo(base: fc.Arbitrary<number>, offsets = anyOffset, aligned = true): fc.Arbitrary<Operation> {
  return made(
    [anyKind, steady, base, offsets, destination, source],
    (kind, pointer, address, offset, d, b) => ({
      setUp: set(pointer, address),
      instruction: access(kind, pointer, aligned ? offset & -SIZES[kind] : offset, d, b),
    }),
  );
}

export function accesses({
  config,
}: Profile): Record<'memory' | 'embedded' | 'aliased' | 'misaligned' | 'unmapped', fc.Arbitrary<Operation>> {
  const aliasedBase = made([alias, dataBase], (top, base) => top + base);
  const embeddedEnd = Math.min(config.qmemBytes, 0x7ff8);
  return {
    memory: accessTo(
      weighted(
        [20, dataBase],
        [1, int(0, WIDE_PAGES - 1).map((page) => WIDE_DATA + page * PAGE)],
        [config.highRamBytes > 0 ? 1 : 0, fc.constant(HIGH_DATA)],
      ),
    ),
    embedded: accessTo(
      fc.constant(config.qmemBase),
      weighted(
        [6, int(0, 31)],
        [2, int(0, embeddedEnd)],
        [1, int(-8, 7)],
        [1, int(embeddedEnd - 8, embeddedEnd + 7)],
      ),
    ),
    aliased: accessTo(aliasedBase),
    misaligned: accessTo(weighted([3, dataBase], [1, aliasedBase]), anyOffset, false),
    unmapped: accessTo(unmappedBase),
  };
}

/** Accesses to one or two lines with nothing between them; often all stores, which fills a store buffer. */
export function burst({ config, weights }: Profile): Code {
  const one = fc.tuple(anyKind, int(0, 23), destination, source);
  const base = weighted([25, dataBase], [weights.embedded, fc.constant(config.qmemBase)]);
  return weighted(
    [
      3,
      made([base, listOf(one, 1, 6)], (address, list) =>
        join(
          set('r26', address),
          ...list.map(([kind, offset, d, b]) => access(kind, 'r26', offset & -SIZES[kind], d, b)),
        ),
      ),
    ],
    [
      1,
      made(
        [dataBase, listOf(fc.tuple(oneOf<Kind>(['sw', 'sh', 'sb']), int(0, 7), source), 1, 14)],
        (address, list) =>
          join(
            set('r26', address),
            ...list.map(([kind, offset, b]) => access(kind, 'r26', offset & -SIZES[kind], '', b)),
          ),
      ),
    ],
  );
}

/** A reservation, something that may or may not end it, and a conditional store. */
export function atomic({ weights }: Profile, filler: Code): Code {
  const nearby = made([anyKind, int(0, 7), destination, source], (kind, offset, d, b) =>
    access(kind, 'r26', offset & -SIZES[kind], d, b),
  );
  const between = listOf(
    weighted([2, filler], [3, nearby], [weights.systemCall / 2, fc.constant('l.sys 0')]),
    0,
    2,
  );
  return made([dataBase, destination, between, chance(0.15), source], (base, d, others, elsewhere, b) =>
    join(set('r26', base), `l.lwa ${d},0(r26)`, ...others, `l.swa ${elsewhere ? 4 : 0}(r26),${b}`),
  );
}
