import { Agent } from '../../uvm/agent';
import { AnalysisPort } from '../../uvm/analysis';
import type { Component } from '../../uvm/component';
import type { PciBus } from './bus';
import { byteSpan, bytesToWords, wordsToBytes } from './bytes';
import { type PciCommand, pciSpace } from './commands';
import { type PciConfigAccess } from './enumerate';
import { type PciCompletion, PciInitiatorDriver } from './initiator-driver';
import { inRange } from './limits';
import { hex } from './monitor/format';
import type { PciInitiatorPins } from './pins';
import type { PciInitiatorPolicy, PciRequest, PciResult, PciTransaction } from './types';

export interface PciInitiatorConfig extends PciInitiatorPolicy {
  readonly bus: PciBus;
  readonly slot: number;
  /** Without pins the agent is passive, and watches whatever is in the slot. */
  readonly pins?: PciInitiatorPins;
}

/** The address of a Type 0 configuration cycle, with device n's IDSEL on AD[11 + n]. */
export function pciConfigAddress(device: number, offset: number, deviceFunction = 0): number {
  if (inRange('a configuration offset', offset, 0, 252) % 4 !== 0) {
    throw new RangeError(`a configuration offset must be a multiple of 4, got ${offset}`);
  }
  return (
    2 ** (11 + inRange('device', device, 0, 20)) + (inRange('function', deviceFunction, 0, 7) << 8) + offset
  );
}

/** An initiator. Sequences send it `PciRequest`s; its own methods each do one and wait for it. */
export class PciInitiator
  extends Agent<PciRequest, PciResult, PciInitiatorConfig>
  implements PciConfigAccess
{
  /** The settled transactions that this slot started. */
  readonly observed = new AnalysisPort<PciTransaction>();
  /** Each request with its result, at no cost in round trips. Connect before sending. */
  readonly completions: AnalysisPort<PciCompletion>;

  constructor(parent: Component<unknown>, name: string, config: PciInitiatorConfig) {
    super(parent, name, config);
    const { bus, slot, pins, ...policy } = config;
    bus.declare(slot, {});
    bus.devices[slot].name ??= name;
    bus.settled.connect((transaction) => transaction.initiator === slot && this.observed.write(transaction));
    const driver =
      pins && this.create(PciInitiatorDriver, 'driver', { ...policy, clock: bus.config.clock, pins });
    if (driver) this.activate(driver);
    this.completions = driver?.completions ?? new AnalysisPort();
  }

  get slot(): number {
    return this.config.slot;
  }

  /** Gives the result, whatever its status. The methods below fail the test unless it is `ok`. */
  request(request: PciRequest): Promise<PciResult> {
    return this.start((seq) => seq.request(request), { name: 'request' });
  }

  async write(address: number, data: readonly number[], command: PciCommand = 'memory-write'): Promise<void> {
    await this.complete({ command, address, data });
  }

  read(address: number, length = 1, command: PciCommand = 'memory-read'): Promise<readonly number[]> {
    return this.complete({ command, address, length });
  }

  /** Writes bytes at any address, with the byte enables that they need. */
  async writeBytes(address: number, bytes: Uint8Array, command: PciCommand = 'memory-write'): Promise<void> {
    const span = byteSpan(address, bytes.length, pciSpace(command) === 'io');
    await this.complete({ command, ...span, data: bytesToWords(address, bytes) });
  }

  async readBytes(address: number, length: number, command: PciCommand = 'memory-read'): Promise<Uint8Array> {
    const span = byteSpan(address, length, pciSpace(command) === 'io');
    return wordsToBytes(
      address,
      length,
      await this.complete({ command, ...span, length: span.byteEnables.length }),
    );
  }

  /** Gives all ones when no device answers. */
  async readConfig(device: number, offset: number): Promise<number> {
    const request: PciRequest = { command: 'config-read', address: pciConfigAddress(device, offset) };
    const result = await this.request(request);
    return result.status === 'master-abort' ? 0xffff_ffff : this.dataOf(request, result)[0];
  }

  async writeConfig(device: number, offset: number, value: number, byteEnables = 0xf): Promise<void> {
    const address = pciConfigAddress(device, offset);
    await this.complete({ command: 'config-write', address, data: [value >>> 0], byteEnables });
  }

  private async complete(request: PciRequest): Promise<readonly number[]> {
    return this.dataOf(request, await this.request(request));
  }

  private dataOf({ command, address }: PciRequest, { status, data }: PciResult): readonly number[] {
    if (status !== 'ok')
      this.fail(`${command} at ${hex(address)} ended in ${status} after ${data.length} words`);
    return data;
  }
}
