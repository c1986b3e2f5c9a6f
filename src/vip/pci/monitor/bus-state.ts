/** Fields of the `lines` word that pci_bus.sv packs. Control signals are 1 when asserted. */
export const LINE = {
  par: 1 << 4,
  frame: 1 << 5,
  irdy: 1 << 6,
  trdy: 1 << 7,
  stop: 1 << 8,
  devsel: 1 << 9,
  perr: 1 << 10,
  lock: 1 << 11,
  serr: 1 << 12,
  reset: 1 << 17,
  partial: 1 << 18,
  gaveUp: 1 << 19,
} as const;

/** The signals with one driver at a time: eight nibbles of the `owners` word, then two of `lines`. */
export const OWNED = ['ad', 'cbe', 'par', 'frame', 'irdy', 'trdy', 'stop', 'devsel', 'perr', 'lock'] as const;

/** The driver of a signal is a slot or one of these. */
export const NOBODY = -1;
export const SEVERAL = 14;

const DUAL_ADDRESS = 0xd;
const HISTORY = 16;

/** The bus at one rising edge. */
export class Sample {
  time = 0;
  /** Signed, which keeps it a small integer. */
  ad = 0;
  lines = 0;
  owners = 0;
  slots = 0;
  /** C/BE# as on the pins. */
  cbe = 0;
  frame = false;
  irdy = false;
  trdy = false;
  stop = false;
  devsel = false;

  set(time: number, ad: number, lines: number, owners: number, slots: number): void {
    this.time = time;
    this.ad = ad | 0;
    this.lines = lines | 0;
    this.owners = owners | 0;
    this.slots = slots | 0;
    this.cbe = lines & 15;
    this.frame = (lines & LINE.frame) !== 0;
    this.irdy = (lines & LINE.irdy) !== 0;
    this.trdy = (lines & LINE.trdy) !== 0;
    this.stop = (lines & LINE.stop) !== 0;
    this.devsel = (lines & LINE.devsel) !== 0;
  }

  get idle(): boolean {
    return (this.lines & (LINE.frame | LINE.irdy)) === 0;
  }
  get par(): number {
    return (this.lines >> 4) & 1;
  }
  get perr(): boolean {
    return (this.lines & LINE.perr) !== 0;
  }
  get lock(): boolean {
    return (this.lines & LINE.lock) !== 0;
  }
  get serr(): boolean {
    return (this.lines & LINE.serr) !== 0;
  }
  get reset(): boolean {
    return (this.lines & LINE.reset) !== 0;
  }
  /** Some but not all of AD, or of C/BE#, is driven. */
  get partial(): boolean {
    return (this.lines & LINE.partial) !== 0;
  }
  get gaveUp(): boolean {
    return (this.lines & LINE.gaveUp) !== 0;
  }
  get interrupts(): number {
    return (this.lines >> 13) & 15;
  }
  get enables(): number {
    return ~this.lines & 15;
  }

  // A bit for each slot.
  get grants(): number {
    return this.slots & 0xff;
  }
  get requests(): number {
    return (this.slots >> 8) & 0xff;
  }
  get contenders(): number {
    return (this.slots >> 16) & 0xff;
  }
  get idsel(): number {
    return this.slots >>> 24;
  }

  /** Who drives the signal with this index in `OWNED`. */
  owner(signal: number): number {
    return ((signal < 8 ? this.owners >> (4 * signal) : this.lines >> (4 * signal - 12)) & 15) - 1;
  }
  get adOwner(): number {
    return this.owner(0);
  }
  get cbeOwner(): number {
    return this.owner(1);
  }
  get parOwner(): number {
    return this.owner(2);
  }
  get perrOwner(): number {
    return this.owner(8);
  }
  get lockOwner(): number {
    return this.owner(9);
  }
  get serrOwner(): number {
    return this.owner(10);
  }
  /** Who drives the target's signals. */
  get responder(): number {
    return this.owner(this.devsel ? 7 : this.stop ? 6 : 5);
  }

  /** The PAR that must follow this clock. */
  get parity(): number {
    let bits = this.ad ^ this.cbe;
    bits ^= bits >>> 16;
    bits ^= bits >>> 8;
    return (0x6996 >> ((bits ^ (bits >>> 4)) & 15)) & 1;
  }
}

/** `abandoned` is the idle clock that ends a transaction whose last phase never completed. */
export type Stage = 'reset' | 'idle' | 'address' | 'high-address' | 'data' | 'abandoned';

