/** The bus commands, indexed by their code on C/BE#. */
export const PCI_COMMANDS = [
  'interrupt-acknowledge',
  'special-cycle',
  'io-read',
  'io-write',
  'reserved-4',
  'reserved-5',
  'memory-read',
  'memory-write',
  'reserved-8',
  'reserved-9',
  'config-read',
  'config-write',
  'memory-read-multiple',
  'dual-address',
  'memory-read-line',
  'memory-write-invalidate',
] as const;

export type PciCommand = (typeof PCI_COMMANDS)[number];

export type PciSpace = 'memory' | 'io' | 'config';

const CODES = new Map<string, number>(PCI_COMMANDS.map((command, code) => [command, code]));

export function pciCommandCode(command: PciCommand): number {
  const code = CODES.get(command);
  if (code === undefined) {
    throw new RangeError(`"${command}" is not a PCI command. The commands are ${PCI_COMMANDS.join(', ')}.`);
  }
  return code;
}

/** Whether the initiator drives the data. */
export function isPciWrite(command: PciCommand): boolean {
  return (pciCommandCode(command) & 1) === 1;
}

/** The address space that a command reaches, if it has one. */
export function pciSpace(command: PciCommand): PciSpace | undefined {
  switch (command) {
    case 'memory-read':
    case 'memory-write':
    case 'memory-read-line':
    case 'memory-read-multiple':
    case 'memory-write-invalidate':
      return 'memory';
    case 'io-read':
    case 'io-write':
      return 'io';
    case 'config-read':
    case 'config-write':
      return 'config';
    default:
      return undefined;
  }
}
