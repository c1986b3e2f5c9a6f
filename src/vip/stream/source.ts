import { Agent } from '../../uvm/agent';
import { StreamDriver, type StreamDriverConfig, type StreamResponse } from './driver';
import { StreamMonitor, type StreamMonitorConfig } from './monitor';
import type { Payload } from './pins';

export interface StreamSourceConfig<Beat extends Payload<Beat>>
  extends StreamMonitorConfig<Beat>, StreamDriverConfig<Beat> {}

/** The sending side of a valid/ready stream. */
export class StreamSource<Beat extends Payload<Beat>> extends Agent<
  Beat,
  StreamResponse,
  StreamSourceConfig<Beat>
> {
  readonly monitor = this.create(StreamMonitor<Beat>, 'monitor', this.config);
  readonly driver = this.create(StreamDriver<Beat>, 'driver', this.config);

  override connect(): void {
    this.activate(this.driver);
  }

  /** Sends the beats as a sequence, and waits until the last has been taken. */
  send(beats: Iterable<Beat>): Promise<void> {
    return this.start(
      async (seq) => {
        for (const beat of beats) await seq.send(beat);
      },
      { name: 'send' },
    );
  }
}
