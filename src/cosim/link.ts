export const LINKS = ['zeromq', 'inproc'] as const;
export type LinkName = (typeof LINKS)[number];

/** Carries requests to a kernel and its replies back, one at a time. */
export interface Link {
  /**
   * Sends the first `length` words at once, so that the caller can work while the simulator does.
   * A reply stays intact until the exchange after the next.
   *
   * A link may ask `mayRunOn` once that work is done. Yes says that, if this reply turns out a mere pause, the
   * next request will be a bare run. The simulator then need not wait for it.
   */
  exchange(
    request: Uint32Array,
    length: number,
    mayRunOn?: () => boolean,
  ): Uint32Array | Promise<Uint32Array>;
  /** Leaves no process and no socket behind. */
  close(): Promise<void> | void;
}

export interface LaunchOptions {
  /** Randomises the state that the design leaves uninitialised. */
  seed: number;
  wavesPath?: string;
  /** Waves start at this time, in picoseconds. */
  wavesFrom?: number;
  coveragePath?: string;
  plusargs?: readonly string[];
  /** A ZeroMQ endpoint to use instead of a private ipc socket, such as `tcp://127.0.0.1:*`. */
  endpoint?: string;
  /** Gets what the simulator's process itself prints, as from a user's C code. */
  onOutput?: (text: string) => void;
}

/** The options as `Options::parse` in kernel/model.h takes them. */
export function kernelArguments(options: LaunchOptions): string[] {
  const { seed, wavesPath = '', wavesFrom = 0, coveragePath = '', plusargs = [] } = options;
  return [`${seed}`, wavesPath, `${wavesFrom}`, coveragePath, ...plusargs];
}
