import type { DmaEvents } from '../../../coverage/dma/events';
import { MASK_B_SHIFT, SOURCES } from '../../../sequences/dma/register-map';

/** INT_MSK and the two source registers. */
export class Interrupts {
  mask = 0;
  readonly sources = [0, 0];
  private raised = 0;

  constructor(private readonly events: DmaEvents) {}

  raise(source: number): void {
    this.raised |= 1 << source;
  }

  /** Ends an edge, at which `readOutput`'s source register is read, if it is given. */
  latch(readOutput?: number): void {
    if (this.raised === 0 && readOutput === undefined) return;
    this.sources.forEach((before, output) => {
      const enables = this.mask >> (output * MASK_B_SHIFT);
      const cleared = output === readOutput;
      this.sources[output] = (cleared ? 0 : before) | (this.raised & enables);
      for (let source = 0; source < SOURCES; source++) {
        const [raised, enabled, pending] = [this.raised, enables, before].map((bits) => (bits >> source) & 1);
        if (raised)
          this.events.interrupts.write({ source, output, enabled: !!enabled, pending: !!pending, cleared });
      }
    });
    this.raised = 0;
  }
}
