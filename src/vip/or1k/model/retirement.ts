/** One row of a core's retirement port: a completed instruction, or an exception in place of one. */
export interface Retirement {
  readonly pc: number;
  readonly insn: number;
  /** See `INFO`. */
  readonly info: number;
  /** The value written to a register; for an exception, EPCR. */
  readonly result: number;
  readonly sr: number;
  /** The physical address of the memory access; for an exception, EEAR. */
  readonly addr: number;
  /** The bytes loaded or stored, right-aligned; for an exception, ESR. */
  readonly data: number;
}

/** The fields of a row's `info`: a flag is its bit, and a number has a shift. */
export const INFO = {
  REGISTER: 0x1f,
  WRITES: 1 << 5,
  LOAD: 1 << 6,
  STORE: 1 << 7,
  SIZE_SHIFT: 8,
  POSTED: 1 << 11,
  EXCEPTION_SHIFT: 12,
  FETCH_SOURCE_SHIFT: 16,
  DATA_SOURCE_SHIFT: 18,
  DELAY_SLOT: 1 << 20,
  /** All but the statistics, which depend on the implementation. */
  ARCHITECTURAL: 0x10f7ff,
} as const;

/**
 * The row that the model expects, and what else it knows about that instruction. Values are signed 32-bit
 * integers, which JavaScript engines keep without allocating: `>>> 0` makes them unsigned.
 */
export class Step implements Retirement {
  pc = 0;
  insn = 0;
  info = 0;
  result = 0;
  sr = 0;
  addr = 0;
  data = 0;
  srBefore = 0;
  /** What the registers named by the A and B fields held before. */
  a = 0;
  b = 0;
  /** Whether the fetch got past translation, its physical address, and whether a cache may serve it. */
  fetched = false;
  fetchAddress = 0;
  fetchCacheable = false;
  /** The address that a load or store computed. */
  effectiveAddress = 0;
  /** `INFO.LOAD` or `INFO.STORE` if a data access got past translation, even if the bus then refused it. */
  access = 0;
  accessAddress = 0;
  accessCacheable = false;
}
