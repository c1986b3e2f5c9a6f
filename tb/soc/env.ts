import { Component, type Memory, type Signal, signalsIn } from 'tsuvm';
import type { Program } from 'tsuvm/or1k';
import { type PciBar, PciBus, PciInitiator, pciPins, PciTarget } from 'tsuvm/pci';
import { wishboneBus, WishboneMaster, WishboneResponder } from 'tsuvm/wishbone';
import { clocks } from '../../coverage/soc/covergroups';
import { arbiterSettings, PCI_PERIOD, wishbonePlans } from '../../sequences/pci-bridge/conditions';
import { DEFAULT_PARAMETERS } from '../../sequences/pci-bridge/parameters';
import { randomBytes } from '../../sequences/soc/firmware';
import {
  AGREED,
  BAD_WORDS,
  bufferBytes,
  type BufferName,
  MAP,
  type Peer,
  SLOTS,
  TALLIES,
  type Tally,
} from '../../sequences/soc/layout';
import { CARD_BARS, devicePlans, type Setup } from '../../sequences/soc/setup';
import { BarChecker } from './bar-checker';
import { BlockChecks, type Ports } from './block-checks';
import { CoverageCollector } from './coverage-collector';
import { DataChecker } from './data-checker';

const DEVICES = ['device0', 'device1'] as const;

/** A buffer outside the system: its address on PCI, and its back door. */
interface PeerBuffer {
  readonly base: number;
  readonly memory: Memory;
  readonly start: number;
}

/** The active agents on PCI and on the card, around the blocks' checks and the system's own. */
export class SocEnv extends Component<{ dut: Ports; setup: Setup }> {
  private readonly dut = this.config.dut;
  private readonly setup = this.config.setup;
  private readonly ram = this.dut['u_soc.u_ram.words_q'];
  private readonly cardPorts = signalsIn(this.dut, 'u_card.u_bridge');
  private readonly cardClocking = { clock: this.dut.card_clk_i, reset: this.cardPorts.wb_rst_o };
  private readonly bars: Record<Peer, readonly PciBar[]> = { card: CARD_BARS, ...this.setup.bars };

  readonly cardProcessor = this.create(WishboneMaster, 'card_processor', {
    bus: wishboneBus(this.dut, 'wbs', this.cardClocking),
  });
  private readonly cardMemory = this.sim.memory();
  private readonly cardResponder = this.create(WishboneResponder, 'card_memory', {
    bus: wishboneBus(this.cardPorts, 'wbm', {
      ...this.cardClocking,
      plan: this.dut.card_plan_i,
      planTaken: this.dut.card_plan_taken_o,
    }),
    policy: wishbonePlans(this.setup.conditions, 0, DEFAULT_PARAMETERS),
  });

  private readonly pci = this.create(PciBus, 'pci', {
    clock: this.dut.pci_clk_i,
    pins: pciPins.bus(this.dut, 'pci'),
    devices: { [SLOTS.host]: { name: 'host' }, [SLOTS.card]: { name: 'card' } },
    arbiter: arbiterSettings(this.setup.conditions),
  });
  readonly initiators = DEVICES.map((name, n) =>
    this.create(PciInitiator, name, {
      bus: this.pci,
      slot: SLOTS[name],
      pins: {
        valid: this.dut.initiator_valid[n],
        ready: this.dut.initiator_ready[n],
        control: this.dut.initiator_control[n],
        data: this.dut.initiator_data[n],
        status: this.dut.initiator_status[n],
        rdata: this.dut.initiator_rdata[n],
      },
    }),
  );
  private readonly targets = DEVICES.map((name, n) =>
    this.create(PciTarget, `${name}_target`, {
      bus: this.pci,
      slot: SLOTS[name],
      pins: {
        valid: this.dut.target_valid[n],
        ready: this.dut.target_ready[n],
        control: this.dut.target_control[n],
        waits: this.dut.target_waits[n],
      },
      memoryId: 1 + 3 * n,
      bars: this.bars[name],
      plans: devicePlans(this.setup.conditions),
    }),
  );

  private readonly blocks = this.create(BlockChecks, 'blocks', {
    dut: this.dut,
    pci: this.pci,
    systemPeriod: this.setup.systemClock.period,
    cardPeriod: this.setup.cardClock.period,
    cardProcessor: this.cardProcessor.monitor,
    cardMemory: this.cardResponder.monitor,
  });
  private readonly places = this.create(BarChecker, 'bars', {
    pci: this.pci,
    bars: this.bars,
    pciMemory: this.setup.settings.pciMemory,
  });
  private readonly data = this.create(DataChecker, 'data', {
    settings: this.setup.settings,
    pci: this.pci,
    core: this.blocks.masters.data.observed,
    dma: [this.blocks.masters.dma0.observed, this.blocks.masters.dma1.observed],
    card: this.cardProcessor.monitor.observed,
  });
  private readonly coverage = this.create(CoverageCollector, 'coverage', {
    pci: this.pci,
    blocks: this.blocks,
    bars: this.places,
    transfers: this.data.transfers,
  });
  private readonly buffers = new Map<BufferName, PeerBuffer>();
  private output = '';

