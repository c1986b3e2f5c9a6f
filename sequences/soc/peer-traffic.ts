import { type Drawn, rand, type Sequence, type SequenceContext } from 'tsuvm';
import type { PciRequest, PciResult } from 'tsuvm/pci';
import type { WishboneItem, WishboneResponse } from 'tsuvm/wishbone';
import { scramble } from '../pci-bridge/transfers';
import { AGREED, type BufferName, isIo, MAP, type Peer, PEERS, sliceOf, type Tally } from './layout';
import type { Settings } from './setup';

/** One step of a peer: a burst in its own slice of a buffer, a message to the firmware, or a fault and a message. */
export const anyStep = rand.item({
  kind: rand.enum({ write: 50, read: 40, message: 6, fault: 3 }),
  /** Counts through the buffers that the peer can reach. */
  buffer: rand.int(0, 41),
  offset: rand.bits(8),
  words: rand.int(1, 80).dist([1, ':=', 20], [[2, 12], ':/', 70], [[13, 80], ':/', 10]),
  lanes: rand.int(1, 15).dist([15, ':=', 2], [[1, 14], ':/', 1]),
  read: rand.enum(['memory-read', 'memory-read-line', 'memory-read-multiple']),
  idle: rand.int(0, 300).dist([0, ':=', 3], [[1, 20], ':/', 4], [[21, 300], ':/', 3]),
  pattern: rand.bits(32),
});
export type Step = Drawn<typeof anyStep>;

/** The RAM is named twice, as it gets the most. A peer cannot address itself, and the card has no I/O image. */
const REACH: Record<Peer, readonly BufferName[]> = {
  card: ['ram', 'device0', 'ram', 'device1', 'ram', 'ram'],
  device0: ['ram', 'card', 'ram', 'card', 'device1', 'io1', 'ram'],
  device1: ['ram', 'card', 'ram', 'card', 'device0', 'io0', 'ram'],
};

/** What the firmware must count for each peer's fault. */
const FAULT_TALLIES: Record<Peer, Tally> = {
  card: 'cardError',
  device0: 'inboundError',
  device1: 'addressParity',
};

/** Byte offsets in a message, after its length. Both numbers are little-endian. */
const [REPLY, TEXT] = [4, 8];

/** A message is a byte for each of its step's words. It waits this much longer than a burst, or the firmware would only serve. */
const MESSAGE_PACE = 16;

/** What a peer needs from the bench. */
export interface PeerContext {
  readonly peer: Peer;
  readonly settings: Settings;
  /** A buffer's address on PCI. */
  baseOf(buffer: BufferName): number;
  /** Raises the peer's interrupt, and waits until the firmware has ended it. */
  ring(): Promise<void>;
  expectReply(actual: number, expected: number): void;
  expectTally(tally: Tally): void;
}

/** Both kinds of peer are told what to do as PCI requests. */
interface Link extends Pick<SequenceContext<PciRequest>, 'random' | 'send' | 'drain'> {
  request(request: PciRequest): Promise<{ readonly data: readonly number[] }>;
}

function burstOf({ kind, lanes, read, idle, pattern, ...step }: Step, context: PeerContext): PciRequest {
  const reach = REACH[context.peer];
  const buffer = reach[step.buffer % reach.length];
  const slice = sliceOf(buffer, context.peer);
  const io = isIo(buffer);
  const length = io ? 1 : step.words;
  const word = step.offset % (slice.bytes / 4 - length + 1);
  const firstLane = io ? 31 - Math.clz32(lanes & -lanes) : 0;
  const address = context.baseOf(buffer) + slice.offset + 4 * word + firstLane;
  const common = { address, byteEnables: lanes, idle };
  return kind === 'write'
    ? { ...common, command: io ? 'io-write' : 'memory-write', data: scramble(pattern, length) }
    : { ...common, command: io ? 'io-read' : read, length };
}

function faultOf({ peer, settings }: PeerContext, word: number): PciRequest {
  const write = {
    command: 'memory-write',
    address: settings.pciMemory + AGREED.UNCLAIMED,
    data: [word],
  } as const;
  if (peer === 'device0') return { ...write, address: settings.ramOnPci + MAP.RAM_BYTES };
  return peer === 'device1' ? { ...write, badParity: 'address' } : write;
}

/** Posts bytes into the RAM and interrupts at once. The firmware answers with their hash, which depends on their order. */
async function sendMessage(
  link: Link,
  context: PeerContext,
  { words: length, pattern, idle }: Pick<Step, 'words' | 'pattern' | 'idle'>,
): Promise<void> {
  const place = AGREED.MESSAGES + AGREED.MESSAGE_BYTES * PEERS.indexOf(context.peer);
  const address = context.baseOf('ram') + place;
  const words = scramble(pattern, Math.ceil(length / 4));
  await link.send({
    command: 'memory-write',
    address,
    data: [length],
    byteEnables: 0b0011,
    idle: MESSAGE_PACE * idle,
  });
  if (length > 0) await link.send({ command: 'memory-write', address: address + TEXT, data: words });
  await link.drain();
  await context.ring();
  let hash = length;
  for (let at = 0; at < length; at++)
    hash = (Math.imul(hash, 31) + ((words[at >> 2] >>> (8 * (at & 3))) & 0xff)) >>> 0;
  const { data } = await link.request({ command: 'memory-read', address: address + REPLY });
  context.expectReply(data[0], hash);
  context.expectTally('message');
}

async function perform(link: Link, context: PeerContext, steps: StepMix): Promise<void> {
  for (const step of link.random.items(steps.item, steps.count)) {
    if (step.kind === 'read' || step.kind === 'write') {
      await link.send(burstOf(step, context));
      continue;
    }
    // A log holds one error. The message makes the peer wait until the firmware has taken it.
    if (step.kind === 'fault') {
      await link.send(faultOf(context, step.pattern));
      context.expectTally(FAULT_TALLIES[context.peer]);
    }
    await sendMessage(link, context, step);
  }
  // An empty message is the last.
  await sendMessage(link, context, { words: 0, pattern: 0, idle: 0 });
}

export interface StepMix {
  readonly item: typeof anyStep;
  readonly count: number;
}

export function deviceTraffic(context: PeerContext, steps: StepMix): Sequence<PciRequest, PciResult> {
  return function traffic(seq) {
    return perform(seq, context, steps);
  };
}

/** The card's bridge passes addresses on unchanged. */
export function cardTraffic(context: PeerContext, steps: StepMix): Sequence<WishboneItem, WishboneResponse> {
  const itemOf = ({ address, data, length = 1, byteEnables, idle = 0 }: PciRequest): WishboneItem => ({
    burst: 'incrementing',
    address,
    write: data !== undefined,
    data: data ?? new Array<number>(length).fill(0),
    select: byteEnables,
    idle: 1 + idle,
  });
  return function traffic(seq) {
    const link: Link = {
      random: seq.random,
      send: (request) => seq.send(itemOf(request)),
      request: (request) => seq.request(itemOf(request)),
      drain: () => seq.drain(),
    };
    return perform(link, context, steps);
  };
}
