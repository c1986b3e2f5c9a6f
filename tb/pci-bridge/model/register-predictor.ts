import { formatTime, hex } from 'tsuvm';
import { laneMask } from 'tsuvm/wishbone';
import type { WriteFailure } from '../../../coverage/pci-bridge';
import type { Direction } from '../../../sequences/pci-bridge/parameters';
import { Command, ERROR_LOG, Interrupt, Offset } from '../../../sequences/pci-bridge/register-offsets';
import { AddressMap } from './address-map';
import { type ModelContext, SETTLES_PER_ACCESS } from './context';
import { type Change, Interleavings } from './interleavings';
import {
  Hidden,
  type LogEntry,
  logState,
  type OutputPins,
  RegisterFile,
  type RegisterValues,
  withBits,
  withHotSwapEvent,
  withInterrupt,
  withLogEntry,
  withValue,
} from './register-file';

/** Each is true when asserted. */
export interface BridgePins extends OutputPins {
  /** The reset that the bridge is given: `wb_rst_i` of a HOST, RST# of a GUEST. */
  readonly reset: boolean;
  /** The interrupt that it is given: INTA# of a HOST, `wb_int_i` of a GUEST. */
  readonly interruptInput: boolean;
  readonly handleLocked: boolean;
}

export interface RegisterAccess {
  readonly bus: 'wishbone' | 'pci';
  readonly write: boolean;
  readonly offset: number;
  readonly enables: number;
  readonly data: number;
  readonly from: number;
  readonly to: number;
}

const OUTPUTS = ['interrupt', 'enumerate', 'led', 'oppositeReset'] as const;
type Output = (typeof OUTPUTS)[number];
const PIN_REGISTERS = [Offset.hotSwap, Offset.interruptControl, Offset.interruptStatus];

function logging(direction: Direction, entry: LogEntry): Change['apply'] {
  const { control } = ERROR_LOG[direction];
  return (values) =>
    logState(values, control) === 'ready'
      ? withInterrupt(withLogEntry(values, control, entry), Interrupt[direction])
      : values;
}

/** Predicts every register and the pins that follow them, through races between events and accesses. */
export class RegisterPredictor {
  /** Follows writes at once. The specification forbids changing it under traffic that it affects. */
  map: AddressMap;
  private readonly file: RegisterFile;
  private written: RegisterValues;
  private interleavings: Interleavings;
  private pinHistory: { time: number; pins: BridgePins }[] = [];
  /** The outputs are left alone while a reset is on or wearing off. */
  private outputsFrom = Infinity;
  private readonly lastError: Partial<Record<Direction, Change>> = {};
  private debouncing?: { since: number; held: boolean };

  constructor(private readonly context: ModelContext) {
    this.file = new RegisterFile(context.parameters);
    this.written = this.file.afterReset;
    this.map = new AddressMap(context.parameters, this.written);
    this.interleavings = new Interleavings(this.written);
  }

  access(access: RegisterAccess): void {
    const owner = this.isOwner(access.bus);
    this.context.cover.registerAccesses.sample({ access, owner });
    if (!access.write) this.read(access);
    else if (owner) this.write(access);
  }

  /**
   * Whether the software reset makes the bridge retry a bus. Only the owner sees the bit change in step with its
   * own accesses. The other bus is held in reset instead, which its pin shows.
   */
  holdsOff(bus: RegisterAccess['bus']): boolean {
    return this.map.softwareReset && this.isOwner(bus);
  }

  /** Something happened on a bus at `time`, and will soon show in the registers, and perhaps on these pins. */
  event(lane: string, time: number, apply: Change['apply'], pins: readonly Output[] = []): Change {
    const change = { lane, from: time, to: time + this.context.settle, apply };
    this.interleavings.add(change);
    this.probe(pins, change.to);
    return change;
  }

  writeFailed(direction: Direction, failure: WriteFailure, entry: LogEntry, time: number): void {
    const { control } = ERROR_LOG[direction];
    const record = logging(direction, entry);
    // `written` takes events at once, which is near enough for coverage.
    const interrupt = (this.written[Offset.interruptControl / 4] & Interrupt[direction]) !== 0;
    this.context.cover.errors.sample({ failure, log: logState(this.written, control), interrupt });
    this.written = record(this.written);
    this.lastError[direction] = this.event(direction, time, record, ['interrupt']);
  }

  /** A software reset ended a PCI transaction that was being aborted. The bridge may have recorded that, or not. */
  abortCutShort(statusBit: number, entry: LogEntry | undefined, time: number): void {
    if (this.pinHistory.at(-1)?.pins.reset) return;
    const record = (values: RegisterValues): RegisterValues =>
      withBits(entry ? logging('outbound', entry)(values) : values, Offset.command, statusBit);
    this.event('outbound', time, record, ['interrupt']).optional = true;
  }

  /** An error is in its log before the next access of its direction is performed. */
  farAccessStarted(direction: Direction, time: number): void {
    const error = this.lastError[direction];
    if (error && error.to > time) error.to = Math.max(time, error.from);
  }

  /** The bridge started a transaction, so its bus master bit must have been set just before. */
  expectBusMaster(time: number, describe: () => string): void {
    const { rules, settle } = this.context;
    if (this.map.command & Command.master) return rules.hold('busMaster', true, describe);
    const failure = (): string =>
      `${describe()} was started at ${formatTime(time)} with the bus master bit clear`;
    this.interleavings.add({
      from: time - settle,
      to: time,
      fits: (values) => (values[Offset.command / 4] & Command.master) !== 0,
      judge: (_possible, fitted) => rules.hold('busMaster', fitted, failure),
    });
  }

