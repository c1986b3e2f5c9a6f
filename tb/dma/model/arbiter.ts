import type { DmaEvents } from '../../../coverage/dma/events';
import type { Channel } from './channel';

const LEVELS = 4;

/** Chooses the channel of the next chunk: by priority, and in turn within one. */
export class Arbiter {
  private readonly lastWinners: number[];

  constructor(
    private readonly channels: readonly Channel[],
    private readonly events: DmaEvents,
  ) {
    this.lastWinners = new Array<number>(LEVELS).fill(channels.length - 1);
  }

  choose(configuration: number, requests: number): Channel | undefined {
    const rivals = this.channels.filter((channel) => channel.competes(requests));
    if (rivals.length === 0) return undefined;
    const priorityOf = ({ index }: Channel): number => (configuration >> (2 * index)) & 3;
    const priority = Math.max(...rivals.map(priorityOf));
    const level = rivals.filter((channel) => priorityOf(channel) === priority);
    const previous = this.lastWinners[priority];
    const winner = level.find(({ index }) => index > previous) ?? level[0];
    this.lastWinners[priority] = winner.index;
    this.events.arbitrations.write({
      winner: winner.index,
      priority,
      previous,
      peers: level.length - 1,
      outranked: rivals.length - level.length,
    });
    return winner;
  }
}
