import type { Answer, DmaEvents } from '../../../coverage/dma/events';
import { type Access, answerOn, type PortPins } from './pins';

type Client = 'engine' | 'pass-through';

/** The master of one interface, which the engine and pass-through share. */
export class Master {
  /** What is strobed, and who made the last access. */
  strobe?: Access;
  client: Client = 'engine';
  /** The engine keeps CYC high between the strobes of a chunk. */
  held = false;

  constructor(
    readonly port: number,
    private readonly events: DmaEvents,
  ) {}

  get cyc(): boolean {
    return this.held || this.strobe !== undefined;
  }

  isStrobing(client: Client): boolean {
    return this.strobe !== undefined && this.client === client;
  }

  answerTo(client: Client, pins: PortPins): Answer | undefined {
    return this.isStrobing(client) ? answerOn(pins) : undefined;
  }

  /** Ends the strobe if it is answered, or with none chooses the next among those that wait. */
  step(pins: PortPins, engine: Access | undefined, passThrough: Access | undefined): void {
    if (this.strobe) {
      if (answerOn(pins)) this.strobe = undefined;
      return;
    }
    const passes = passThrough !== undefined && !this.held && (!engine || this.client === 'engine');
    if (engine && passThrough) {
      const outcome = this.held ? 'chunk-keeps' : passes ? 'pass-through-wins' : 'engine-wins';
      this.events.contests.write({ port: this.port, outcome });
    }
    this.strobe = passes ? passThrough : engine;
    if (this.strobe) this.client = passes ? 'pass-through' : 'engine';
    this.held = false;
  }
}