  pinsChanged(pins: BridgePins, time: number): void {
    const before = this.pinHistory.at(-1)?.pins;
    if (pins.reset) {
      if (!before?.reset) this.reset(time);
      this.pinHistory = [{ time, pins }];
      return;
    }
    this.pinHistory.push({ time, pins });
    const released = before?.reset !== false;
    if (released) {
      this.outputsFrom = time + this.context.settle;
      this.probe(OUTPUTS, this.outputsFrom);
    }
    if (released || pins.interruptInput !== before.interruptInput) {
      this.event(
        'interrupt',
        time - this.slowPeriod,
        (values) => withValue(values, Hidden.interruptInput, +pins.interruptInput),
        ['interrupt'],
      );
    }
    if (released ? pins.handleLocked : pins.handleLocked !== before.handleLocked) this.debounce(pins, time);
    for (const pin of OUTPUTS) if (!released && pins[pin] !== before[pin]) this.observeOutput(pin, time);
  }

  /** Events on their way to the registers may be lost to a software reset. */
  channelsReset(time: number): void {
    this.interleavings.mayLoseChanges(time, 'writes');
  }

  /** Judges what happened before `horizon`. */
  closeUntil(horizon: number): void {
    this.interleavings.closeUntil(horizon);
  }

  private isOwner(bus: RegisterAccess['bus']): boolean {
    return (bus === 'wishbone') === (this.context.parameters.HOST === 1);
  }

  private get slowPeriod(): number {
    return Math.max(this.context.pciPeriod, this.context.wishbonePeriod);
  }

  private reset(time: number): void {
    this.interleavings.closeUntil(time - SETTLES_PER_ACCESS * this.context.settle);
    this.written = this.file.afterReset;
    this.map = new AddressMap(this.context.parameters, this.written);
    this.interleavings = new Interleavings(this.written);
    this.outputsFrom = Infinity;
    this.debouncing = undefined;
  }

  private read({ bus, offset, enables, data, from, to }: RegisterAccess): void {
    const { file, context } = this;
    const lanes = laneMask(enables);
    this.interleavings.add({
      from,
      to,
      fits: (values) => ((file.read(values, offset) ^ data) & lanes) === 0,
      judge(possible, fitted) {
        context.rules.hold('register', fitted, () => {
          const expected = [...new Set(possible.map((values) => file.read(values, offset)))];
          return (
            `${file.nameOf(offset)}, read from ${bus} at ${formatTime(to)}, differs in bits ` +
            `${hex(((expected[0] ^ data) & lanes) >>> 0)}: expected ${expected.map((v) => hex(v)).join(' or ')}, got ${hex(data)}`
          );
        });
        context.cover.registerValues.sample({ offset, lanes, value: data });
      },
    });
  }

  private write({ offset, enables, data, from, to }: RegisterAccess): void {
    const apply = (values: RegisterValues): RegisterValues => this.file.write(values, offset, data, enables);
    this.written = apply(this.written);
    this.map = new AddressMap(this.context.parameters, this.written);
    this.interleavings.add({ lane: 'writes', from, to, apply });
    if (offset === Offset.hotSwap) this.event('writes', to, withHotSwapEvent, ['enumerate', 'led']);
    if (offset === Offset.interruptControl) this.probe(['interrupt', 'oppositeReset'], to);
    if (offset === Offset.interruptStatus) this.probe(['interrupt'], to);
  }

  private debounce({ handleLocked }: BridgePins, time: number): void {
    const { parameters, pciPeriod } = this.context;
    if (!parameters.HOT_SWAP) return;
    const period = parameters.DEBOUNCE_CLOCKS * pciPeriod;
    const last = this.debouncing;
    if (last) {
      const clocks = Math.round((time - last.since) / pciPeriod);
      last.held = clocks >= parameters.DEBOUNCE_CLOCKS;
      this.context.cover.handle.sample({ spare: clocks - parameters.DEBOUNCE_CLOCKS });
    }
    const level = { since: time, held: true };
    this.debouncing = level;
    this.event(
      'handle',
      time + period - pciPeriod,
      (values) =>
        level.held ? withHotSwapEvent(withValue(values, Hidden.handleLocked, +handleLocked)) : values,
      ['enumerate'],
    );
  }

  /** An output that fails to change is caught by looking at it once it has had the time to. */
  private probe(pins: readonly Output[], changedBy: number): void {
    for (const pin of pins) this.observeOutput(pin, changedBy + this.context.settle);
  }

  private observeOutput(pin: Output, time: number): void {
    if (time < this.outputsFrom) return;
    const { file, context } = this;
    const level = (): boolean | undefined =>
      this.pinHistory.findLast((entry) => entry.time <= time)?.pins[pin];
    this.interleavings.add({
      from: time - context.settle,
      to: time,
      fits: (values) => file.outputs(values)[pin] === level(),
      judge: ([values], fitted) =>
        context.rules.hold(pin === 'oppositeReset' ? 'reset' : 'pin', fitted, () => {
          const shown = PIN_REGISTERS.map(
            (offset) => `${file.nameOf(offset)} ${hex(file.read(values, offset))}`,
          );
          return `the ${pin} pin was ${level() ? '' : 'not '}asserted at ${formatTime(time)}, with ${shown.join(', ')}`;
        }),
    });
  }
}
