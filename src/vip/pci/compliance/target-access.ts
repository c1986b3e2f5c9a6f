// What the target scenarios and the configuration rules share.
import { hex } from '../../../uvm/format';
import type { PciCommand } from '../commands';
import type { PciAssignedBar } from '../enumerate';
import type { PciClock, PciRequest, PciResult, PciTransaction } from '../types';
import { type ComplianceBench, DEVICE_SLOT } from './bench';
import type { UnnumberedItem } from './item';
import type { PciTargetFeatures } from './target-device';

/** Gives the reason why an item does not apply to a target, if it does not. */
export type Need = (target: PciTargetFeatures) => string | undefined;

export function having(feature: keyof PciTargetFeatures, what: string): Need {
  return (target) =>
    target[feature] === undefined || target[feature] === false ? `the target declares no ${what}` : undefined;
}

export const MEMORY = having('memoryBar', 'memory BAR');
export const IO = having('ioBar', 'I/O BAR');

export function targetItem(
  needs: readonly Need[],
  title: string,
  run: UnnumberedItem['run'],
): UnnumberedItem {
  return {
    title,
    notApplicable: ({ target }) =>
      target
        ? needs.map((need) => need(target)).find((reason) => reason !== undefined)
        : 'the device declares no target',
    run,
  };
}

/** Gives a control or a declaration that an item relies on. */
export function required<T>(bench: ComplianceBench, value: T | undefined, name: string): T {
  return value ?? bench.fail(`the device's features promise ${name}, and it has none`);
}

export function barOf(bench: ComplianceBench, space: 'memory' | 'io'): PciAssignedBar {
  const index = bench.features.target?.[`${space}Bar`];
  const bar = bench.bars.find((each) => each.index === index && each.space === space);
  return required(bench, bar, `a BAR ${index} in ${space} space`);
}

export function someWords(bench: ComplianceBench, count: number): number[] {
  return Array.from({ length: count }, () => bench.stream.word());
}

export function byteMask(enables: number): number {
  return [0, 1, 2, 3].reduce((bits, lane) => bits + ((enables >> lane) & 1) * 0xff * 256 ** lane, 0);
}

export function merge(old: number, data: number, enables: number): number {
  const mask = byteMask(enables);
  return ((old & ~mask) | (data & mask)) >>> 0;
}

/** A request that has been carried out, with its transactions, which have settled. */
export interface Exchange extends PciResult {
  readonly transactions: readonly PciTransaction[];
}

export async function exchange(
  bench: ComplianceBench,
  request: PciRequest,
  host = bench.host,
): Promise<Exchange> {
  const from = bench.sim.now;
  const result = await host.request(request);
  await bench.clock.cycles(3);
  const transactions = bench.transactions.filter(
    (seen) => seen.initiator === host.slot && seen.startTime > from,
  );
  return { ...result, transactions };
}

export function nameOf({ command, address }: PciRequest): string {
  return `${command} at ${hex(address)}`;
}

/** Finds, among the transactions of one request, one that the device claimed. */
export function sawClaim(
  bench: ComplianceBench,
  { transactions }: Exchange,
  what: string,
  matches: (transaction: PciTransaction) => boolean = ({ phases }) => phases.length > 0,
): PciTransaction {
  return bench.saw(
    what,
    (seen) => transactions.includes(seen) && seen.target === DEVICE_SLOT && matches(seen),
  );
}

/** Has the host carry out a request, which must complete. */
export async function completed(
  bench: ComplianceBench,
  request: PciRequest,
  host = bench.host,
): Promise<Exchange> {
  const result = await exchange(bench, request, host);
  bench.expectEqual(result.status, 'ok', `the outcome of the ${nameOf(request)}`);
  return result;
}

/** Sends each request. The monitor must see them all, and the device claim none. */
export async function expectIgnored(
  bench: ComplianceBench,
  what: string,
  requests: readonly PciRequest[],
): Promise<Exchange[]> {
  const results: Exchange[] = [];
  for (const request of requests) {
    const result = await exchange(bench, { ...request, retryLimit: 0 });
    const claimed = result.transactions.some(({ target }) => target === DEVICE_SLOT);
    bench.expectTrue(!claimed, `the device claimed the ${nameOf(request)}`);
    results.push(result);
  }
  const all = results.every(
    ({ transactions }, index) => transactions[0]?.address === requests[index].address,
  );
  bench.sawThat(`${what}, ${requests.length} in all`, all && requests.length > 0);
  return results;
}

/** A one-word write and a one-word read. */
export function writeAndRead(space: 'memory' | 'io' | 'config', address: number, word = 0): PciRequest[] {
  return [
    { command: `${space}-write`, address, data: [word] },
    { command: `${space}-read`, address },
  ];
}

export async function expectContents(
  bench: ComplianceBench,
  address: number,
  words: readonly number[],
  command: PciCommand = 'memory-read',
): Promise<void> {
  bench.expectEqual(
    await bench.host.read(address, words.length, command),
    words,
    `what is at ${hex(address)}`,
  );
}

/** The clocks of a transaction from its address phase, and two more. */
export function clocksOf(
  { clocks }: ComplianceBench,
  { startTime, clocks: length }: PciTransaction,
): PciClock[] {
  const start = clocks.findIndex(({ time }) => time === startTime);
  return clocks.slice(start, start + length + 3);
}

/** STOP# must have come while FRAME# was asserted, and have gone on the clock after FRAME# did. */
export function expectStopHeld(bench: ComplianceBench, transaction: PciTransaction): void {
  const clocks = clocksOf(bench, transaction);
  const first = clocks.findIndex(({ stop }) => stop);
  const frameEnd = clocks.findIndex(({ frame }) => !frame);
  bench.sawThat('STOP# while FRAME# was asserted', first >= 0 && first < frameEnd);
  bench.expectEqual(
    clocks.slice(first, frameEnd + 2).map(({ stop }) => stop),
    [...Array<boolean>(frameEnd - first + 1).fill(true), false],
    'STOP# from its first clock to the one after FRAME# ended',
  );
}
