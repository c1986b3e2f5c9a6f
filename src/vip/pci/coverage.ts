import { bins } from '../../coverage/bins';
import { type Covergroup, covergroup } from '../../coverage/covergroup';
import { isPciWrite, PCI_COMMANDS, type PciCommand, pciSpace } from './commands';
import type { PciDecode, PciTermination, PciTransaction } from './types';

/** What the traffic to be covered can do. Whatever is left out has no bins. */
export interface PciCoverageOptions {
  /** Default: the nine memory, I/O and configuration commands. */
  readonly commands?: readonly PciCommand[];
  /** Default: all but `reset`. */
  readonly terminations?: readonly PciTermination[];
  /** Default: all four. */
  readonly decodes?: readonly PciDecode[];
  /** Who inserts wait states. Default: both. */
  readonly waits?: readonly ('initiator' | 'target')[];
  /** What happens at times. Default: none of these. */
  readonly features?: readonly (keyof typeof FEATURES)[];
}

const FEATURES = {
  backToBack: (t) => t.backToBack,
  locked: (t) => t.locked,
  dualAddress: (t) => t.addressHigh !== undefined,
  grantLost: (t) => t.grantLost,
  badAddressParity: (t) => t.badAddressParity,
  badDataParity: (t) => t.phases.some((phase) => phase.badParity),
  perr: (t) => t.phases.some((phase) => phase.perr),
  serr: (t) => t.serr,
} satisfies Record<string, (transaction: PciTransaction) => boolean>;

/** The longest wait after the first phase, which has its own limit. */
function longestWait({ phases }: PciTransaction, side: 'initiatorWaits' | 'targetWaits'): number | undefined {
  let longest = 0;
  for (let index = 1; index < phases.length; index++) longest = Math.max(longest, phases[index][side]);
  return phases.length > 1 ? longest : undefined;
}

/** A covergroup for settled transactions, as a bus or an agent publishes them. */
export function pciCovergroup(name: string, options: PciCoverageOptions = {}): Covergroup<PciTransaction> {
  const {
    commands = PCI_COMMANDS.filter((command) => pciSpace(command) !== undefined),
    terminations = [
      'completed',
      'retry',
      'disconnect-with-data',
      'disconnect-without-data',
      'target-abort',
      'master-abort',
    ],
    decodes = ['fast', 'medium', 'slow', 'subtractive'],
    waits = ['initiator', 'target'],
    features = [],
  } = options;
  const waitPoints = waits.map((side) => {
    const field = `${side}Waits` as const;
    const point = {
      value: (t: PciTransaction) => longestWait(t, field),
      bins: { none: 0, some: bins.range(1, 6), most: 7 },
    };
    return [field, point] as const;
  });
  return covergroup<PciTransaction>(name, {
    points: {
      command: { value: (t) => t.command, bins: commands },
      direction: { value: (t) => (isPciWrite(t.command) ? 'write' : 'read'), bins: ['read', 'write'] },
      termination: { value: (t) => t.termination, bins: terminations },
      decode: { value: (t) => t.decode, bins: decodes },
      words: {
        value: (t) => t.phases.length,
        bins: { one: 1, two: 2, few: bins.range(3, 6), many: bins.range(7, 1 << 20) },
      },
      byteEnables: { value: (t) => t.phases[0]?.byteEnables, bins: bins.each(1, 15) },
      ...Object.fromEntries(waitPoints),
      ...Object.fromEntries(
        features.map((feature) => [feature, { value: FEATURES[feature], bins: [false, true] }]),
      ),
    },
    crosses: {
      commandByDecode: ['command', 'decode'],
      directionByWords: ['direction', 'words'],
      directionByTermination: ['direction', 'termination'],
      decodeByTermination: {
        of: ['decode', 'termination'],
        ignore: ({ termination }) => termination === 'master-abort',
      },
    },
  });
}
