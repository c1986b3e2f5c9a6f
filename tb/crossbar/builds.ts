import { wishboneSources } from 'tsuvm/wishbone';
import { type CrossbarParameters, DEFAULT_PARAMETERS } from '../../sequences/crossbar/parameters';

export const builds = {
  /** Slaves 0 to 3 have PRIORITY_SELECT 0 to 3, and the registers are where the description's example has them. */
  full: { ...DEFAULT_PARAMETERS, REGISTER_ADDRESS: 5, PRIORITY_SELECT: 0x92a6_4ee4 },
  /** Only slave 0's PRIORITY_SELECT may count. */
  shared: { ...DEFAULT_PARAMETERS, SHARED_BUS: 1, SLAVES: 12, PRIORITY_SELECT: 0x5555_0002 },
  /** Sizes that are no power of two, and a map that is out of order and has aliases and holes. */
  small: {
    ...DEFAULT_PARAMETERS,
    MASTERS: 3,
    SLAVES: 5,
    SLAVE_MAP: 0x2f80_5413_c074_9132n,
    REGISTER_ADDRESS: 0,
    PRIORITY_SELECT: 0x4000_02d8,
  },
  minimal: { ...DEFAULT_PARAMETERS, MASTERS: 1, SLAVES: 1 },
} satisfies Record<string, CrossbarParameters>;

export type Build = keyof typeof builds;

/** Paths are relative to this folder. */
export const design = {
  top: 'crossbar_harness',
  sources: [
    ...wishboneSources,
    '../../hdl/crossbar/crossbar.f',
    '../../hdl/crossbar/harness/crossbar_harness.sv',
  ],
  variants: Object.fromEntries(
    Object.entries(builds).map(([build, parameters]) => [
      build,
      { parameters: { ...parameters, SLAVE_MAP: `64'h${parameters.SLAVE_MAP.toString(16)}` } },
    ]),
  ),
} as const;
