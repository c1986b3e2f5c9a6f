import type { Answer } from '../../../coverage/dma/events';

export const ALL_LANES = 0b1111;

/** One Wishbone port just before an edge. */
export interface PortPins {
  readonly cyc: number;
  readonly stb: number;
  readonly we: number;
  readonly adr: number;
  readonly sel: number;
  readonly datW: number;
  readonly datR: number;
  readonly ack: number;
  readonly err: number;
  readonly rty: number;
}

export interface SidebandPins {
  readonly reset: number;
  readonly registerSelect: number;
  readonly requests: number;
  readonly acknowledges: number;
  readonly interruptA: number;
  readonly interruptB: number;
}

/** All of the engine's pins just before an edge. The model reads only the inputs among them. */
export interface DmaPins {
  readonly slaves: readonly PortPins[];
  readonly masters: readonly PortPins[];
  readonly sideband: SidebandPins;
}

/** What a master is to strobe. */
export interface Access {
  readonly address: number;
  readonly write: boolean;
  readonly data: number;
}

export function answerOn({ ack, err, rty }: PortPins): Answer | undefined {
  return ack ? 'ack' : err ? 'err' : rty ? 'rty' : undefined;
}

export function isStrobed({ cyc, stb }: PortPins): boolean {
  return (cyc & stb) === 1;
}
