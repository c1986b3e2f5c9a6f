import { messageOf, SimulatorError } from './errors';
import { kernelArguments, type LaunchOptions, type Link } from './link';

/** kernel/addon_main.cpp. */
interface Addon {
  start(args: string[]): void;
  exchange(reply: Uint32Array, request: Uint32Array, length: number): number;
  fetch(reply: Uint32Array): number;
  stop(): void;
}

/** The kernel inside this process. There is no round trip to pay, and a crash takes the process with it. */
export class InprocLink implements Link {
  private readonly addon: Addon;
  // Two, in turn, as one reply's rows are read after the next has arrived.
  private readonly replies = [new Uint32Array(1 << 12), new Uint32Array(1 << 12)];
  private turn = 0;

  constructor(addonPath: string, options: LaunchOptions) {
    const module = { exports: {} };
    try {
      process.dlopen(module, addonPath);
      this.addon = module.exports as Addon;
      this.addon.start(kernelArguments(options));
    } catch (error) {
      throw new SimulatorError(`cannot start the simulator: ${messageOf(error)}`);
    }
  }

  exchange(request: Uint32Array, length: number): Uint32Array {
    const turn = (this.turn ^= 1);
    const needed = this.addon.exchange(this.replies[turn], request, length);
    if (needed > this.replies[turn].length)
      this.addon.fetch((this.replies[turn] = new Uint32Array(needed * 2)));
    return this.replies[turn];
  }

  close(): void {
    this.addon.stop();
  }
}
