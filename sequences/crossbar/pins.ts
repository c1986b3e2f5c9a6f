export const REQUEST_PINS = ['cyc', 'stb', 'we', 'adr', 'sel', 'cti', 'bte', 'datW'] as const;
export const ANSWER_PINS = ['ack', 'err', 'rty', 'datR'] as const;

/** What goes from a master to a slave at one edge. */
export type Request = Readonly<Record<(typeof REQUEST_PINS)[number], number>>;
/** What comes back. */
export type Answer = Readonly<Record<(typeof ANSWER_PINS)[number], number>>;

export const NO_REQUEST: Request = { cyc: 0, stb: 0, we: 0, adr: 0, sel: 0, cti: 0, bte: 0, datW: 0 };
export const NO_ANSWER: Answer = { ack: 0, err: 0, rty: 0, datR: 0 };

/** Pins that keep their values for some edges, whatever the other side does. */
export interface Held<Pins> {
  readonly pins: Pins;
  readonly edges: number;
}
