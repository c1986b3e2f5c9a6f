/** The bits of the supervision register. */
export const SR = {
  SM: 1 << 0,
  TEE: 1 << 1,
  IEE: 1 << 2,
  DCE: 1 << 3,
  ICE: 1 << 4,
  DME: 1 << 5,
  IME: 1 << 6,
  F: 1 << 9,
  CY: 1 << 10,
  OV: 1 << 11,
  OVE: 1 << 12,
  DSX: 1 << 13,
  EPH: 1 << 14,
  FO: 1 << 15,
  SUMRA: 1 << 16,
} as const;

/** Addresses of special-purpose registers. GPR and the TLB registers are the first of a row. */
export const SPR = {
  VR: 0x0000,
  UPR: 0x0001,
  CPUCFGR: 0x0002,
  DMMUCFGR: 0x0003,
  IMMUCFGR: 0x0004,
  DCCFGR: 0x0005,
  ICCFGR: 0x0006,
  NPC: 0x0010,
  SR: 0x0011,
  PPC: 0x0012,
  EPCR: 0x0020,
  EEAR: 0x0030,
  ESR: 0x0040,
  GPR: 0x0400,
  DTLBEIR: 0x0802,
  DTLBMR: 0x0a00,
  DTLBTR: 0x0a80,
  ITLBEIR: 0x1002,
  ITLBMR: 0x1200,
  ITLBTR: 0x1280,
  DCCR: 0x1800,
  DCBFR: 0x1802,
  DCBIR: 0x1803,
  DCBWR: 0x1804,
  ICCR: 0x2000,
  ICBIR: 0x2002,
  MACLO: 0x2801,
  MACHI: 0x2802,
  DMR1: 0x3010,
  DSR: 0x3014,
  DRR: 0x3015,
  PMR: 0x4000,
  PICMR: 0x4800,
  PICSR: 0x4802,
  TTMR: 0x5000,
  TTCR: 0x5001,
} as const;

/** Exceptions by number, which is the vector's offset divided by 0x100. */
export const EXCEPTION = {
  busError: 0x2,
  dataPageFault: 0x3,
  instructionPageFault: 0x4,
  tick: 0x5,
  alignment: 0x6,
  illegalInstruction: 0x7,
  interrupt: 0x8,
  dtlbMiss: 0x9,
  itlbMiss: 0xa,
  range: 0xb,
  systemCall: 0xc,
  trap: 0xe,
} as const;

export function exceptionName(exception: number): string {
  return Object.entries(EXCEPTION).find(([, number]) => number === exception)?.[0] ?? `number ${exception}`;
}
