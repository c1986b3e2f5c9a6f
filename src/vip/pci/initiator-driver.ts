import type { Signal } from '../../cosim/signal';
import { AnalysisPort } from '../../uvm/analysis';
import { FeedDriver } from '../../uvm/driver';
import { InitiatorRows, STATUSES } from './initiator-rows';
import type { PciInitiatorPins } from './pins';
import type { PciInitiatorPolicy, PciRequest, PciResult } from './types';

export interface PciDriverConfig extends PciInitiatorPolicy {
  readonly clock: Signal;
  readonly pins: PciInitiatorPins;
}

export interface PciCompletion {
  readonly request: PciRequest;
  readonly result: PciResult;
}

/** Feeds requests to a `pci_initiator`. */
export class PciInitiatorDriver extends FeedDriver<PciRequest, PciResult, PciDriverConfig> {
  readonly completions = new AnalysisPort<PciCompletion>();
  private readonly rows = new InitiatorRows(this.config);
  protected readonly feed = this.sim.feed({
    clock: this.config.clock,
    valid: this.config.pins.valid,
    ready: this.config.pins.ready,
    drive: { control: this.config.pins.control, data: this.config.pins.data },
    capture: { status: this.config.pins.status, rdata: this.config.pins.rdata },
  });

  accept(request: PciRequest, respond?: (result: PciResult) => void): void {
    const { head, words } = this.rows.pack(request);
    head.forEach((row, index) => this.feed.push(row, { idle: index === 0 ? request.idle : 0 }));
    const options =
      respond || this.completions.connected ? this.collect(request, words.length, respond) : undefined;
    for (const row of words) this.feed.push(row, options);
  }

  private collect(request: PciRequest, count: number, respond?: (result: PciResult) => void) {
    const data: number[] = [];
    const onResponse = ({ values }: { values: { status: number; rdata: number } }): void => {
      const status = STATUSES[values.status & 7];
      if (status === 'ok') data.push(request.data ? request.data[data.length] : values.rdata);
      if (--count > 0) return;
      const result = { status, data, attempts: values.status >>> 3 };
      respond?.(result);
      this.completions.write({ request, result });
    };
    return { onResponse };
  }
}
