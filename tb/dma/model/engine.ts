import type { Answer, DmaEvents, Stop } from '../../../coverage/dma/events';
import { Arbiter } from './arbiter';
import type { Channel } from './channel';
import type { Master } from './master';
import type { Access, DmaPins } from './pins';

const LAST_ADDRESS = 0xffff_fffc;

/** Moves one chunk at a time, a read and a write for each word. */
export class Engine {
  /** The channel that it serves. */
  channel?: Channel;
  /** `dma_ack_o`. */
  acknowledges = 0;
  private readonly arbiter: Arbiter;
  private wordsLeft = 0;
  private writing = false;
  private word = 0;
  /** The edge after a chunk has no arbitration. */
  private resting = false;

  constructor(
    private readonly channels: readonly Channel[],
    private readonly masters: readonly Master[],
    private readonly events: DmaEvents,
  ) {
    this.arbiter = new Arbiter(channels, events);
  }

  /** The access for which it needs that interface's master. */
  needs(port: number): Access | undefined {
    const { channel, writing } = this;
    if (!channel || channel.stopping) return undefined;
    const end = writing ? channel.to : channel.from;
    return end.port === port ? { address: end.address, write: writing, data: this.word } : undefined;
  }

  /** Comes before the masters' step, while they still show this edge's strobes. */
  step(pins: DmaPins, configuration: number): void {
    const { channel } = this;
    this.acknowledges = 0;
    for (const each of this.channels) each.step(each === channel);
    if (channel) return this.serve(channel, pins);
    if (this.resting) this.resting = false;
    else this.begin(this.arbiter.choose(configuration, pins.sideband.requests));
  }

  private begin(channel: Channel | undefined): void {
    if (!channel) return;
    this.channel = channel;
    this.wordsLeft = Math.min(channel.chunk || Infinity, channel.wordsLeft);
    this.writing = false;
  }

  private serve(channel: Channel, pins: DmaPins): void {
    const { writing } = this;
    const { port, address, stride } = writing ? channel.to : channel.from;
    const master = this.masters[port];
    const answer = master.answerTo('engine', pins.masters[port]);
    if (answer) {
      const wraps = address === LAST_ADDRESS && stride > 0 && channel.wordsLeft > 1 && answer === 'ack';
      this.events.moves.write({ channel: channel.index, port, write: writing, address, answer, wraps });
    } else if (master.isStrobing('engine')) return;

    if (channel.stopping) {
      channel.stop(this.stopMoment(channel, answer));
      this.release();
    } else if (answer === 'err') {
      channel.end(writing ? 'write-error' : 'read-error');
      this.release();
    } else if (answer === 'ack') {
      this.advance(channel, pins.masters[port].datR);
      master.held = this.channel !== undefined && channel.from.port === channel.to.port;
    }
  }

  private advance(channel: Channel, data: number): void {
    this.writing = !this.writing;
    if (this.writing) {
      this.word = data;
      return;
    }
    channel.wordMoved();
    if (--this.wordsLeft > 0) return;
    if (channel.handshake) this.acknowledges = 1 << channel.index;
    this.release();
  }

  private release(): void {
    this.channel = undefined;
    this.resting = true;
  }

  private stopMoment(channel: Channel, answer: Answer | undefined): Stop['moment'] {
    if (!answer) return this.writing ? 'before-write' : 'before-read';
    if (answer !== 'ack') return answer;
    if (!this.writing) return 'read';
    return channel.wordsLeft === 1 ? 'last-word' : this.wordsLeft === 1 ? 'chunk-end' : 'write';
  }
}
