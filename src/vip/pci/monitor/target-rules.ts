import { PCI_COMMANDS, pciSpace } from '../commands';
import { hex } from './format';
import { CONFIG_COMMANDS, IO_COMMANDS, MEMORY_COMMANDS, RESERVED_COMMANDS } from './rules';
import type { PciRule, RuleContext } from './rules';

const SPECIAL_CYCLE = 1;
const [CONFIG, IO, MEMORY, RESERVED] = [CONFIG_COMMANDS, IO_COMMANDS, MEMORY_COMMANDS, RESERVED_COMMANDS];

/** What a target owes. */
export class TargetRules {
  /** A bit for each slot that has started a transaction. */
  private initiators = 0;
  private wordsInResource = Infinity;

  constructor(private readonly context: RuleContext) {}

  step(): void {
    const { bus } = this.context;
    const { now } = bus;
    if (bus.stage === 'data') {
      if (bus.target >= 0) this.dataClock();
      return;
    }
    if (bus.stage === 'address') this.initiators |= 1 << bus.initiator;
    if (bus.stage === 'abandoned' || !(now.devsel || now.trdy || now.stop)) return;
    const detail = 'it is asserted outside the data phases';
    if (bus.stage === 'high-address') this.context.report('TP4', now.responder, 'it claimed half an address');
    else this.context.report(now.stop ? 'TP22' : 'TP20', now.responder, detail);
  }

  private report(rule: PciRule, detail: string): void {
    this.context.report(rule, this.context.bus.target, detail);
  }

  private dataClock(): void {
    const { bus } = this.context;
    const { now, target } = bus;
    if (!bus.claimed) {
      if (now.devsel) this.claim();
      else this.report('TP28', 'it answered without DEVSEL#');
    } else if (!now.devsel && !now.stop) {
      this.report('TP29', 'DEVSEL# was withdrawn');
    }
    if (now.trdy && now.stop && !now.devsel) this.report('TP24', 'TRDY# is asserted');
    if (now.trdy && bus.stopped) this.report('TP25', 'TRDY# is asserted');
    if (!now.trdy && !now.stop) {
      if (bus.words === 0 && bus.clock === 16) this.report('TP26', 'no TRDY# or STOP# on clock 16');
      if (bus.words > 0 && bus.phaseClock === 8) this.report('data-latency', 'no TRDY# or STOP# on clock 8');
    }
    if (target !== bus.initiator && now.cbeOwner !== bus.initiator) this.checkByteEnableDriver();
    if (!bus.write) this.readClock();
    if (bus.clock > 1) this.checkHeld();
    if (bus.moves) this.checkWord();
  }

  private checkByteEnableDriver(): void {
    const { now, target } = this.context.bus;
    const drives = now.cbeOwner === target || (now.cbeOwner >= 0 && (now.contenders >> target) & 1);
    if (drives) this.report('TP18', 'it drives C/BE#');
  }

  private claim(): void {
    const { bus, devices } = this.context;
    const { command, address, target } = bus;
    const facts = devices[target] ?? {};
    if (bus.clock > 4) this.report('TP28', `DEVSEL# came ${bus.clock} clocks after the address`);
    if ((RESERVED >> command) & 1) this.report('TP3', `it claimed ${PCI_COMMANDS[command]}`);
    if (command === SPECIAL_CYCLE) this.report('TP30', 'it asserted DEVSEL#');
    if (bus.dual && !facts.dualAddress) this.report('TP4', 'it is not declared with dualAddress');
    if ((CONFIG >> command) & 1) {
      const type = address & 3;
      if (type > 1) this.report('TP14', `it claimed ${hex(address)}`);
      else if (type === 1 ? !facts.type1 : ((bus.idsel >> target) & 1) === 0) {
        const why = type === 1 ? 'and is not declared with type1' : 'without IDSEL';
        this.report((this.initiators >> target) & 1 ? 'MP10' : 'TP15', `it claimed ${hex(address)} ${why}`);
      }
    }
    this.wordsInResource = Infinity;
    if (facts.regions === undefined || bus.dual) return;
    const space = pciSpace(PCI_COMMANDS[command]);
    for (const { space: kind, base, size } of facts.regions) {
      if (kind === space && address >= base && address < base + size) {
        this.wordsInResource = (base + size - bus.wordAddress) / 4;
      }
    }
  }

  private readClock(): void {
    const { now, clock, target } = this.context.bus;
    if (clock === 1) {
      if (now.trdy) this.report('TP19', 'TRDY# came on the clock after the address');
    } else if ((now.adOwner !== target || now.partial) && now.devsel) {
      this.report(now.trdy ? 'TP12' : 'TP17', 'AD is not fully driven');
    }
  }

  private checkHeld(): void {
    const { bus } = this.context;
    const { now, before } = bus;
    if (before.stop && before.frame && !now.stop) this.report('TP23', 'STOP# was withdrawn');
    if (bus.phaseClock === 1) return;
    if (before.trdy) {
      if (!now.trdy) this.report('TP5', 'TRDY# was withdrawn');
      if (now.devsel !== before.devsel) this.report('TP6', 'DEVSEL# changed');
      if (now.stop !== before.stop) this.report('TP7', 'STOP# changed');
      if (now.trdy && !bus.write && now.ad !== before.ad) {
        this.report('TP11', `AD went from ${hex(before.ad)} to ${hex(now.ad)} without IRDY#`);
      }
    }
    if (before.stop) {
      if (!now.stop) this.report('TP8', 'STOP# was withdrawn');
      if (now.trdy !== before.trdy) this.report('TP9', 'TRDY# changed');
      if (now.devsel !== before.devsel) this.report('TP10', 'DEVSEL# changed');
    }
  }

  private checkWord(): void {
    const { bus } = this.context;
    if (bus.words >= this.wordsInResource)
      this.report('TP21', `it moved the word at ${hex(bus.wordAddress)}`);
    if (bus.words === 1 && (MEMORY >> bus.command) & bus.address & 1)
      this.report('TP16', 'a second word moved');
    if (bus.words === 0 && (IO >> bus.command) & 1) {
      const { enables } = bus.now;
      if (enables !== 0 && (enables & -enables) !== 1 << (bus.address & 3)) {
        this.report('TP13', `it accepted byte enables ${hex(enables, 1)} at ${hex(bus.address)}`);
      }
    }
  }
}
