import { PCI_COMMANDS } from '../commands';
import { hex } from './format';
import { CONFIG_COMMANDS, MEMORY_COMMANDS, type PciRule, type RuleContext } from './rules';

const WRITE_INVALIDATE = 0xf;
const ORDERED_COMMANDS = MEMORY_COMMANDS;
const CONFIGURATION = CONFIG_COMMANDS;

/** What an initiator owes within a transaction. */
export class InitiatorRules {
  private lastInitiator = -1;
  private lastWrote = false;

  constructor(private readonly context: RuleContext) {}

  step(): void {
    const { bus } = this.context;
    if (bus.stage === 'data') this.dataClock();
    else if (bus.stage === 'address' || bus.stage === 'high-address') this.addressClock();
    else if (bus.stage === 'abandoned') this.abandoned();
  }

  private report(rule: PciRule, detail: string): void {
    this.context.report(rule, this.context.bus.initiator, detail);
  }

  private addressClock(): void {
    const { bus } = this.context;
    const { now, before, initiator } = bus;
    if (now.adOwner !== initiator || now.partial) this.report('MP11', 'the address is not fully driven');
    if (now.cbeOwner !== initiator) this.report('MP12', 'the command is not driven');
    if (bus.stage === 'address') {
      if (((before.grants >> initiator) & 1) === 0) this.report('MP20', 'FRAME# was asserted without GNT#');
      else if (!before.idle && (this.lastInitiator !== initiator || !this.lastWrote)) {
        this.report('MP20', 'FRAME# was asserted on a busy bus');
      }
      if (bus.dual) return;
    } else {
      if (!now.frame) this.report('MP32', 'FRAME# ended after the first address phase');
      if (bus.addressHigh === 0) this.report('MP33', 'the upper half of the address is zero');
    }
    this.lastInitiator = initiator;
    this.lastWrote = bus.write;

    const order = bus.address & 3;
    if (order === 0) return;
    const detail = `${PCI_COMMANDS[bus.command]} at ${hex(bus.address)}`;
    if (bus.command === WRITE_INVALIDATE) this.report('MP3', detail);
    if ((ORDERED_COMMANDS >> bus.command) & order & 1) this.report(order === 1 ? 'MP8' : 'MP9', detail);
    if ((CONFIGURATION >> bus.command) & 1 && order > 1) this.report('MP27', detail);
  }

  private dataClock(): void {
    const { bus } = this.context;
    const { now, before, initiator } = bus;
    if (now.cbeOwner !== initiator) this.report('MP12', 'C/BE# is not driven');
    else if (bus.phaseClock > 1 && now.cbe !== before.cbe)
      this.report('MP13', 'C/BE# changed within a phase');
    if (bus.write && (now.adOwner !== initiator || now.partial)) {
      this.report(now.irdy ? 'MP4' : 'MP11', 'AD is not fully driven');
    }
    if (bus.command === WRITE_INVALIDATE && now.cbe !== 0) this.report('MP2', 'a byte is not enabled');
    if (!now.irdy && bus.phaseClock === 8) this.report('MP23', 'there is no IRDY# on the eighth clock');
    if (bus.clock === 1) return;

    if (now.frame && !before.frame) this.report('MP16', 'FRAME# was asserted again');
    if (now.frame && now.irdy && before.stop) this.report('ignored-stop', 'FRAME# is still asserted');
    if (!before.irdy || bus.phaseClock === 1) return;
    if (!now.irdy) this.report('MP7', 'IRDY# was withdrawn');
    else if (bus.write && now.ad !== before.ad && bus.claimed) {
      this.report('MP5', `AD went from ${hex(before.ad)} to ${hex(now.ad)} without TRDY#`);
    }
    if (before.frame && !now.frame) {
      if (bus.claimed) this.report('MP6', 'FRAME# ended within a phase');
      else this.checkAbortTime();
    }
  }

  private abandoned(): void {
    const { bus } = this.context;
    if (bus.before.frame) {
      this.report(bus.before.irdy ? 'MP15' : 'MP14', 'the bus went idle straight from FRAME#');
    } else if (bus.claimed) {
      this.report('MP17', 'the initiator left before the target ended the last phase');
    } else {
      this.checkAbortTime();
    }
  }

  private checkAbortTime(): void {
    const { clock } = this.context.bus;
    if (clock < 5) this.report('MP18', `the initiator gave up ${clock} clocks after the address`);
  }
}
