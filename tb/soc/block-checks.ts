import { Component, type Dut, signalsIn } from 'tsuvm';
import type { PciBus } from 'tsuvm/pci';
import { wishboneBus, WishboneMonitor } from 'tsuvm/wishbone';
import { DEFAULT_PARAMETERS as CROSSBAR_DEFAULTS } from '../../sequences/crossbar/parameters';
import { PCI_PERIOD } from '../../sequences/pci-bridge/conditions';
import { DEFAULT_PARAMETERS as BRIDGE_DEFAULTS } from '../../sequences/pci-bridge/parameters';
import { MAP, MASTERS, SLAVES, SLOTS } from '../../sequences/soc/layout';
import { CrossbarChecks } from '../crossbar/checks';
import { DmaChecks } from '../dma/checks';
import { CoreChecks } from '../or1200/checks';
import { BridgeChecks } from '../pci-bridge/checks';
import type { Pins } from '../pci-bridge/pin-monitor';

export type Ports = Dut<'soc_harness'>;

/** The core dozes while the peers work. */
const LONGEST_DOZE = 200_000;

export interface BlockChecksConfig {
  readonly dut: Ports;
  readonly pci: PciBus;
  /** In picoseconds. */
  readonly systemPeriod: number;
  readonly cardPeriod: number;
  /** On the slave and master ports of the card's bridge. */
  readonly cardProcessor: WishboneMonitor;
  readonly cardMemory: WishboneMonitor;
}

/** Each block's checks, from its own bench, on that block's own ports. Nothing here checks anything itself. */
export class BlockChecks extends Component<BlockChecksConfig> {
  private readonly clock = this.config.dut.clk_i;
  private readonly corePorts = signalsIn(this.config.dut, 'u_soc.u_core');
  private readonly crossbarPorts = signalsIn(this.config.dut, 'u_soc.u_crossbar');
  private readonly dmaPorts = signalsIn(this.config.dut, 'u_soc.u_dma');
  private readonly hostPorts = signalsIn(this.config.dut, 'u_soc.u_bridge');
  private readonly cardPorts = signalsIn(this.config.dut, 'u_card.u_bridge');

  readonly masters = this.watchCrossbar('m', MASTERS);
  readonly slaves = this.watchCrossbar('s', SLAVES);

  readonly core = this.create(CoreChecks, 'core', {
    clock: this.clock,
    ports: this.corePorts,
    parameters: {},
    memory: { ramBytes: MAP.RAM_BYTES },
    instructionBus: this.masters.fetch,
    dataBus: this.masters.data,
    otherMasters: [this.masters.dma0, this.masters.dma1, this.masters.fromPci].map(
      ({ observed }) => observed,
    ),
    devices: [{ address: MAP.DMA_BASE, bytes: 2 ** 32 - MAP.DMA_BASE }],
    coverage: false,
    patience: LONGEST_DOZE,
  });

  readonly crossbar = this.create(CrossbarChecks, 'crossbar', {
    build: 'soc',
    parameters: {
      ...CROSSBAR_DEFAULTS,
      MASTERS: MASTERS.length,
      SLAVES: SLAVES.length,
      SLAVE_MAP: 0x2fff_221f_ffff_fff0n,
    },
    clock: this.clock,
    reset: this.crossbarPorts.rst_i,
    masters: Object.values(this.masters),
    slaves: Object.values(this.slaves),
  });

  readonly dma = this.create(DmaChecks, 'dma', {
    channels: 4,
    clock: this.clock,
    reset: this.dmaPorts.rst_i,
    slaves: [this.slaves.dmaRegisters, undefined],
    masters: [this.masters.dma0, this.masters.dma1],
    registerSelect: this.dmaPorts.s0_csr_i,
    requests: this.dmaPorts.dma_req_i,
    acknowledges: this.dmaPorts.dma_ack_o,
    interruptA: this.dmaPorts.inta_o,
    interruptB: this.dmaPorts.intb_o,
  });

  /** The bytes are swapped between these ports and the crossbar's. */
  readonly hostSlave = this.watchHost('wbs');
  private readonly hostMaster = this.watchHost('wbm');
  readonly host = this.create(BridgeChecks, 'host', {
    ...this.bridgeConfig(this.hostPorts, 1),
    slot: SLOTS.host,
    wishbonePeriod: this.config.systemPeriod,
    slavePort: this.hostSlave,
    masterPort: this.hostMaster,
  });
  readonly card = this.create(BridgeChecks, 'card', {
    ...this.bridgeConfig(this.cardPorts, 0),
    slot: SLOTS.card,
    wishbonePeriod: this.config.cardPeriod,
    slavePort: this.config.cardProcessor,
    masterPort: this.config.cardMemory,
  });

  private watchCrossbar<Name extends string>(
    side: 'm' | 's',
    names: readonly Name[],
  ): Record<Name, WishboneMonitor> {
    const ports = this.crossbarPorts;
    const monitors = names.map((name, index) => {
      const own = Object.entries(ports)
        .filter(([pin]) => pin.startsWith(`${side}_`))
        .map(([pin, all]) => [pin, 'at' in all ? all.at(index) : all.bit(index)] as const);
      const [datW, datR] = side === 'm' ? [ports.m_dat_i, ports.m_dat_o] : [ports.s_dat_o, ports.s_dat_i];
      const bus = wishboneBus(Object.fromEntries(own), side, {
        clock: this.clock,
        reset: ports.rst_i,
        datW: datW.at(index),
        datR: datR.at(index),
      });
      return [name, this.create(WishboneMonitor, name, { bus })] as const;
    });
    return Object.fromEntries(monitors) as Record<Name, WishboneMonitor>;
  }

  private watchHost(prefix: string): WishboneMonitor {
    const bus = wishboneBus(this.hostPorts, prefix, { clock: this.clock, reset: this.hostPorts.wb_rst_i });
    return this.create(WishboneMonitor, `host_${prefix}`, { bus });
  }

  private bridgeConfig(ports: BlockChecks['hostPorts'], HOST: 0 | 1) {
    return {
      parameters: { ...BRIDGE_DEFAULTS, HOST },
      pci: this.config.pci,
      pciPeriod: PCI_PERIOD,
      cab: ports.wbm_cab_o,
      wishboneInterrupt: ports.wb_int_o,
      pins: {
        reset: HOST ? [ports.wb_rst_i, 1] : [ports.pci_rst_i, 0],
        oppositeReset: [HOST ? ports.pci_rst_oe_o : ports.wb_rst_o, 1],
        interruptInput: HOST ? [ports.pci_inta_i, 0] : [ports.wb_int_i, 1],
        interrupt: [HOST ? ports.wb_int_o : ports.pci_inta_oe_o, 1],
        handleLocked: [ports.pci_cpci_hs_es_i, 1],
        enumerate: [ports.pci_cpci_hs_enum_oe_o, 1],
        led: [ports.pci_cpci_hs_led_oe_o, 1],
      } satisfies Pins,
    };
  }
}
