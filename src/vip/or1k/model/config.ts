/** Which units a core has, and how large they are. A size of 0 means that the unit is absent. */
export interface Or1kConfig {
  readonly icSets: number;
  readonly dcSets: number;
  readonly icLineBytes: number;
  readonly dcLineBytes: number;
  readonly itlbSets: number;
  readonly dtlbSets: number;
  /** Embedded memory, which is not on the bus. */
  readonly qmemBytes: number;
  readonly qmemBase: number;
  readonly hasMul: boolean;
  readonly hasDiv: boolean;
  readonly hasMac: boolean;
  readonly hasPic: boolean;
  readonly hasTick: boolean;
  readonly hasPm: boolean;
  readonly hasDebug: boolean;
  /** How many interrupt lines are in use. */
  readonly picInts: number;
  readonly bootAddress: number;
  /** RAM on the bus, from address 0. */
  readonly ramBytes: number;
  /** RAM on the bus from 0xF0000000, where SR[EPH] puts the vectors. Any other address is a bus error. */
  readonly highRamBytes: number;
}

export const DEFAULT_CONFIG: Or1kConfig = {
  icSets: 512,
  dcSets: 512,
  icLineBytes: 16,
  dcLineBytes: 16,
  itlbSets: 64,
  dtlbSets: 64,
  qmemBytes: 8192,
  qmemBase: 0x80_0000,
  hasMul: true,
  hasDiv: true,
  hasMac: true,
  hasPic: true,
  hasTick: true,
  hasPm: true,
  hasDebug: true,
  picInts: 20,
  bootAddress: 0x100,
  ramBytes: 0x80_0000,
  highRamBytes: 0,
};

export const HIGH_RAM = 0xf000_0000;
const MAX_RAM_BYTES = 1 << 30;
const LARGEST = { icSets: 32768, dcSets: 32768, itlbSets: 128, dtlbSets: 128, qmemBytes: 1 << 24 } as const;

export function completeConfig(changes: Partial<Or1kConfig> = {}): Or1kConfig {
  const config = { ...DEFAULT_CONFIG, ...changes };
  const demand = (name: keyof Or1kConfig, holds: boolean, rule: string): void => {
    if (!holds) throw new RangeError(`${name} must be ${rule}, got ${config[name]}`);
  };
  for (const name of Object.keys(LARGEST) as (keyof typeof LARGEST)[]) {
    const size = config[name];
    const fits = size === 0 || (size >= 4 && size <= LARGEST[name] && Number.isInteger(Math.log2(size)));
    demand(name, fits, `0 or a power of two from 4 to ${LARGEST[name]}`);
  }
  for (const name of ['icLineBytes', 'dcLineBytes'] as const) {
    demand(name, config[name] === 16 || config[name] === 32, '16 or 32');
  }
  for (const name of ['qmemBase', 'bootAddress', 'ramBytes', 'highRamBytes'] as const) {
    demand(name, config[name] === (config[name] & ~3) >>> 0, 'an unsigned 32-bit multiple of 4');
  }
  demand('ramBytes', config.ramBytes <= MAX_RAM_BYTES, 'at most 1 GiB');
  demand('highRamBytes', config.highRamBytes <= 2 ** 32 - HIGH_RAM, 'at most 256 MiB');
  demand(
    'picInts',
    Number.isInteger(config.picInts) && config.picInts >= 2 && config.picInts <= 32,
    '2 to 32',
  );
  return config;
}
