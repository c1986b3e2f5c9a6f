import { AnalysisPort, Component } from 'tsuvm';
import { routing } from '../../coverage/router/covergroups';
import type { Packet, Route } from '../../sequences/router/items';

/** Predicts the packets of each output. The table must not change while a packet is coming in. */
export class RouterModel extends Component {
  readonly a = new AnalysisPort<Packet>();
  readonly b = new AnalysisPort<Packet>();
  private readonly table = [0, 0, 0, 0];
  private readonly coverage = this.cover(routing);

  configure({ address, outputs }: Route): void {
    this.table[address] = outputs;
  }

  predict(packet: Packet): void {
    const outputs = this.table[packet.address];
    if (outputs & 0b01) this.a.write(packet);
    if (outputs & 0b10) this.b.write(packet);
    this.coverage.sample({ packet, outputs });
  }
}
