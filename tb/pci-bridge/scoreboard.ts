import { type AnalysisPort, Component } from 'tsuvm';
import type { PciBus, PciTransaction } from 'tsuvm/pci';
import type { WishboneBeat } from 'tsuvm/wishbone';
import { coverBridge } from '../../coverage/pci-bridge';
import type { BridgeParameters } from '../../sequences/pci-bridge/parameters';
import { Channel } from './model/channel';
import { type ModelContext, SETTLES_PER_ACCESS } from './model/context';
import { ParityModel } from './model/parity';
import { PciInitiatorModel } from './model/pci-initiator';
import { PciTargetModel } from './model/pci-target';
import { type BridgePins, RegisterPredictor } from './model/register-predictor';
import { Rules } from './model/rules';
import { WishboneMasterModel } from './model/wishbone-master';
import { WishboneSlaveModel } from './model/wishbone-slave';

/** Clocks of each bus, added together, in which anything must have crossed the bridge. */
const SETTLE_CLOCKS = 6;
/** Clocks of the slower bus in which both FIFOs drain into slow targets that often retry. */
const DRAIN_CLOCKS = 8000;

export interface BridgeScoreboardConfig {
  readonly parameters: BridgeParameters;
  /** In picoseconds. */
  readonly pciPeriod: number;
  readonly wishbonePeriod: number;
  readonly pci: PciBus;
  /** The bridge's slot on that bus. */
  readonly slot: number;
  /** The beats at the bridge's own Wishbone slave and master ports. */
  readonly slavePort: AnalysisPort<WishboneBeat>;
  readonly masterPort: AnalysisPort<WishboneBeat>;
  readonly pins: AnalysisPort<BridgePins>;
}

/** Checks the bridge from its monitors alone. It drives nothing, so it works wherever the bridge is. */
export class BridgeScoreboard extends Component<BridgeScoreboardConfig> {
  /** See `ModelContext.settle`. */
  readonly settle = SETTLE_CLOCKS * (this.config.pciPeriod + this.config.wishbonePeriod);
  readonly patience =
    (DRAIN_CLOCKS + 2 * this.config.parameters.DISCARD_CLOCKS) *
    Math.max(this.config.pciPeriod, this.config.wishbonePeriod);
  readonly coverage = coverBridge(this);
  private readonly model: ModelContext = {
    ...this.config,
    rules: new Rules(this),
    cover: this.coverage,
    settle: this.settle,
    patience: this.patience,
  };
  private readonly registers = new RegisterPredictor(this.model);
  private readonly channels = Channel.pair(this.model);
  private readonly slave = new WishboneSlaveModel(this.model, this.registers, this.channels.outbound);
  private readonly initiator = new PciInitiatorModel(this.model, this.registers, this.channels.outbound);
  private readonly target = new PciTargetModel(
    this.model,
    this.registers,
    this.channels.inbound,
    this.config.slot,
  );
  private readonly master = new WishboneMasterModel(this.model, this.registers, this.channels.inbound);
  private readonly parity = new ParityModel(this.model, this.registers, this.config.slot);
  private inReset = false;

  /** Every access that the bridge has taken on has been performed on its far bus. */
  get idle(): boolean {
    return this.channels.outbound.idle && this.channels.inbound.idle;
  }

  override connect(): void {
    const { pci, slot, slavePort, masterPort, pins } = this.config;
    const isOwn = (transaction: PciTransaction): boolean => transaction.initiator === slot;
    pins.connect((levels) => this.pinsChanged(levels));
    masterPort.connect((beat) => this.master.observe(beat));
    slavePort.connect((beat) => {
      this.slave.observe(beat);
      this.judgeRegisters();
    });
    pci.starts.connect((transaction) => {
      this.parity.started(transaction);
      this.target.started(transaction);
      if (isOwn(transaction)) this.initiator.started(transaction);
    });
    pci.transfers.connect((transaction) => {
      const phase = transaction.phases[transaction.phases.length - 1];
      const { softwareReset } = this.registers.map;
      this.target.transferred(transaction, phase);
      // A GUEST's reset pin outlasts its bit, so it shows nothing when the bit is set again at once.
      if (this.inReset && !softwareReset && this.registers.map.softwareReset)
        this.beginReset('software', phase.time);
      if (isOwn(transaction)) this.initiator.transferred(transaction, phase);
    });
    pci.observed.connect((transaction) => {
      this.target.ended(transaction);
      if (isOwn(transaction)) this.initiator.ended(transaction);
    });
    pci.settled.connect((transaction) => {
      this.parity.settled(transaction);
      this.judgeRegisters();
    });
    pci.clocks.connect((clock) => {
      this.target.clocked();
      this.initiator.clocked(clock, slot);
    });
    pci.events.connect((event) => {
      if (event.kind === 'serr' && event.slot === slot) this.parity.signalledSerr(event.time);
    });
  }

  override check(): void {
    this.registers.closeUntil(this.sim.now + 1);
    this.channels.outbound.checkLeftovers();
    this.channels.inbound.checkLeftovers();
  }

  /** A register access is reported when it ends, so what it overlaps is judged only well after that. */
  private judgeRegisters(): void {
    this.registers.closeUntil(
      Math.min(this.sim.now - SETTLES_PER_ACCESS * this.settle, this.parity.knownUntil),
    );
  }

  private pinsChanged(pins: BridgePins): void {
    const { now } = this.sim;
    const inReset = pins.reset || pins.oppositeReset;
    if (inReset && !this.inReset) this.beginReset(pins.reset ? 'hardware' : 'software', now);
    if (!inReset && this.inReset) for (const channel of Object.values(this.channels)) channel.endReset(now);
    this.inReset = inReset;
    this.registers.pinsChanged(pins, now);
  }

  private beginReset(kind: 'hardware' | 'software', time: number): void {
    const { parameters, pci, slot } = this.config;
    for (const channel of Object.values(this.channels)) channel.beginReset(kind, time);
    this.slave.reset();
    this.master.reset();
    if (parameters.HOST || kind === 'hardware') this.parity.reset();
    this.registers.channelsReset(time);
    pci.forgetRetries(slot);
  }
}