  override connect(): void {
    const reason = 'the devices send bad parity on purpose';
    this.pci.waive('MP29', { slot: SLOTS.device1, reason });
    for (const { slot } of this.targets) this.pci.waive('TP32', { slot, reason });
    this.blocks.core.output.connect((text) => (this.output += text));
    this.cover(clocks).sample({ system: this.setup.systemClock.period, card: this.setup.cardClock.period });
  }

  /** Each DMA channel's request comes and goes by itself, as a paced device's would. */
  override run(): void {
    const requests = this.sim.feed({
      clock: this.dut.clk_i,
      drive: { lines: this.dut.dma_req_i },
      window: 64,
    });
    requests.supply(() =>
      requests.push({ lines: this.random.int(0, 15) }, { idle: this.random.int(0, 100) }),
    );
  }

  /** Resets the system, and runs the firmware until it has set up the bus. */
  async boot(program: Program): Promise<void> {
    const { dut, sim } = this;
    const { systemClock, cardClock, settings } = this.setup;
    sim.clock(dut.pci_clk_i, `${PCI_PERIOD}ps`, { delay: `${PCI_PERIOD}ps` });
    sim.clock(dut.clk_i, `${systemClock.period}ps`, { delay: `${PCI_PERIOD + systemClock.phase}ps` });
    sim.clock(dut.card_clk_i, `${cardClock.period}ps`, { delay: `${PCI_PERIOD + cardClock.phase}ps` });
    dut.rst_ni.value = 0;
    await sim.all(...[dut.pci_clk_i, dut.clk_i, dut.card_clk_i].map((clock) => clock.cycles(5)));

    const image = Buffer.alloc(MAP.RAM_BYTES);
    for (const { address, bytes } of program.segments) image.set(bytes, address);
    this.ram.write(
      0,
      Uint32Array.from({ length: this.ram.length }, (_, at) => image.readUInt32BE(4 * at)),
    );
    this.data.add('ram', settings.ramOnPci, new Uint8Array(image));
    this.blocks.core.start(program);
    dut.rst_ni.value = 1;

    const ready = dut.clk_i.rising(this.blocks.slaves.ram.config.bus.adr.is(AGREED.READY));
    const { index } = await sim.first(ready, () => this.runToExit());
    this.expectTrue(index === 0, 'the firmware ended before it had set up the bus');
    this.places.checkPlaces();
    this.fillBuffers();
  }

  baseOf(buffer: BufferName): number {
    return this.buffers.get(buffer)?.base ?? this.setup.settings.ramOnPci + AGREED.RAM_BUFFER;
  }

  /** Raises a peer's interrupt, and waits until the firmware has ended it. */
  async ring(peer: Peer): Promise<void> {
    const { dut } = this;
    let ringing: Signal = dut.card_ringing_o;
    if (peer === 'card') {
      dut.card_ring_i.value = 1;
      await ringing.until(1);
      dut.card_ring_i.value = 0;
    } else {
      ringing = dut.device_ringing_o[DEVICES.indexOf(peer)];
      this.targets[DEVICES.indexOf(peer)].interrupt(1);
      await ringing.until(1);
    }
    await ringing.until(0);
  }

  async runToExit(): Promise<void> {
    const status = await this.blocks.core.finish();
    this.expectTrue(status === 0, `the firmware ended with status ${status}: ${this.output.trim()}`);
  }

  /** Once everything has come to rest, compares every memory with the model's, and gives the firmware's counts. */
  async finalState(program: Program): Promise<Record<Tally, number>> {
    await this.blocks.card.drain();
    await this.blocks.host.drain();
    for (const [name, { memory, start }] of this.buffers)
      this.data.compare(name, await memory.dump(start, bufferBytes(name)));
    const words = await this.ram.read(0, this.ram.length);
    const bytes = Buffer.alloc(MAP.RAM_BYTES);
    words.forEach((word, at) => bytes.writeUInt32BE(word, 4 * at));
    this.data.compare('ram', bytes);
    const first = program.symbols.get('tally')! / 4;
    return Object.fromEntries(TALLIES.map((name, at) => [name, words[first + at]])) as Record<Tally, number>;
  }

  /** A device keeps its data by bus address, so this must wait for its BARs. */
  private fillBuffers(): void {
    this.buffers.set('card', {
      base: this.places.baseOf('card', 'memory'),
      memory: this.cardMemory,
      start: 0,
    });
    DEVICES.forEach((name, n) => {
      const [base, ioBase] = [this.places.baseOf(name, 'memory'), this.places.baseOf(name, 'io')];
      const { memory, io } = this.targets[n];
      memory.forbid(base + BAD_WORDS.offset, BAD_WORDS.bytes);
      this.buffers.set(name, { base, memory, start: base });
      this.buffers.set(n === 0 ? 'io0' : 'io1', { base: ioBase, memory: io, start: ioBase });
    });
    for (const [name, { base, memory, start }] of this.buffers) {
      const bytes = randomBytes(this.random, bufferBytes(name));
      memory.load(start, bytes);
      this.data.add(name, base, bytes);
    }
  }
}
