import { Monitor } from 'tsuvm';
import type { Beat, Packet } from '../../sequences/router/items';

/** Subscribes to a stream's beats and publishes whole packets. */
export class PacketMonitor extends Monitor<Packet> {
  private bytes: number[] = [];

  write({ data, last }: Beat): void {
    this.bytes.push(data);
    if (!last) return;
    const [header, ...body] = this.bytes;
    this.bytes = [];
    this.publish({ address: header & 0b11, tag: header >> 2, body });
  }

  override check(): void {
    if (this.bytes.length > 0) this.fail(`a packet stopped after ${this.bytes.length} bytes`);
  }
}
