import { type Drawn, rand } from 'tsuvm';
import {
  type BridgeParameters,
  type Direction,
  hasPciRegisterWindow,
  imageNumbers,
  inboundAddressBits,
  PAGE_BYTES,
  resetsToIo,
} from './parameters';
import { Command, ERROR_LOG, ImageControl, imageOffsets, Offset } from './register-offsets';
import { registerRead, type RegisterOperation, registerWrite } from './register-traffic';

/** The bench's two PCI targets own these addresses, in both spaces. The bridge's images lie outside them. */
export const TARGET_BASES = [0x4000_0000, 0x8000_0000] as const;
export const TARGET_BYTES = 2 ** 30;

const image = rand.item({
  /** The image has 2 to this power bytes, or as few as it can have. */
  addressBits: rand.int(8, 31).dist([[8, 12], ':/', 8], [[13, 29], ':/', 17], [[30, 31], ':/', 1]),
  /** Bits of these two that the mask leaves out must be ignored, so they are random too. */
  base: rand.bits(32).aligned(256),
  translation: rand.bits(32).aligned(256),
  translate: rand.bool(),
  prefetch: rand.bool(),
  readLine: rand.bool(),
  io: rand.bool(0.25),
  quirk: rand.enum({ none: 40, disabled: 1, 'on-image-1': 2, 'no-target': 1 }),
});

/** Everything that software sets up before it uses the bridge. */
export const anySetup = rand.item({
  outbound: rand.array(image, 6),
  inbound: rand.array(image, 6),
  bar0: rand.bits(32).aligned(PAGE_BYTES),
  cacheLine: rand
    .int(0, 255)
    .dist(
      [4, ':=', 20],
      [8, ':=', 15],
      [16, ':=', 10],
      [64, ':=', 8],
      [252, ':=', 7],
      [0, ':=', 5],
      [[1, 255], ':/', 25],
    ),
  latencyTimer: rand.int(0, 255).dist([[0, 8], ':/', 3], [[9, 255], ':/', 2]),
  spaces: rand.enum({ both: 18, memory: 1, io: 1 }),
  parityResponse: rand.bool(),
  serr: rand.bool(),
  logOutbound: rand.bool(0.8),
  logInbound: rand.bool(0.8),
  interrupts: rand.bits(5),
});
export type Setup = Drawn<typeof anySetup>;
type ImageSetup = Setup['inbound'][number];

export const PLAIN_OUTBOUND = 0x1010_0000;
export const PLAIN_INBOUND = 0x2020_0000;
/** Where the plain images lead: into the first PCI target, and into Wishbone memory. */
export const PLAIN_ON_PCI = 0x4100_0000;
export const PLAIN_ON_WISHBONE = 0x0100_0000;

/** For directed tests: one translated, prefetching 1 MB memory image each way, with all reporting on. */
export function plainSetup(changes: Partial<Setup> = {}): Setup {
  const images = (base: number, translation: number): ImageSetup[] =>
    [0, 1, 2, 3, 4, 5].map((number) => ({
      addressBits: 20,
      base,
      translation,
      translate: true,
      prefetch: true,
      readLine: true,
      io: false,
      quirk: number === 1 ? 'none' : 'disabled',
    }));
  return {
    outbound: images(PLAIN_OUTBOUND, PLAIN_ON_PCI),
    inbound: images(PLAIN_INBOUND, PLAIN_ON_WISHBONE),
    bar0: 0xe000_0000,
    cacheLine: 8,
    latencyTimer: 255,
    spaces: 'both',
    parityResponse: true,
    serr: true,
    logOutbound: true,
    logInbound: true,
    interrupts: 0x1f,
    ...changes,
  };
}

export interface Window {
  readonly base: number;
  readonly bytes: number;
  readonly io: boolean;
}

function isTargetAddress(address: number): boolean {
  return address >= TARGET_BASES[0] && address < TARGET_BASES[1] + TARGET_BYTES;
}

/** The address with bit 30 chosen so that it is, or is not, a PCI target's. */
export function steer(address: number, toTarget: boolean): number {
  return isTargetAddress(address) === toTarget ? address : (address ^ TARGET_BYTES) >>> 0;
}

/** A setup as one build takes it: the register writes, and the windows that they open. */
export class Layout {
  readonly bar0: number;
  readonly windows: Record<Direction, Window[]> = { outbound: [], inbound: [] };
  /** What the owning side does to set the bridge up, in order. */
  readonly operations: RegisterOperation[] = [];

  constructor(
    readonly parameters: BridgeParameters,
    setup: Setup,
  ) {
    this.bar0 = steer(setup.bar0, false);
    const spaces = { both: Command.io | Command.memory, memory: Command.memory, io: Command.io }[
      setup.spaces
    ];
    const reporting = (setup.parityResponse ? Command.parityResponse : 0) | (setup.serr ? Command.serr : 0);
    this.operations.push(
      registerWrite(Offset.bar0, this.bar0),
      registerWrite(Offset.command, Command.memory),
    );
    for (const direction of ['outbound', 'inbound'] as const) {
      for (const number of imageNumbers(parameters, direction))
        this.place(direction, number, setup[direction]);
    }
    this.operations.push(
      registerWrite(Offset.timers, (setup.latencyTimer << 8) | setup.cacheLine),
      registerWrite(ERROR_LOG.outbound.control, +setup.logOutbound),
      registerWrite(ERROR_LOG.inbound.control, +setup.logInbound),
      registerWrite(Offset.interruptControl, setup.interrupts),
      registerWrite(Offset.command, spaces | Command.master | reporting),
      // Each BAR shows its image's base under its mask.
      ...[0, 1, 2, 3, 4, 5].map((bar) => registerRead(Offset.bar0 + 4 * bar)),
    );
  }

  /** Whether a random access may go to an address without changing the setup or drawing two answers. */
  isSafe(direction: Direction, address: number): boolean {
    const page = address - (address % PAGE_BYTES);
    if (address >= 2 ** 32) return false;
    if (direction === 'outbound') return page !== this.parameters.WB_CONFIG_BASE;
    if (hasPciRegisterWindow(this.parameters) && page === this.bar0) return false;
    return !isTargetAddress(address) || this.windows.inbound.every(({ bytes }) => bytes <= TARGET_BYTES);
  }

  private place(direction: Direction, number: number, images: readonly ImageSetup[]): void {
    const { parameters } = this;
    const { translate, prefetch, readLine, quirk, ...drawn } = images[number];
    const outbound = direction === 'outbound';
    const io = outbound || parameters.HOST ? drawn.io : resetsToIo(parameters, number);
    const existing = outbound ? 0xffff_f000 : inboundAddressBits(parameters, number);
    const mask = (-(2 ** drawn.addressBits) & existing) >>> 0;
    const bytes = 2 ** 32 - mask;
    let { base } = quirk === 'on-image-1' ? images[1] : drawn;
    let { translation } = drawn;
    if (!outbound) base = steer(base, false);
    else if (translate) translation = steer(translation, quirk !== 'no-target');
    else base = steer(base, quirk !== 'no-target');
    this.windows[direction].push({ base: base - (base % bytes), bytes, io });
    const offsets = imageOffsets(direction, number);
    const { translate: t, prefetch: p, readLine: r } = ImageControl;
    this.operations.push(
      registerWrite(offsets.control, (translate ? t : 0) | (prefetch ? p : 0) | (readLine ? r : 0)),
      registerWrite(offsets.base, base + +io),
      registerWrite(offsets.mask, quirk === 'disabled' ? mask - 2 ** 31 : mask),
      registerWrite(offsets.translation, translation),
    );
  }
}
