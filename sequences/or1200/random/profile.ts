import { SR, type Or1kConfig } from 'tsuvm/or1k';

/** How often each kind of operation or item comes, against the others of its list. */
const DEFAULT_WEIGHTS = {
  // Operations: one instruction after its set-up. They also fill delay slots, loops and subroutines.
  compute: 40,
  corner: 25,
  memory: 25,
  embedded: 2,
  aliased: 5,
  misaligned: 0.5,
  unmapped: 0.5,
  illegal: 0.6,
  reservedBits: 1,
  systemCall: 1.5,
  synchronise: 0.7,
  readSpr: 2,
  writeSpr: 2,
  cacheControl: 1.5,
  mode: 2,
  // Items.
  operation: 100,
  hazard: 25,
  branch: 14,
  loop: 3,
  call: 3,
  farCall: 3,
  badJump: 0.7,
  burst: 6,
  atomic: 2,
  selfModifying: 1,
  embeddedCode: 0.5,
  accumulator: 1.5,
  sprReadBack: 1.5,
  tlbEntry: 0.5,
  timer: 0.5,
  doze: 0.1,
  /** Needs someone to raise interrupts. */
  sleep: 0,
  /** These two go astray if memory that exists answers with an error. */
  returnFromException: 0.7,
  computedTarget: 1.5,
};

export type Weights = Readonly<Record<keyof typeof DEFAULT_WEIGHTS, number>>;

/** How likely each bit is in a value written to SR. */
const DEFAULT_MODE_BITS: Readonly<Partial<Record<keyof typeof SR, number>>> = {
  SM: 0.7,
  TEE: 0.7,
  IEE: 0.7,
  DCE: 0.85,
  ICE: 0.9,
  DME: 0.45,
  IME: 0.45,
  F: 0.5,
  CY: 0.5,
  OV: 0.5,
  OVE: 0.2,
  DSX: 0.2,
  EPH: 0.1,
  SUMRA: 0.4,
};

/** What a random program is made of. */
export interface Profile {
  readonly config: Or1kConfig;
  readonly weights: Weights;
  readonly modeBits: typeof DEFAULT_MODE_BITS;
}

export interface ProfileChanges {
  readonly weights?: Partial<Weights>;
  readonly modeBits?: typeof DEFAULT_MODE_BITS;
}

/** The default mix with some changes, less what would never end on this core. */
export function profileFor(config: Or1kConfig, changes: ProfileChanges = {}): Profile {
  const weights = { ...DEFAULT_WEIGHTS, ...changes.weights };
  const modeBits = { ...DEFAULT_MODE_BITS, ...changes.modeBits };
  if (config.qmemBytes === 0) weights.embeddedCode = 0;
  if (!config.hasTick) weights.doze = 0;
  if (config.highRamBytes === 0) modeBits.EPH = 0;
  return { config, weights, modeBits };
}
