import fc from 'fast-check';
import { type Drawn, hex, rand, type Sequence } from 'tsuvm';
import { isPciWrite, type PciCommand, pciConfigAddress, type PciRequest, type PciResult } from 'tsuvm/pci';
import type { TrafficMix } from './outbound-traffic';
import { BRIDGE_SLOT, hasPciRegisterWindow } from './parameters';
import { registerOperation, registerVisit } from './register-traffic';
import { type Layout, steer } from './setup';
import { describeTransfer, enablesOf, place, scramble, transfer, waitsOf } from './transfers';

const MEMORY_READS = ['memory-read', 'memory-read-line', 'memory-read-multiple'] as const;
const MEMORY_WRITES = ['memory-write', 'memory-write', 'memory-write-invalidate'] as const;

export const pciTransfer = transfer.extend({
  /** Which of the memory read or write commands. */
  flavour: rand.int(0, 2),
  /** AD[1:0] is in order unless this says otherwise: linear for memory, the lowest enabled byte for I/O. */
  lane: rand.int(-1, 3).dist([-1, ':=', 30], [[0, 3], ':=', 1]),
  backToBack: rand.bool(0.3),
  badParity: rand.enum({ none: 60, address: 1, data: 2 }),
});
type PciTransfer = Drawn<typeof pciTransfer>;

const pciRegisterVisit = registerVisit.extend({
  /** A configuration cycle where that can reach the register, and otherwise a memory command in BAR0. */
  preferConfig: rand.bool(),
  flavour: rand.int(0, 2),
  burst: rand.bool(0.2),
  backToBack: rand.bool(0.3),
});
type PciRegisterVisit = Drawn<typeof pciRegisterVisit>;

/** Something that the bridge must leave alone. */
const stray = rand.item({
  stray: rand.enum(['command', 'dual-address', 'other-space', 'type-1', 'function', 'idsel', 'third-party']),
  choice: rand.bits(16),
  write: rand.bool(),
});
type Stray = Drawn<typeof stray>;

export type InboundItem = PciTransfer | PciRegisterVisit | Stray;

export function inboundItems(mix: TrafficMix, transfers = pciTransfer): fc.Arbitrary<InboundItem> {
  const items = fc.oneof(
    { weight: 100, arbitrary: transfers },
    { weight: mix.registers, arbitrary: pciRegisterVisit },
    { weight: mix.oddities, arbitrary: stray },
  );
  return rand.described(items, (item) => {
    if ('stray' in item) return `PCI stray ${item.write ? 'write' : 'read'}: ${item.stray} ${item.choice}`;
    if ('action' in item) return `PCI register ${item.action} ${item.choice}, data ${hex(item.data)}`;
    const lane = item.lane < 0 ? '' : `, AD[1:0] ${item.lane}`;
    const parity = item.badParity === 'none' ? '' : `, bad ${item.badParity} parity`;
    return `PCI ${describeTransfer(item)}, for memory by ${memoryCommand(item.write, item.flavour)}${lane}${parity}`;
  });
}

export function inboundTraffic(
  layout: Layout,
  items: fc.Arbitrary<InboundItem>,
  count: number,
): Sequence<PciRequest, PciResult> {
  return async function inbound(seq) {
    for (const item of seq.random.items(items, count)) {
      const request = toPci(item, layout);
      if (request) await seq.send(request);
    }
  };
}

/** What a PCI initiator does for an item, if anything. */
export function toPci(item: InboundItem, layout: Layout): PciRequest | undefined {
  if ('stray' in item) return strayAccess(item, layout);
  return 'action' in item ? registerAccess(item, layout) : imageAccess(item, layout);
}

function memoryCommand(write: boolean, flavour: number): PciCommand {
  return (write ? MEMORY_WRITES : MEMORY_READS)[flavour];
}

function ioCommand(write: boolean): PciCommand {
  return write ? 'io-write' : 'io-read';
}

function payload(
  command: PciCommand,
  data: readonly number[],
): Pick<PciRequest, 'command' | 'data' | 'length'> {
  return isPciWrite(command) ? { command, data } : { command, length: data.length };
}

function imageAccess(item: PciTransfer, layout: Layout): PciRequest | undefined {
  const { write, idle, backToBack, pattern } = item;
  const { window, address, length: wanted } = place(item, layout, 'inbound');
  if (wanted === 0) return undefined;
  // These are disconnected after every word, so a long one would only repeat itself.
  const length = window.io || item.lane > 0 ? Math.min(wanted, 3) : wanted;
  const byteEnables = enablesOf(item, length);
  const whole = item.lanes === 'all' && item.lane <= 0;
  let command = window.io ? ioCommand(write) : memoryCommand(write, item.flavour);
  if (command === 'memory-write-invalidate' && !whole) command = 'memory-write';
  const lowestByte = Math.max(0, 31 - Math.clz32(byteEnables[0] & -byteEnables[0]));
  const badData = write && item.badParity === 'data' ? pattern % length : undefined;
  return {
    command,
    data: write ? scramble(pattern, length) : undefined,
    length: write ? undefined : length,
    address: address + (item.lane >= 0 ? item.lane : window.io ? lowestByte : 0),
    byteEnables,
    waits: waitsOf(item, length),
    idle,
    backToBack,
    retryLimit: item.impatient ? 0 : undefined,
    badParity: item.badParity === 'address' ? 'address' : badData,
  };
}

function registerAccess(item: PciRegisterVisit, { parameters, bar0 }: Layout): PciRequest {
  const { offset, write, data, enables } = registerOperation(item, !parameters.HOST);
  const byConfig = (item.preferConfig && offset < 256) || !hasPciRegisterWindow(parameters);
  const flavour = enables === 0xf ? item.flavour : item.flavour % 2;
  const command = byConfig ? (write ? 'config-write' : 'config-read') : memoryCommand(write, flavour);
  return {
    ...payload(command, item.burst ? [data, ~data >>> 0] : [data]),
    address: byConfig ? pciConfigAddress(BRIDGE_SLOT, offset % 256) : bar0 + offset,
    byteEnables: enables,
    backToBack: item.backToBack,
    // The second word of a burst must be refused, and is not meant for the next register.
    resume: false,
  };
}

function strayAccess({ stray, choice, write }: Stray, layout: Layout): PciRequest | undefined {
  const { base, io } = layout.windows.inbound[choice % layout.windows.inbound.length];
  const address = steer(base, false);
  const data = [choice];
  const memory = payload(memoryCommand(write, 0), data);
  const config = payload(write ? 'config-write' : 'config-read', data);
  const interruptLine = pciConfigAddress(BRIDGE_SLOT, 0x3c);
  const unknown = [
    'special-cycle',
    'reserved-4',
    'reserved-5',
    'reserved-8',
    'reserved-9',
    'interrupt-acknowledge',
  ] as const;
  const request = {
    command: { ...payload(unknown[(choice >> 4) % unknown.length], data), address },
    'dual-address': { ...memory, address, addressHigh: 1 + choice },
    'other-space': { ...(io ? memory : payload(ioCommand(write), data)), address },
    'type-1': { ...config, address: interruptLine + 1 },
    function: { ...config, address: interruptLine + 0x100 * (1 + (choice % 7)) },
    idsel: { ...config, address: pciConfigAddress(8 + (choice % 13), 0x3c) },
    'third-party': { ...memory, address: steer(address, true) },
  }[stray];
  return layout.isSafe('inbound', request.address) ? request : undefined;
}
