import type { ControlWrite, DmaEvents, Ending, Stop } from '../../../coverage/dma/events';
import {
  ChannelOffset,
  Control,
  MAX_CHUNK,
  MAX_TOTAL,
  sizeWord,
  Source,
} from '../../../sequences/dma/register-map';
import type { Interrupts } from './interrupts';

const SETTINGS = 0x3f;

/** One end of a transfer. */
interface Cursor {
  port: number;
  address: number;
  stride: number;
}

/** A channel's registers, and the transfer that it has under way. */
export class Channel {
  /** CHn_CSR as it reads. */
  control = 0;
  stopping = false;
  from: Cursor = { port: 0, address: 0, stride: 0 };
  to: Cursor = { port: 0, address: 0, stride: 0 };
  wordsLeft = 0;
  chunk = 0;
  private size = 0;
  private source = 0;
  private destination = 0;
  private reprogrammed = false;
  /** Set if the transfer ends at the present edge, where a write to CHn_CSR still finds the channel busy. */
  private ended?: 'ending' | 'restarting';

  constructor(
    readonly index: number,
    private readonly interrupts: Interrupts,
    private readonly events: DmaEvents,
  ) {}

  get busy(): boolean {
    return (this.control & Control.busy) !== 0;
  }

  get handshake(): boolean {
    return (this.control & Control.handshake) !== 0;
  }

  competes(requests: number): boolean {
    const asked = !this.handshake || ((requests >> this.index) & 1) === 1;
    return this.busy && this.wordsLeft > 0 && !this.stopping && asked;
  }

  /** Begins an edge. A channel that the engine does not serve can end by itself. */
  step(served: boolean): void {
    this.ended = undefined;
    if (served || !this.busy) return;
    if (this.stopping) this.stop(this.wordsLeft === 0 ? 'empty' : 'unserved');
    else if (this.wordsLeft === 0) this.end('empty');
  }

  wordMoved(): void {
    for (const end of [this.from, this.to]) end.address = (end.address + end.stride) >>> 0;
    if (--this.wordsLeft === 0) this.end(this.control & Control.autoRestart ? 'restart' : 'done');
  }

  stop(moment: Stop['moment']): void {
    this.events.stops.write({ control: this.control, moment });
    this.end('stop');
  }

  end(cause: Ending['cause']): void {
    const { index, control } = this;
    const succeeded = cause === 'done' || cause === 'restart' || cause === 'empty';
    this.events.endings.write({ channel: index, control, cause });
    this.interrupts.raise(succeeded ? Source.done(index) : Source.error(index));
    this.stopping = false;
    this.ended = cause === 'restart' ? 'restarting' : 'ending';
    if (cause === 'restart') this.load(true);
    else this.control = (control & SETTINGS) | (succeeded ? Control.done : Control.error);
  }

  read(offset: number): number {
    if (offset === ChannelOffset.control) return this.control;
    if (offset === ChannelOffset.size) return this.size;
    return offset === ChannelOffset.source ? this.source : this.destination;
  }

  /** Comes last in an edge, so that a restart at that edge has taken the old values. */
  write(offset: number, data: number): void {
    if (offset === ChannelOffset.control) return this.writeControl(data);
    const before = this.read(offset);
    if (offset === ChannelOffset.size) this.size = data & sizeWord(MAX_TOTAL, MAX_CHUNK);
    else if (offset === ChannelOffset.source) this.source = data;
    else this.destination = data;
    this.reprogrammed ||= this.read(offset) !== before;
  }

  private writeControl(written: number): void {
    const before = this.control;
    const stop = (written & Control.stop) !== 0;
    const state: ControlWrite['state'] =
      this.ended ?? (this.stopping ? 'stopping' : this.busy ? 'busy' : 'idle');
    this.events.controlWrites.write({ state, before, written });
    if (state !== 'idle') {
      this.control = (before & ~Control.autoRestart) | (written & Control.autoRestart);
      this.stopping ||= stop && this.busy;
    } else if (stop) {
      this.control = (before & ~SETTINGS) | (written & SETTINGS);
    } else {
      this.control = (written & SETTINGS) | Control.busy;
      this.load(false);
    }
  }

  private load(restart: boolean): void {
    const { control, source, destination } = this;
    const cursor = (address: number, portBit: number, incrementBit: number): Cursor => ({
      port: control & portBit ? 1 : 0,
      address: address - (address % 4),
      stride: control & incrementBit ? 4 : 0,
    });
    this.from = cursor(source, Control.fromInterface1, Control.incrementSource);
    this.to = cursor(destination, Control.toInterface1, Control.incrementDestination);
    this.wordsLeft = this.size & MAX_TOTAL;
    this.chunk = this.size >> 16;
    this.events.starts.write({
      channel: this.index,
      control: control & SETTINGS,
      total: this.wordsLeft,
      chunk: this.chunk,
      source,
      destination,
      restart,
      reprogrammed: restart && this.reprogrammed,
    });
    this.reprogrammed = false;
  }
}
