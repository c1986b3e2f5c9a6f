import { InputError } from '../../cosim/errors';
import type { Input, Match, Signal } from '../../cosim/signal';

/** The pins of one Wishbone B3 connection, with data of 8, 16 or 32 bits. */
export interface WishboneBus {
  clock: Signal;
  /** High in reset; for an active-low one, `dut.rst_ni.is(0)`. */
  reset: Signal | Match;
  cyc: Signal;
  stb: Signal;
  we: Signal;
  adr: Signal;
  /** From the master. */
  datW: Signal;
  /** From the slave. */
  datR: Signal;
  ack: Signal;
  sel?: Signal;
  cti?: Signal;
  bte?: Signal;
  err?: Signal;
  rty?: Signal;
  /** ADR counts words. Items and beats always hold byte addresses. */
  wordAddressed?: boolean;
  /** The feed of a `wishbone_responder` on this bus. */
  plan?: Input;
  planTaken?: Signal;
}

/**
 * Finds a bus among the design's ports: `<prefix>_cyc`, `_stb`, `_adr` and so on, in any letter case, each with
 * or without `_i` or `_o`. Data is `_dat_w` and `_dat_r`, or `_dat_i` and `_dat_o`. `pins` adds or replaces any.
 */
export function wishboneBus(
  dut: object,
  prefix: string,
  pins: Pick<WishboneBus, 'clock' | 'reset'> & Partial<WishboneBus>,
): WishboneBus {
  const ports = new Map(Object.entries(dut).map(([name, port]) => [name.toLowerCase(), port as Signal]));
  const fullName = (name: string): string => (prefix === '' ? name : `${prefix}_${name}`);
  const find = (name: string): Signal | undefined =>
    ['', '_i', '_o'].map((suffix) => ports.get(fullName(name).toLowerCase() + suffix)).find(Boolean);
  const need = (given: Signal | undefined, ...names: string[]): Signal => {
    const port = given ?? names.map(find).find(Boolean);
    if (port === undefined) throw new InputError(`the design has no Wishbone port ${fullName(names[0])}`);
    return port;
  };
  const cyc = need(pins.cyc, 'cyc');
  const [fromMaster, fromSlave] = /_o$/i.test(cyc.name) ? ['dat_o', 'dat_i'] : ['dat_i', 'dat_o'];
  const bus = {
    cyc,
    stb: need(pins.stb, 'stb'),
    we: need(pins.we, 'we'),
    adr: need(pins.adr, 'adr'),
    datW: need(pins.datW, 'dat_w', fromMaster),
    datR: need(pins.datR, 'dat_r', fromSlave),
    ack: need(pins.ack, 'ack'),
    sel: find('sel'),
    cti: find('cti'),
    bte: find('bte'),
    err: find('err'),
    rty: find('rty'),
    plan: find('plan') as Input | undefined,
    planTaken: find('plan_taken'),
    ...pins,
  };
  if (![8, 16, 32].includes(bus.datW.width) || bus.adr.width > 32) {
    throw new InputError(
      `${bus.datW.name}: the Wishbone agent takes 8, 16 or 32 bits of data and up to 32 of address`,
    );
  }
  return bus;
}

export function bytesPerWord(bus: WishboneBus): number {
  return bus.datW.width / 8;
}

/** The given pins, less those that the bus does not have. */
export function present<Pins extends Record<string, Signal | undefined>>(
  pins: Pins,
): { [Name in keyof Pins]-?: Signal } {
  return Object.fromEntries(Object.entries(pins).filter(([, pin]) => pin)) as {
    [Name in keyof Pins]-?: Signal;
  };
}
