import { Random } from '../random/random';
import { Master, type PciLoadTally } from './master';
import type { PciLoadScenario } from './scenario';

export interface PciLoadEvent {
  readonly clock: number;
  /** A buffer came and was taken; one came and was lost; the arbiter chose a master. */
  readonly kind: 'buffer' | 'overrun' | 'selected';
  /** Its index in the scenario. */
  readonly master: number;
}

export interface PciLoadTrialOptions {
  /** The fraction of their rates at which the masters generate data. */
  readonly load: number;
  readonly seed: number;
  /** Gets the events in the order of their clocks. */
  readonly onEvent?: (event: PciLoadEvent) => void;
}

export interface PciLoadTrial {
  readonly masters: readonly Readonly<PciLoadTally>[];
  /** For each slot of time, the clocks in which data moved. */
  readonly dataClocks: readonly number[];
}

/** A master's turn on the bus. */
interface Turn {
  readonly master: Master;
  /** The clock of its address phase. */
  readonly address: number;
  /** Until this clock the arbiter lets no request take GNT# away. */
  readonly safeUntil: number;
}

/** Goes from one transaction to the next. All arrivals are known ahead, and so is when a burst must yield. */
class Bus {
  readonly masters: readonly Master[];
  readonly dataClocks: number[];
  /** For each priority, the index of the master that last had a turn. */
  private readonly lastServed = new Map<number, number>();
  private readonly clocked: boolean;

  constructor(
    private readonly scenario: PciLoadScenario,
    private readonly options: PciLoadTrialOptions,
  ) {
    const { load, seed } = options;
    this.masters = scenario.masters.map(
      (settings, index) => new Master(settings, index, scenario, load, new Random(seed, `${load}.${index}`)),
    );
    this.dataClocks = new Array<number>(Math.ceil(scenario.clocks / scenario.slot)).fill(0);
    this.clocked = scenario.bus.grant === 'clocked';
  }

  run(): void {
    const { clocks } = this.scenario;
    let turn = this.arbitrate(0, 0);
    while (turn !== undefined && turn.address < clocks) {
      this.admitThrough(turn.address - 1);
      const challenge = Math.max(turn.safeUntil, this.firstRivalRequest(turn.master));
      const end = this.burst(turn, challenge + 1);
      turn = this.handOver(turn.master, challenge, end);
    }
    this.admitThrough(clocks);
  }

  /** Lets every buffer arrive that is due by that clock, earliest first. */
  private admitThrough(clock: number): void {
    const last = Math.min(clock, this.scenario.clocks - 1);
    for (;;) {
      let first = this.masters[0];
      for (const master of this.masters) if (master.nextArrival < first.nextArrival) first = master;
      const due = first.nextArrival;
      if (due > last) return;
      const kind = first.arrive() ? 'buffer' : 'overrun';
      this.options.onEvent?.({ clock: due, kind, master: first.index });
    }
  }

  /** The clock from which it asserts REQ#, for the buffer in hand or else for the next. */
  private requestOf(master: Master): number {
    return (master.phasesLeft > 0 ? master.arrivedAt : master.nextArrival) + (this.clocked ? 1 : 0);
  }

  /** The first request that takes GNT# from the owner. */
  private firstRivalRequest(owner: Master): number {
    let first = Infinity;
    for (const master of this.masters) {
      if (master !== owner && master.priority >= owner.priority)
        first = Math.min(first, this.requestOf(master));
    }
    return first;
  }

  /** Moves data until the buffer is done, the master must yield or the trial is over. Gives its last clock. */
  private burst({ master, address }: Turn, grantLost: number): number {
    const { clocks, slot } = this.scenario;
    const { latencyTimer, waits } = master.settings;
    const timeout = Math.max(grantLost, address + latencyTimer - 1);
    let clock = address + master.turnaround;
    let moved = 0;
    let final = false;
    while (!final && moved < master.phasesLeft) {
      // FRAME# can change only between data phases, so one more follows the one in which time ran out.
      final = (moved > 0 ? clock : address) >= timeout;
      // As many phases at once as are sure to end before anything else happens.
      const horizon = Math.min(timeout, clocks, (Math.floor((clock + 1) / slot) + 1) * slot);
      const sure = Math.floor((horizon - 1 - clock) / (1 + waits));
      const phases = Math.max(1, Math.min(sure, master.phasesLeft - moved));
      clock += master.clocksFor(phases);
      if (clock >= clocks) break;
      moved += phases;
      this.dataClocks[Math.floor(clock / slot)] += phases;
    }
    if (moved > 0) master.moved(moved, address, clock);
    return clock;
  }

  /** The turn after one that was challenged in one clock, if ever, and ended in another. */
  private handOver(owner: Master, challenge: number, end: number): Turn | undefined {
    const idle = end + 1;
    if (!this.clocked) return this.arbitrate(idle, idle);
    // A challenge lets arbitration overlap the burst. Without one, GNT# stays through the idle clock.
    if (challenge < idle) return this.arbitrate(challenge + 1, idle);
    if (idle >= this.scenario.clocks) return undefined;
    this.admitThrough(idle);
    if (owner.phasesLeft === 0) return this.arbitrate(idle + 1, idle);
    // Its next buffer has come just in time to use that grant.
    return { ...this.select(owner, idle, idle + 1), safeUntil: idle };
  }

  /** Chooses a master at the first request from clock `from` on. It starts after the clock `idle`. */
  private arbitrate(from: number, idle: number): Turn | undefined {
    const { masters } = this;
    this.admitThrough(from);
    let clock = Infinity;
    for (const master of masters) clock = Math.min(clock, Math.max(from, this.requestOf(master)));
    if (clock >= this.scenario.clocks) return undefined;
    this.admitThrough(clock);

    let winner: Master | undefined;
    for (const master of masters) {
      if (this.requestOf(master) <= clock && (!winner || this.beats(master, winner))) winner = master;
    }
    return this.select(winner!, clock, Math.max(idle + 1, clock + (this.clocked ? 2 : 1)));
  }

  /** Whether a master goes before one that is listed earlier. */
  private beats(later: Master, earlier: Master): boolean {
    if (later.priority !== earlier.priority) return later.priority > earlier.priority;
    const last = this.lastServed.get(later.priority) ?? -1;
    return earlier.index <= last && later.index > last;
  }

  private select(master: Master, clock: number, address: number): Turn {
    this.lastServed.set(master.priority, master.index);
    this.options.onEvent?.({ clock, kind: 'selected', master: master.index });
    return { master, address, safeUntil: address };
  }
}

/** Runs a scenario at one load with one seed. */
export function simulatePciLoad(scenario: PciLoadScenario, options: PciLoadTrialOptions): PciLoadTrial {
  const bus = new Bus(scenario, options);
  bus.run();
  return { masters: bus.masters.map(({ tally }) => tally), dataClocks: bus.dataClocks };
}
