import { hex } from './format';
import { MEMORY_COMMANDS, type RuleContext } from './rules';

const MEMORY = MEMORY_COMMANDS;
const FREE = -1;

/** Exclusive access. A lock lasts from LOCK# after an address phase until LOCK# and FRAME# are both off. */
export class LockRules {
  private holder = FREE;
  /** The 16 bytes that the holder's first read reached, once it has moved a word. */
  private block = FREE;
  private target = FREE;
  private idleSinceRelease = true;
  /** Counts down to the clock on which LOCK# must be off. */
  private releaseIn = 0;

  constructor(private readonly context: RuleContext) {}

  reset(): void {
    this.holder = this.block = FREE;
    this.idleSinceRelease = true;
    this.releaseIn = 0;
  }

  step(): void {
    const { bus } = this.context;
    const { now } = bus;
    if (!now.lock) {
      if (now.idle) this.reset();
      else if (!now.frame) this.holder = this.block = FREE;
      return;
    }
    if (this.releaseIn > 0 && --this.releaseIn === 0) {
      this.context.report('MP25', this.holder, 'LOCK# is still asserted');
    }
    if (now.lockOwner !== this.holder) this.acquire();
    if (bus.initiator !== this.holder) {
      if (
        bus.moves &&
        bus.target === this.target &&
        (MEMORY >> bus.command) & 1 &&
        bus.wordAddress >>> 4 === this.block
      ) {
        this.context.report('TP27', bus.target, `slot ${bus.initiator} reached ${hex(bus.wordAddress)}`);
      }
      return;
    }
    if (bus.clock === 1 && bus.stage === 'data' && bus.write && this.block === FREE) {
      this.context.report('MP24', this.holder, 'the first locked transaction is a write');
    }
    if (bus.moves && this.block === FREE) [this.block, this.target] = [bus.wordAddress >>> 4, bus.target];
    if (bus.ends && (!now.devsel || this.block === FREE)) this.releaseIn = 1;
  }

  private acquire(): void {
    const slot = this.context.bus.now.lockOwner;
    if (!this.idleSinceRelease) this.context.report('MP26', slot, 'it took LOCK# straight from another lock');
    this.holder = slot;
    this.block = FREE;
    this.idleSinceRelease = false;
  }
}
