/** One completed access. Bit n of `byteEnables` selects data bits 8n+7 to 8n. */
export interface RegisterAccess {
  address: number;
  write: boolean;
  data: number;
  byteEnables: number;
}

/** What the register model needs of a bus agent. Addresses are in bytes. */
export interface RegisterBus {
  read(address: number, byteEnables: number): Promise<number>;
  write(address: number, data: number, byteEnables: number): Promise<void>;
  /**
   * Reports every access that the bus's monitor sees, whoever made it, no later than `read` or `write`
   * returns. Without it, the mirror follows only the model's own accesses.
   */
  observe?(listener: (access: RegisterAccess) => void): void;
  /** For a port from which the registers can only be read: its writes complete and change nothing. */
  readonly ignoresWrites?: boolean;
}
