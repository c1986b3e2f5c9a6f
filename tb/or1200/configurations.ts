import { DEFAULT_CONFIG, type Or1kConfig } from 'tsuvm/or1k';

export type Parameters = Readonly<Record<string, string | number>>;

const UNITS = ['HAS_MUL', 'HAS_DIV', 'HAS_MAC', 'HAS_PIC', 'HAS_TICK', 'HAS_PM', 'HAS_DEBUG'];
const SIZES = ['IC_SETS', 'DC_SETS', 'ITLB_SETS', 'DTLB_SETS', 'STORE_BUFFER_DEPTH', 'QMEM_BYTES'];

export const SMALLEST: Parameters = {
  ...Object.fromEntries([...UNITS, ...SIZES].map((name) => [name, 0])),
  PIC_INTS: 2,
};

export const LARGEST: Parameters = {
  IC_SETS: 1024,
  DC_SETS: 1024,
  IC_LINE_BYTES: 32,
  DC_LINE_BYTES: 32,
  ITLB_SETS: 128,
  DTLB_SETS: 128,
  STORE_BUFFER_DEPTH: 8,
  QMEM_BYTES: 16384,
  PIC_INTS: 32,
};

/** The model's configuration for a build's parameters: `IC_SETS` is `icSets`, and so on. */
export function configOf(parameters: Parameters): Or1kConfig {
  const entries = Object.entries(DEFAULT_CONFIG).map(([name, fallback]: [string, number | boolean]) => {
    const parameter = name === 'bootAddress' ? 'BOOT_ADDR' : name.replace(/[A-Z]/g, '_$&').toUpperCase();
    const value = Number(parameters[parameter] ?? fallback);
    return [name, typeof fallback === 'boolean' ? value !== 0 : value];
  });
  return Object.fromEntries(entries) as Or1kConfig;
}