/** What one clock carries that PAR must cover. */
export type Payload = 'none' | 'address' | 'write' | 'read';

/** Follows the bus clock by clock, without allocating. The monitor and the rules read it after each step. */
export class BusState {
  private readonly history = Array.from({ length: HISTORY }, () => new Sample());
  private steps = 0;
  private open = false;

  now = this.history[0];
  before = this.history[HISTORY - 1];
  stage: Stage = 'idle';
  stageBefore: Stage = 'idle';
  payload: Payload = 'none';
  payloadBefore: Payload = 'none';
  /** PAR is wrong for the payload of the clock before. */
  badParity = false;

  // The current transaction, or the last one.
  count = 0;
  initiator = NOBODY;
  target = NOBODY;
  command = 0;
  write = false;
  address = 0;
  addressHigh = 0;
  dual = false;
  idsel = 0;
  /** Clocks since the (last) address phase, and since the current data phase began, counting from 1. */
  clock = 0;
  phaseClock = 0;
  /** What happened on earlier clocks: words moved, DEVSEL# seen, a phase completed with STOP#. */
  words = 0;
  claimed = false;
  stopped = false;
  /** What happens on this clock. */
  completes = false;
  moves = false;
  ends = false;

  static inReset(lines: number): boolean {
    return (lines & LINE.reset) !== 0;
  }

  step(time: number, ad: number, lines: number, owners: number, slots: number): void {
    const before = (this.before = this.now);
    const now = (this.now = this.history[++this.steps % HISTORY]);
    now.set(time, ad, lines, owners, slots);
    this.stageBefore = this.stage;
    this.payloadBefore = this.payload;
    this.badParity = this.payload !== 'none' && now.par !== before.parity;
    if (this.stage === 'data') {
      if (this.moves) this.words++;
      if (before.devsel) this.claimed = true;
      if (this.completes) this.phaseClock = 0;
      if (this.completes && before.stop) this.stopped = true;
    }
    this.completes = this.moves = this.ends = false;
    this.payload = 'none';

    if (now.reset) {
      this.stage = 'reset';
      this.ends = this.open;
      this.open = this.badParity = false;
    } else if (!this.open) {
      if (now.frame) this.begin(now);
      else this.stage = 'idle';
    } else if (this.stage === 'address' && this.dual) {
      this.stage = 'high-address';
      this.payload = 'address';
      this.addressHigh = now.ad >>> 0;
      this.setCommand(now.cbe);
    } else {
      this.advance(now);
    }
  }

  /** The last clocks, oldest first. They are overwritten as the bus runs on. */
  recent(count: number): Sample[] {
    const length = Math.min(count, this.steps, HISTORY);
    return Array.from({ length }, (_, index) => this.history[(this.steps - length + 1 + index) % HISTORY]);
  }

  /** The address of the word in the current data phase, for a linear burst. */
  get wordAddress(): number {
    return ((this.address & ~3) + 4 * this.words) >>> 0;
  }

  /** The transaction ends on this clock, and the initiator must repeat it. */
  get retried(): boolean {
    return this.ends && this.stage === 'data' && this.words === 0 && !this.moves && this.now.devsel;
  }

  private begin(now: Sample): void {
    this.stage = this.payload = 'address';
    this.open = true;
    this.count++;
    this.initiator = now.owner(3);
    this.target = NOBODY;
    this.setCommand(now.cbe);
    this.dual = now.cbe === DUAL_ADDRESS;
    this.address = now.ad >>> 0;
    this.idsel = now.idsel;
    this.addressHigh = this.clock = this.phaseClock = this.words = 0;
    this.claimed = this.stopped = false;
  }

  private setCommand(code: number): void {
    this.command = code;
    this.write = (code & 1) === 1;
  }

  private advance(now: Sample): void {
    this.clock++;
    this.phaseClock++;
    if (now.idle) {
      this.stage = 'abandoned';
      this.ends = true;
    } else {
      this.stage = 'data';
      if (this.target === NOBODY && (now.devsel || now.trdy || now.stop)) this.target = now.responder;
      this.completes = now.irdy && (now.trdy || now.stop);
      // Nobody answers a special cycle: its message counts on the first clock with IRDY#.
      this.moves = now.irdy && (now.trdy || (this.command === 1 && this.words === 0));
      this.ends = this.completes && !now.frame;
      if (this.moves) this.payload = this.write ? 'write' : 'read';
    }
    this.open = !this.ends;
  }
}
