import { rand } from 'tsuvm';
import { SPR } from 'tsuvm/or1k';
import { DATA_WINDOWS } from './layout';
import { type Code, cornerWord, join, made, set } from './pieces';

type Text = (register: string, other: string) => string;

/** Instructions that write a register, by the part of the pipeline that the value comes from. */
const PRODUCERS = {
  alu: (d, a) => `l.xori ${d},${a},-77`,
  load: (d) => `l.lwz ${d},4(r26)`,
  byteLoad: (d) => `l.lbs ${d},5(r26)`,
  multiply: (d, a) => `l.mulu ${d},${a},${a}`,
  divide: (d, a) => `l.divu ${d},r26,${a}`,
  spr: (d) => `l.mfspr ${d},r0,${SPR.MACLO}`,
  accumulator: (d) => `l.macrc ${d}`,
  link: () => 'l.jal .+8',
} satisfies Record<string, Text>;

/** Instructions that read one, and are safe whatever it holds. */
const CONSUMERS = {
  aluA: (r, other) => `l.sub ${other},${r},${other}`,
  aluB: (r, other) => `l.sub ${other},${other},${r}`,
  aluBoth: (r, other) => `l.addc ${other},${r},${r}`,
  multiplyA: (r, other) => `l.mul ${other},${r},${other}`,
  multiplyB: (r, other) => `l.mul ${other},${other},${r}`,
  divideA: (r, other) => `l.divu ${other},${r},${other}`,
  divideB: (r, other) => `l.divu ${other},${other},${r}`,
  accumulateA: (r, other) => `l.mac ${r},${other}`,
  accumulateB: (r, other) => `l.msbu ${other},${r}`,
  compareA: (r, other) => `l.sfltu ${r},${other}`,
  compareB: (r, other) => `l.sfges ${other},${r}`,
  storeData: (r) => `l.sw 8(r26),${r}`,
  sprData: (r) => `l.mtspr r0,${r},${SPR.MACLO}`,
  sprAddress: (r, other) => `l.mfspr ${other},${r},0`,
  loadAddress: (r, other) => `l.lbz ${other},0(${r})`,
} satisfies Record<string, Text>;

const keysOf = <T extends object>(table: T): (keyof T & string)[] =>
  Object.keys(table) as (keyof T & string)[];

const choices = rand
  .item({
    producer: rand.enum(keysOf(PRODUCERS)),
    consumer: rand.enum(keysOf(CONSUMERS)),
    distance: rand.int(1, 4),
    register: rand.int(1, 24),
    other: rand.int(1, 24),
    spare: rand.int(1, 24),
    /** The register is written twice in a row, so the later value must win. */
    overwrites: rand.bool(0.2),
  })
  .where({
    link: (h) => h.producer.eq('link').ifElse(h.register.eq(9), h.register.ne(9)),
    distinct: (h) => h.other.ne(h.register).and(h.spare.ne(h.register)),
  })
  .solveFirst('producer');

/** A value used one to four instructions after it is made. A wild address is used only where it may fail. */
export function hazard(wildAddresses: boolean): Code {
  const allowed = wildAddresses
    ? choices
    : choices.with((h) => h.consumer.outside('loadAddress', 'sprAddress'));
  return made([allowed, cornerWord], (h, value) => {
    const [register, other, spare] = [h.register, h.other, h.spare].map((number) => `r${number}`);
    const producer = PRODUCERS[h.producer](register, other);
    const consumer = CONSUMERS[h.consumer](register, other);
    return join(
      value === 0 ? '' : set(other, value),
      (producer + consumer).includes('r26') ? set('r26', DATA_WINDOWS[0]) : '',
      h.overwrites ? `l.ori ${register},r0,0x5a5a` : '',
      producer,
      ...Array<string>(h.distance - 1).fill(`l.xori ${spare},${spare},1`),
      consumer,
    );
  });
}
