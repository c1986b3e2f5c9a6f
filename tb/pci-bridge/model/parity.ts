import { formatTime } from 'tsuvm';
import { isPciWrite, type PciDataPhase, type PciTransaction } from 'tsuvm/pci';
import { Command, Interrupt, Offset, Status } from '../../../sequences/pci-bridge/register-offsets';
import type { ModelContext } from './context';
import { show } from './pci-target';
import { withBits, withInterrupt } from './register-file';
import type { RegisterPredictor } from './register-predictor';

/** Predicts PERR#, SERR#, and the status bits and interrupts that parity errors set. */
export class ParityModel {
  /** Transactions whose parity is not all known yet, with the Command register that they met. */
  private unsettled: { transaction: PciTransaction; command: number; serrs: number }[] = [];

  constructor(
    private readonly context: ModelContext,
    private readonly registers: RegisterPredictor,
    private readonly slot: number,
  ) {}

  /** No parity error from before this time is still to be reported. */
  get knownUntil(): number {
    return this.unsettled[0]?.transaction.startTime ?? Infinity;
  }

  started(transaction: PciTransaction): void {
    this.unsettled.push({ transaction, command: this.registers.map.command, serrs: 0 });
  }

  /** The bridge asserted SERR#, which it does two clocks after an address phase. */
  signalledSerr(time: number): void {
    const cause = this.unsettled.findLast(
      ({ transaction }) => transaction.startTime <= time - 2 * this.context.pciPeriod,
    );
    this.context.rules.hold(
      'parity',
      cause !== undefined,
      () => `SERR# at ${formatTime(time)} follows no address phase`,
    );
    if (cause) cause.serrs++;
  }

  settled(transaction: PciTransaction): void {
    const index = this.unsettled.findIndex((other) => other.transaction === transaction);
    if (index < 0) return;
    const [{ command, serrs }] = this.unsettled.splice(index, 1);
    this.judge(transaction, command, serrs);
  }

  /** What a reset cuts short may have set status bits, but its PERR# and SERR# are not judged. */
  reset(): void {
    for (const { transaction, command } of this.unsettled) this.judge(transaction, command);
    this.unsettled = [];
  }

  private judge(transaction: PciTransaction, command: number, serrs?: number): void {
    const { rules, cover } = this.context;
    const response = (command & Command.parityResponse) !== 0;
    const serrEnabled = (command & Command.serr) !== 0;
    const mastering = transaction.initiator === this.slot;
    const badAddress = transaction.badAddressParity && !mastering;
    const signals = badAddress && response && serrEnabled;
    if (serrs !== undefined)
      rules.same('parity', () => show(transaction), { serrClocks: +signals }, { serrClocks: serrs });
    if (badAddress) {
      cover.parity.sample({ event: 'address', response, serrEnabled });
      this.record(
        transaction.startTime,
        Status.detectedParity + (signals ? Status.signalledSerr : 0),
        Interrupt.system,
      );
    }
    if (!mastering && transaction.target !== this.slot) return;
    const receiving = mastering !== isPciWrite(transaction.command);
    transaction.phases.forEach((phase, index) => {
      if (receiving && serrs !== undefined && (phase.perr || phase.badParity)) {
        rules.same(
          'parity',
          () => `word ${index} of ${show(transaction)}`,
          { perr: phase.badParity && response },
          { perr: phase.perr },
        );
      }
      if (receiving ? phase.badParity : mastering && phase.perr) {
        const event = !mastering ? 'written-to-bridge' : receiving ? 'read-by-bridge' : 'reported-to-bridge';
        cover.parity.sample({ event, response, serrEnabled });
        this.recordData(phase, receiving, mastering, response);
      }
    });
  }

  private recordData({ time }: PciDataPhase, detected: boolean, mastering: boolean, response: boolean): void {
    const status =
      (detected ? Status.detectedParity : 0) + (mastering && response ? Status.masterDataParity : 0);
    this.record(time, status, mastering ? Interrupt.parity : 0);
  }

  /** Each bit is an event of its own, as some wait for PERR# or SERR# and some do not. */
  private record(time: number, status: number, interrupt: number): void {
    for (const bit of Object.values(Status).filter((bit) => status & bit)) {
      this.registers.event(`status ${bit}`, time, (values) => withBits(values, Offset.command, bit));
    }
    if (interrupt)
      this.registers.event(`interrupt ${interrupt}`, time, (values) => withInterrupt(values, interrupt), [
        'interrupt',
      ]);
  }
}
