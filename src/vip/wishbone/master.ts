import { Agent } from '../../uvm/agent';
import { hex } from '../../uvm/format';
import { type DriverConfig, WishboneDriver } from './driver';
import { type MonitorConfig, WishboneMonitor } from './monitor';
import type { WishboneAccess, WishboneItem, WishboneResponse } from './transactions';

export interface WishboneMasterConfig extends MonitorConfig, DriverConfig {
  /** False if something in the design is the master, and the agent only watches. */
  active?: boolean;
}

/** The master's side of a Wishbone bus. */
export class WishboneMaster extends Agent<WishboneItem, WishboneResponse, WishboneMasterConfig> {
  readonly monitor = this.create(WishboneMonitor, 'monitor', this.config);
  readonly driver =
    this.config.active === false ? undefined : this.create(WishboneDriver, 'driver', this.config);

  override connect(): void {
    if (this.driver) this.activate(this.driver);
  }

  /** One classic read, which must be acknowledged. It costs a round trip; sequences need not. */
  async read(address: number, select?: number): Promise<number> {
    return (await this.access({ address, write: false, select }))[0];
  }

  /** One classic write, which must be acknowledged. */
  async write(address: number, data: number, select?: number): Promise<void> {
    await this.access({ address, write: true, data, select });
  }

  private async access(item: WishboneAccess): Promise<number[]> {
    const { status, data } = await this.start((seq) => seq.request(item), { name: 'access' });
    if (status !== 'ack')
      this.fail(`the ${item.write ? 'write' : 'read'} of ${hex(item.address)} ended with ${status}`);
    return data;
  }
}
