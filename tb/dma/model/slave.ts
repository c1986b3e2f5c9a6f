import type { Answer, DmaEvents, SlaveAccess } from '../../../coverage/dma/events';
import { Source } from '../../../sequences/dma/register-map';
import type { Interrupts } from './interrupts';
import { type Access, ALL_LANES, isStrobed, type PortPins } from './pins';

const BUFFER_ENTRIES = 2;

interface Passing extends Access {
  readonly buffered: boolean;
}

/** What a slave needs to know of the rest of the design at an edge. */
export interface Surroundings {
  selectsRegisters: boolean;
  buffersWrites: boolean;
  /** The far master's answer to the oldest access that passes through, and its read data. */
  farAnswer: Answer | undefined;
  farData: number;
}

/** The slave of one interface, with the accesses that are on their way from it to the other's master. */
export class Slave {
  readonly passing: Passing[] = [];
  /** What it answers at the next edge, if the strobe is still there. */
  answer?: Answer;
  farData = 0;
  /** The strobe that it is dealing with. */
  current?: Omit<SlaveAccess, 'answer'>;
  private awaited?: Passing;

  constructor(
    readonly port: number,
    private readonly interrupts: Interrupts,
    private readonly events: DmaEvents,
  ) {}

  /** Gives the register access that takes effect at this edge, if any. */
  step(pins: PortPins, surroundings: Surroundings): Access | undefined {
    let registerAccess: Access | undefined;
    if (!isStrobed(pins)) this.finish('withdrawn');
    else if (this.answer) registerAccess = this.complete(pins, this.answer);
    else if (!this.awaited) this.consider(pins, surroundings);
    if (surroundings.farAnswer) this.deliver(surroundings.farAnswer, surroundings.farData);
    return registerAccess;
  }

  private consider(pins: PortPins, { selectsRegisters, buffersWrites }: Surroundings): void {
    const write = pins.we === 1;
    const { length } = this.passing;
    const passingKind = write && buffersWrites ? 'buffered' : 'direct';
    const kind = pins.sel !== ALL_LANES ? 'partial' : selectsRegisters ? 'register' : passingKind;
    this.current = { port: this.port, kind, write, select: pins.sel, ahead: this.current?.ahead ?? length };
    if (kind === 'partial') this.answer = 'err';
    else if (kind === 'register' || (kind === 'buffered' && length < BUFFER_ENTRIES)) this.answer = 'ack';
    else if (kind === 'direct' && length === 0) {
      this.awaited = { address: pins.adr, write, data: pins.datW, buffered: false };
      this.passing.push(this.awaited);
    }
  }

  private complete(pins: PortPins, answer: Answer): Access | undefined {
    const kind = this.current?.kind;
    const access = { address: pins.adr, write: pins.we === 1, data: pins.datW };
    this.finish(answer);
    if (kind === 'buffered') this.passing.push({ ...access, buffered: true });
    return kind === 'register' ? access : undefined;
  }

  private finish(answer: SlaveAccess['answer']): void {
    if (!this.current) return;
    this.events.slaveAccesses.write({ ...this.current, answer });
    this.current = this.answer = this.awaited = undefined;
  }

  private deliver(answer: Answer, data: number): void {
    const { port, passing } = this;
    const [oldest] = passing;
    if (oldest.buffered) {
      this.events.deliveries.write({ port, answer, followed: passing.length > 1 });
      if (answer === 'rty') return;
      if (answer === 'err') this.interrupts.raise(Source.lostWrite(port));
    } else if (oldest === this.awaited) {
      this.answer = answer;
      this.farData = data;
    }
    passing.shift();
  }
}
