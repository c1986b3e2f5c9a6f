/** Carries requests to a kernel and its replies back, one at a time. */
export interface Link {
  /** Sends at once, so that the caller can work while the simulator does. */
  exchange(request: Uint8Array): Promise<Uint8Array>;
  /** Leaves no process and no socket behind. */
  close(): Promise<void>;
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
