import { PCI_COMMANDS } from '../commands';
import type { PciDataPhase, PciDecode, PciSignalEvent, PciTermination, PciTransaction } from '../types';
import { type BusState, LINE, SEVERAL } from './bus-state';

export interface TransactionListener {
  started(transaction: PciTransaction): void;
  transferred(transaction: PciTransaction): void;
  ended(transaction: PciTransaction): void;
  /** Two clocks after the end, when nothing more can be reported about it. */
  settled(transaction: PciTransaction): void;
  signalled(event: PciSignalEvent): void;
}

const COMMANDS = PCI_COMMANDS;
const DECODES: readonly PciDecode[] = ['fast', 'medium', 'slow', 'subtractive'];
const INTERRUPTS = 15 << 13;
const { serr: SERR, reset: RESET } = LINE;

/** Turns the clocks of a bus into transactions. */
export class TransactionBuilder {
  private current: PciTransaction | undefined;
  private initiatorWaits = 0;
  private targetWaits = 0;
  /** What the last two clocks moved and ended, which PAR, PERR# and SERR# still speak of. */
  private movedOneAgo: PciDataPhase | undefined;
  private movedTwoAgo: PciDataPhase | undefined;
  private endedOneAgo: PciTransaction | undefined;
  private endedTwoAgo: PciTransaction | undefined;

  constructor(
    private readonly bus: BusState,
    private readonly listener: TransactionListener,
  ) {}

  step(): void {
    const { bus } = this;
    const { lines } = bus.now;
    if (((lines ^ bus.before.lines) & (INTERRUPTS | RESET)) !== 0 || (lines & SERR) !== 0) this.signals();
    this.annotate();
    if (bus.stage === 'address') this.begin();
    const transaction = this.current;
    if (transaction === undefined) return;
    if (bus.stage === 'high-address') {
      transaction.command = COMMANDS[bus.command];
      transaction.addressHigh = bus.addressHigh;
      this.listener.started(transaction);
    } else if (bus.stage === 'data') {
      this.dataClock(transaction);
    }
    if (bus.ends) this.end(transaction);
  }

  private signals(): void {
    const { now, before, stage, clock } = this.bus;
    const { time } = now;
    if (now.reset !== before.reset) this.listener.signalled({ kind: 'reset', time, asserted: now.reset });
    if (now.interrupts !== before.interrupts) {
      this.listener.signalled({ kind: 'interrupt', time, asserted: now.interrupts });
    }
    if (!now.serr || now.reset) return;
    const tooEarly = stage === 'address' || (clock < 2 && !this.bus.dual);
    const blamed = (tooEarly ? undefined : this.current) ?? this.endedOneAgo ?? this.endedTwoAgo;
    if (blamed) blamed.serr = true;
    const slot = now.serrOwner;
    this.listener.signalled({ kind: 'serr', time, slot: slot === SEVERAL ? undefined : slot });
  }

  private annotate(): void {
    const { bus } = this;
    if (bus.badParity) {
      if (this.movedOneAgo) this.movedOneAgo.badParity = true;
      else if (this.current) this.current.badAddressParity = true;
    }
    if (this.movedTwoAgo && bus.now.perr) this.movedTwoAgo.perr = true;
    this.movedTwoAgo = this.movedOneAgo;
    this.movedOneAgo = undefined;
    if (this.endedTwoAgo) this.listener.settled(this.endedTwoAgo);
    this.endedTwoAgo = this.endedOneAgo;
    this.endedOneAgo = undefined;
  }

  private begin(): void {
    const { bus } = this;
    this.initiatorWaits = this.targetWaits = 0;
    this.current = {
      id: bus.count,
      initiator: bus.initiator,
      target: undefined,
      command: COMMANDS[bus.command],
      address: bus.address,
      addressHigh: undefined,
      byteEnables: 0,
      refused: undefined,
      phases: [],
      termination: 'completed',
      decode: undefined,
      locked: false,
      backToBack: !bus.before.idle,
      grantLost: false,
      badAddressParity: false,
      serr: false,
      startTime: bus.now.time,
      endTime: bus.now.time,
      clocks: 0,
    };
    if (!bus.dual) this.listener.started(this.current);
  }

  private dataClock(transaction: PciTransaction): void {
    const { bus } = this;
    const { now } = bus;
    if (bus.clock === 1) {
      transaction.byteEnables = now.enables;
      transaction.locked = now.lock && now.lockOwner === bus.initiator;
    }
    if (now.devsel && !bus.claimed) {
      transaction.target = bus.target;
      transaction.decode = DECODES[Math.min(bus.clock, DECODES.length) - 1];
    }
    if (!now.frame && bus.before.frame)
      transaction.grantLost = ((bus.before.grants >> bus.initiator) & 1) === 0;
    if (!now.irdy) this.initiatorWaits++;
    if (!now.trdy) this.targetWaits++;
    if (now.stop && (!bus.stopped || !now.devsel)) transaction.termination = this.stopKind();
    if (bus.moves) {
      this.movedOneAgo = {
        address: bus.wordAddress,
        data: now.ad >>> 0,
        byteEnables: now.enables,
        time: now.time,
        clock: bus.clock,
        initiatorWaits: this.initiatorWaits,
        targetWaits: this.targetWaits,
        badParity: false,
        perr: false,
      };
      this.initiatorWaits = this.targetWaits = 0;
      transaction.phases.push(this.movedOneAgo);
      this.listener.transferred(transaction);
    } else if (
      now.irdy &&
      !bus.stopped &&
      (bus.completes || (bus.clock >= 4 && !bus.claimed && !now.devsel))
    ) {
      transaction.refused ??= { byteEnables: now.enables, data: bus.write ? now.ad >>> 0 : undefined };
    }
  }

  private stopKind(): PciTermination {
    const { now, words } = this.bus;
    if (!now.devsel) return 'target-abort';
    if (now.trdy) return 'disconnect-with-data';
    return words === 0 ? 'retry' : 'disconnect-without-data';
  }

  private end(transaction: PciTransaction): void {
    const { bus } = this;
    if (bus.stage === 'reset') transaction.termination = 'reset';
    else if (bus.stage === 'abandoned') transaction.termination = 'master-abort';
    if (transaction.command === 'special-cycle') transaction.refused = undefined;
    transaction.endTime = bus.now.time;
    transaction.clocks = bus.clock;
    this.current = undefined;
    this.endedOneAgo = transaction;
    this.listener.ended(transaction);
  }
}
