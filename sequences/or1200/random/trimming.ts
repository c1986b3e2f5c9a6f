// Lets shrinking go on inside an item, by leaving out statements that the item does not need in order to be safe.
import fc from 'fast-check';
import { SPR } from 'tsuvm/or1k';
import { type Code, join } from './pieces';

/** Changes only registers, flags or the accumulator, whatever its operands hold. */
const COMPUTES = new RegExp(
  `^l\\.((add|sub|and|or|xor|mul|div|mac|msb|sll|srl|sra|ror|ext|sf|cmov|movhi|ff1|fl1)\\w* [^(]*$|` +
    `(mfspr r\\d+,r0|mtspr r0,r\\d+),(${[SPR.MACLO, SPR.MACHI].flatMap((spr) => [spr, `0x${spr.toString(16)}`]).join('|')})$)`,
);
const LOAD_OR_STORE = /^l\.(?:l[bhw][sz]|s[bhw]) [^:]*\((r\d+)\)/;
/** The value of any but these may come from a flag or the accumulator. */
const SETS_FROM_CONSTANTS = /^l\.(movhi|ori|xori|addi) /;

const isStraight = (statement: string): boolean => COMPUTES.test(statement) || LOAD_OR_STORE.test(statement);
const registersOf = (statement: string): string[] => statement.match(/\br\d+\b/g) ?? [];

/** Whether each statement can go without changing the address of an access after it. */
function spareOnes(statements: readonly string[]): boolean[] {
  const needed = new Set<string>();
  let allNeeded = false;
  const spare = statements.toReversed().map((statement) => {
    const [written, ...read] = /^l\.(s[bhw] |sf|mac[^r]|msb|mtspr)/.test(statement)
      ? []
      : registersOf(statement);
    const isNeeded = allNeeded || needed.delete(written);
    if (isNeeded) read.forEach((register) => needed.add(register));
    if (isNeeded && !SETS_FROM_CONSTANTS.test(statement)) allNeeded = true;
    const base = LOAD_OR_STORE.exec(statement)?.[1];
    if (base !== undefined) needed.add(base);
    return !isNeeded;
  });
  return spare.reverse();
}

/** Four at a time leaves the rest where they were in their cache lines, on which a fault may depend. */
function withoutRuns(statements: readonly string[]): string[][] {
  const spare = spareOnes(statements);
  return [4, 2, 1].flatMap((length) =>
    statements.flatMap((_, at) =>
      spare.slice(at, at + length).filter(Boolean).length === length
        ? [statements.toSpliced(at, length)]
        : [],
    ),
  );
}

/** Shorter items that still end, and that touch no memory which this one does not. */
export function trimmed(item: string): string[] {
  const statements = item.split('; ');
  const end = statements.findIndex((statement) => !isStraight(statement));
  const shorter =
    end < 0
      ? withoutRuns(statements)
      : [statements.filter((statement) => COMPUTES.test(statement)), statements.slice(0, end)];
  return shorter.filter((kept) => kept.length > 0).map((kept) => join(...kept));
}

/** Marks an item that has been trimmed, which its own arbitrary would no longer know. */
const TRIMMED = Symbol('trimmed');

/** The same items. Once they are as simple as their arbitrary can make them, they shrink by trimming. */
export class Trimmable extends fc.Arbitrary<string> {
  constructor(private readonly code: Code) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<string> {
    return this.code.generate(random, bias);
  }

  canShrinkWithoutContext(value: unknown): value is string {
    return typeof value === 'string';
  }

  shrink(item: string, context: unknown): fc.Stream<fc.Value<string>> {
    const own =
      context === TRIMMED || context === undefined
        ? fc.Stream.nil<fc.Value<string>>()
        : this.code.shrink(item, context);
    return own.join(fc.Stream.of(...trimmed(item).map((shorter) => new fc.Value(shorter, TRIMMED))));
  }
}
