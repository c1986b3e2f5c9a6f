import { messageOf, SimulatorError } from './errors';
import { kernelArguments, type LaunchOptions, type Link } from './link';

/** kernel/addon_main.cpp. */
interface Addon {
  start(args: string[]): void;
  share(slot: number, words: Uint32Array): void;
  exchange(replySlot: number, length: number): number;
  fetch(replySlot: number): number;
  stop(): void;
}

const REQUEST_SLOT = 2;

/** The kernel inside this process. There is no round trip to pay, and a crash takes the process with it. */
export class InprocLink implements Link {
  private readonly addon: Addon;
  // The arrays that the addon points into. Two for replies, as one's rows are read after the next has arrived.
  private readonly slots: Uint32Array[] = [];
  private turn = 0;

  constructor(addonPath: string, options: LaunchOptions) {
    const module = { exports: {} };
    try {
      process.dlopen(module, addonPath);
      this.addon = module.exports as Addon;
      this.addon.start(kernelArguments(options));
      for (const slot of [0, 1]) this.share(slot, new Uint32Array(1 << 12));
    } catch (error) {
      throw new SimulatorError(`cannot start the simulator: ${messageOf(error)}`);
    }
  }

  exchange(request: Uint32Array, length: number): Uint32Array {
    const turn = (this.turn ^= 1);
    if (request !== this.slots[REQUEST_SLOT]) this.share(REQUEST_SLOT, request);
    const needed = this.addon.exchange(turn, length);
    if (needed > this.slots[turn].length) {
      this.share(turn, new Uint32Array(needed * 2));
      this.addon.fetch(turn);
    }
    return this.slots[turn];
  }

  private share(slot: number, words: Uint32Array): void {
    this.slots[slot] = words;
    this.addon.share(slot, words);
  }

  close(): void {
    this.addon.stop();
  }
}
