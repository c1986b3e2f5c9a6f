import type { DontCare } from '../../cosim/four-state';
import { asMatch, matches } from '../../cosim/signal';
import type { Simulation } from '../../cosim/simulation';
import { bytesPerWord, present, type WishboneBus } from './bus';
import { laneMask } from './transactions';

/** The bus at one clock edge, with what an absent pin stands for filled in, and the address in bytes. */
export class Sample {
  /** The level of the reset pin, and what it means. */
  rst = 0;
  reset = false;
  cyc = 0;
  stb = 0;
  we = 0;
  address = 0;
  sel = 0;
  cti = 0;
  bte = 0;
  datW = 0;
  datR = 0;
  ack = 0;
  err = 0;
  rty = 0;
}

/** Calls `listener` on every edge at which the bus is in use, and on the one after. The sample is reused. */
export function sampleBus(
  sim: Simulation,
  bus: WishboneBus,
  listener: (sample: Sample, time: number) => void,
): void {
  const { cyc, stb, we, adr, sel, cti, bte, datW, datR, ack, err, rty } = bus;
  const reset = asMatch(bus.reset);
  const signals = present({
    rst: reset.signal as typeof cyc,
    cyc,
    stb,
    we,
    address: adr,
    sel,
    cti,
    bte,
    datW,
    datR,
    ack,
    err,
    rty,
  });
  const when = Object.values(present({ cyc, stb, ack, err, rty }));
  const addressScale = bus.wordAddressed ? bytesPerWord(bus) : 1;
  const allLanes = 2 ** bytesPerWord(bus) - 1;
  const sample = new Sample();
  const dontCare: DontCare<typeof signals> = (row) => {
    if (matches(reset, row.rst)) return Object.fromEntries(Object.keys(row).map((pin) => [pin, true]));
    if (!row.cyc || !row.stb)
      return { we: true, address: true, sel: true, cti: true, bte: true, datW: true, datR: true };
    const unselected = ~laneMask(row.sel ?? allLanes);
    return { datW: row.we ? unselected : true, datR: !row.we && row.ack ? unselected : true };
  };
  sample.sel = allLanes;
  sim.tap({ clock: bus.clock, when, andNext: true, signals, dontCare, into: sample }, (row, time) => {
    if (row !== sample) Object.assign(sample, row);
    sample.reset = matches(reset, sample.rst);
    sample.address *= addressScale;
    listener(sample, time);
  });
}
