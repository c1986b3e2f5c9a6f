import { bins, covergroup, type CoverInstance } from 'tsuvm';
import { INFO } from 'tsuvm/or1k';
import type { Observed, Unit } from './instruction-facts';

const { WRITES, REGISTER, FETCH_SOURCE_SHIFT } = INFO;
const CACHE_HIT = 1;
/** A result is in the register file by the time the fourth instruction after it reads it. */
const FARTHEST = 3;

/** What an instruction of each unit does with rA and with rB. */
const USES = {
  alu: ['aluA', 'aluB'],
  compare: ['compareA', 'compareB'],
  multiply: ['multiplyA', 'multiplyB'],
  divide: ['divideA', 'divideB'],
  accumulate: ['accumulateA', 'accumulateB'],
  load: ['address', 'address'],
  store: ['address', 'storeData'],
  spr: ['sprAddress', 'sprData'],
  jump: ['target', 'target'],
  system: ['', ''],
} as const satisfies Record<Unit, readonly [string, string]>;

interface Hazard {
  producer: Unit;
  use: string;
  distance: number;
}

const FLAG_USES = ['branch', 'move', 'carry'];

export const hazards = covergroup<Hazard>('hazards', {
  points: {
    producer: {
      value: (hazard) => hazard.producer,
      bins: {
        alu: 'alu',
        load: 'load',
        multiply: 'multiply',
        divide: 'divide',
        accumulator: 'accumulate',
        spr: 'spr',
        link: 'jump',
        compare: 'compare',
      },
    },
    use: {
      value: (hazard) => hazard.use,
      bins: [...new Set(Object.values(USES).flat().filter(Boolean)), ...FLAG_USES],
    },
    distance: { value: (hazard) => hazard.distance, bins: bins.each(1, FARTHEST) },
  },
  crosses: {
    all: {
      of: ['producer', 'use', 'distance'],
      ignore: ({ producer, use }, { distance }) => {
        if (FLAG_USES.includes(use)) return producer !== (use === 'carry' ? 'alu' : 'compare');
        // A comparison writes no register, and a jump cannot be in a delay slot.
        return producer === 'compare' || (producer === 'link' && use === 'target' && distance === 1);
      },
    },
  },
});

const [FLAG, CARRY] = [32, 33];

/** Finds who last wrote what an instruction reads. Only a cache hit follows closely enough to be a hazard. */
export class HazardTracker {
  private readonly writtenAt = new Float64Array(34).fill(-Infinity);
  private readonly writer = new Array<Unit>(34).fill('alu');
  private readonly hazard: Hazard = { producer: 'alu', use: '', distance: 0 };
  private count = 0;

  constructor(private readonly coverage: CoverInstance<Hazard>) {}

  sample({ step, info, facts, exception }: Observed): void {
    const { unit, mnemonic } = facts;
    this.count++;
    // An exception's row has no statistics, but its address and flags are checked all the same.
    if (unit !== undefined && (exception !== 0 || ((info >> FETCH_SOURCE_SHIFT) & 3) === CACHE_HIT)) {
      if (facts.readsA) this.reads((step.insn >> 16) & 31, USES[unit][0]);
      if (facts.readsB) this.reads((step.insn >> 11) & 31, USES[unit][1]);
      if (mnemonic === 'l.bf' || mnemonic === 'l.bnf') this.reads(FLAG, 'branch');
      else if (mnemonic === 'l.cmov') this.reads(FLAG, 'move');
      else if (mnemonic === 'l.addc' || mnemonic === 'l.addic') this.reads(CARRY, 'carry');
    }
    if (unit === undefined || exception !== 0) this.count += FARTHEST;
    else if (unit === 'compare') this.writes(FLAG, unit);
    else if (step.info & WRITES) this.writes(step.info & REGISTER, unit);
    if (unit !== undefined && exception === 0 && facts.writesCarry) this.writes(CARRY, unit);
  }

  private writes(register: number, unit: Unit): void {
    this.writtenAt[register] = this.count;
    this.writer[register] = unit;
  }

  private reads(register: number, use: string): void {
    const distance = this.count - this.writtenAt[register];
    if (distance > FARTHEST) return;
    this.hazard.producer = this.writer[register];
    this.hazard.use = use;
    this.hazard.distance = distance | 0;
    this.coverage.sample(this.hazard);
  }
}
