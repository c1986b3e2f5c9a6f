import { type AnalysisPort, Component } from 'tsuvm';
import type { PciBus } from 'tsuvm/pci';
import * as groups from '../../coverage/soc/covergroups';
import { Offset as DmaOffset } from '../../sequences/dma/register-map';
import { Interrupt, Offset } from '../../sequences/pci-bridge/register-offsets';
import { type BufferName, MAP, MASTERS, SLOTS } from '../../sequences/soc/layout';
import type { BarChecker } from './bar-checker';
import type { BlockChecks } from './block-checks';

interface CoverageCollectorConfig {
  readonly pci: PciBus;
  readonly blocks: BlockChecks;
  readonly bars: BarChecker;
  readonly transfers: AnalysisPort<groups.Transfer>;
}

const DMA_SOURCES = new Map<number, groups.Cause>([
  [MAP.DMA_BASE + DmaOffset.sourcesA, 'dmaDone'],
  [MAP.DMA_BASE + DmaOffset.sourcesB, 'dmaError'],
]);
const HOST_SOURCES = ['outbound', 'inbound', 'parity', 'system'] as const;
const DEVICE_INTERRUPT = 0x40;
/** The clocks for which a strobe waits for the RAM while no other master wants it. */
const UNCONTESTED_WAITS = 2;

/** Samples the system's covergroups from the monitors. */
export class CoverageCollector extends Component<CoverageCollectorConfig> {
  private readonly transfers = this.cover(groups.transfers);
  private readonly byteOrder = this.cover(groups.byteOrder);
  private readonly dmaRoutes = this.cover(groups.dmaRoutes);
  private readonly interrupts = this.cover(groups.interrupts);
  private readonly contention = this.cover(groups.contention);
  private readonly crossings = this.cover(groups.crossings);
  private dmaSource: BufferName = 'ram';

  override connect(): void {
    const { transfers, blocks, pci } = this.config;
    transfers.connect((transfer) => {
      this.transfers.sample(transfer);
      if (transfer.origin === 'core') this.byteOrder.sample(transfer);
      if (transfer.origin !== 'dma') return;
      if (transfer.write) this.dmaRoutes.sample({ from: this.dmaSource, to: transfer.buffer });
      else this.dmaSource = transfer.buffer;
    });
    for (const master of MASTERS) {
      blocks.masters[master].observed.connect(({ address, waits }) => {
        if (address < MAP.RAM_BYTES) this.contention.sample({ master, waited: waits > UNCONTESTED_WAITS });
      });
    }
    pci.observed.connect(({ initiator, target, termination }) => {
      const from = initiator === SLOTS.host ? 'host' : initiator === SLOTS.card ? 'card' : 'device';
      const to = target === SLOTS.host ? 'host' : target === SLOTS.card ? 'card' : 'device';
      if (target !== undefined) this.crossings.sample({ from, to, termination });
    });
    this.watchInterruptCauses();
  }

  /** A cause counts when the firmware reads it. */
  private watchInterruptCauses(): void {
    const { blocks, bars, pci } = this.config;
    const found = (cause: groups.Cause): void => this.interrupts.sample({ cause, dmaBusy: !blocks.dma.idle });
    blocks.slaves.dmaRegisters.observed.connect(({ write, address, data }) => {
      const cause = DMA_SOURCES.get(address);
      if (cause && !write && data !== 0) found(cause);
    });
    blocks.hostSlave.observed.connect(({ write, address, data }) => {
      if (write || address !== MAP.BRIDGE_BASE + Offset.interruptStatus) return;
      for (const cause of HOST_SOURCES) if (data & Interrupt[cause]) found(cause);
    });
    pci.transfers.connect(({ initiator, command, phases: [{ address, data }] }) => {
      if (initiator !== SLOTS.host) return;
      if (command === 'config-read' && (address & 0xfc) === DEVICE_INTERRUPT && data !== 0) found('device');
      if (command !== 'memory-read' || address !== bars.cardRegisters + Offset.interruptStatus) return;
      if (data & Interrupt.propagated) found('card');
      if (data & Interrupt.outbound) found('cardError');
    });
  }
}
