import { ACTIVITIES, type Activity, type DmaEvents } from '../../../coverage/dma/events';
import {
  ALL_INTERRUPTS,
  buffering,
  channelBase,
  Offset,
  REGISTER_SPAN,
} from '../../../sequences/dma/register-map';
import { Channel } from './channel';
import { Engine } from './engine';
import { Interrupts } from './interrupts';
import { Master } from './master';
import type { Access, DmaPins } from './pins';
import { Slave } from './slave';

const PORTS = [0, 1];
const CONFIGURATION_BITS = 0x3ff;
const CHANNEL_SPAN = 0x10;
const SOURCE_REGISTERS: Partial<Record<number, number>> = { [Offset.sourcesA]: 0, [Offset.sourcesB]: 1 };

const offsetOf = (address: number): number => address & (REGISTER_SPAN - 4);

/** The engine of docs/dma.md, exact to the edge, from the end of one reset to the next. */
export class DmaModel {
  readonly interrupts: Interrupts;
  readonly masters: readonly Master[];
  readonly slaves: readonly Slave[];
  readonly engine: Engine;
  private readonly channels: readonly Channel[];
  private configuration = 0;

  constructor(channels: number, events: DmaEvents) {
    this.interrupts = new Interrupts(events);
    this.channels = Array.from(
      { length: channels },
      (_, index) => new Channel(index, this.interrupts, events),
    );
    this.masters = PORTS.map((port) => new Master(port, events));
    this.slaves = PORTS.map((port) => new Slave(port, this.interrupts, events));
    this.engine = new Engine(this.channels, this.masters, events);
  }

  get activities(): Activity[] {
    const passing = this.slaves.flatMap((slave) => slave.passing);
    const underWay: Record<Activity, boolean> = {
      transfer: this.channels.some(({ busy }) => busy),
      stopping: this.channels.some(({ stopping }) => stopping),
      direct: passing.some(({ buffered }) => !buffered),
      buffered: passing.some(({ buffered }) => buffered),
      interrupt: this.interrupts.sources.some(Boolean),
      acknowledge: this.engine.acknowledges !== 0,
    };
    return ACTIVITIES.filter((activity) => underWay[activity]);
  }

  /** What a register reads, without the effect of reading it. */
  peek(address: number): number {
    const offset = offsetOf(address);
    if (offset === Offset.configuration) return this.configuration;
    if (offset === Offset.mask) return this.interrupts.mask;
    const output = SOURCE_REGISTERS[offset];
    if (output !== undefined) return this.interrupts.sources[output];
    return this.channelAt(offset)?.read(offset % CHANNEL_SPAN) ?? 0;
  }

  /** Takes one edge. Whatever a part needs of another is read before that one has stepped. */
  step(pins: DmaPins): void {
    const { engine } = this;
    const needs = [engine.needs(0), engine.needs(1)];
    engine.step(pins, this.configuration);
    const access = this.stepDirection(0, pins, needs[1]);
    this.stepDirection(1, pins, needs[0]);
    this.interrupts.latch(access && !access.write ? SOURCE_REGISTERS[offsetOf(access.address)] : undefined);
    if (access?.write) this.write(offsetOf(access.address), access.data);
  }

  /** Steps a slave and the master of the other interface. */
  private stepDirection(port: number, pins: DmaPins, engineNeeds: Access | undefined): Access | undefined {
    const slave = this.slaves[port];
    const master = this.masters[1 - port];
    const far = pins.masters[1 - port];
    const farAnswer = master.answerTo('pass-through', far);
    master.step(far, engineNeeds, slave.passing.at(0));
    return slave.step(pins.slaves[port], {
      selectsRegisters: port === 0 && pins.sideband.registerSelect === 1,
      buffersWrites: (this.configuration & buffering(port)) !== 0,
      farAnswer,
      farData: far.datR,
    });
  }

  private write(offset: number, data: number): void {
    if (offset === Offset.configuration) this.configuration = data & CONFIGURATION_BITS;
    else if (offset === Offset.mask) this.interrupts.mask = data & ALL_INTERRUPTS;
    else this.channelAt(offset)?.write(offset % CHANNEL_SPAN, data);
  }

  private channelAt(offset: number): Channel | undefined {
    return this.channels[Math.floor((offset - channelBase(0)) / CHANNEL_SPAN)];
  }
}
