// The bridge as a device of the compliance suite. Only a HOST makes configuration and interrupt-acknowledge
// cycles, and only a GUEST is configured from PCI, so it takes both builds to go through the checklist.
import type { Dut, Memory, Test } from 'tsuvm';
import { definePciDevice, pciSpace } from 'tsuvm/pci';
import type {
  PciCommand,
  PciDeviceControls,
  PciDeviceSetUp,
  PciInitiator,
  PciRequest,
  PciTargetResponse,
  PciTransfer,
} from 'tsuvm/pci';
import { wishboneBus, type WishboneItem, WishboneMaster, WishboneResponder } from 'tsuvm/wishbone';
import { design, variants } from './builds';

type Ports = Dut<'pci_bridge_harness'>;

const REGISTERS = 0xf000_0000;
const P_IMG_CTRL1 = 0x110;
const W_IMG_CTRL1 = 0x184;
const CNF_ADDR = 0x1e0;
const CNF_DATA = 0x1e4;
const INT_ACK = 0x1e8;
const ICR = 0x1ec;
const PREFETCH = 2;
const TRANSLATE = 4;
/** Long enough to keep a read pending while the host makes another access, and short of the no-response timer. */
const SLOW_WAITS = 50;
const IMAGE_MASK = 0xf000_0000;

/** A Wishbone image's settings choose the command, so there is one for each. Image n is at n << 28. */
const IMAGES: readonly { commands: PciCommand[]; control: number; pciBase: number }[] = [
  { commands: ['memory-read', 'memory-write'], control: 0b10, pciBase: 0x4000_0000 },
  { commands: ['memory-read-line'], control: 0b01, pciBase: 0x4000_0000 },
  { commands: ['memory-read-multiple'], control: 0b11, pciBase: 0x4000_0000 },
  { commands: ['io-read', 'io-write'], control: 0, pciBase: 0 },
];
const IMAGE_COMMANDS = IMAGES.flatMap(({ commands }) => commands);

class BridgeControls implements PciDeviceControls {
  readonly header;
  private readonly dut: Ports;
  private readonly master: WishboneMaster;
  private readonly responder: WishboneResponder;
  private readonly memory: Memory;
  private host!: PciInitiator;
  relent?: () => Promise<void> | void;

  constructor(test: Test<Ports>) {
    const dut = (this.dut = test.dut);
    test.sim.clock(dut.pci_clk_i, '30ns');
    test.sim.clock(dut.wb_clk_i, '22ns');
    const clock = dut.wb_clk_i;
    this.master = test.create(WishboneMaster, 'wbs', {
      bus: wishboneBus(dut, 'wbs', { clock, reset: dut.wb_rst_o }),
    });
    this.responder = test.create(WishboneResponder, 'wbm', {
      bus: wishboneBus(dut, 'wbm', { clock, reset: dut.wbm_rst_o }),
    });
    this.memory = test.sim.memory();
    if (test.parameters.HOST === 0) return;
    this.header = {
      read: (offset: number) => this.master.read(REGISTERS + offset),
      write: (offset: number, value: number) => this.master.write(REGISTERS + offset, value),
    };
  }

  async reset(): Promise<void> {
    this.interrupt(false);
    this.dut.reset_i.value = 1;
    await this.dut.pci_clk_i.cycles(4);
    this.dut.reset_i.value = 0;
    await this.dut.pci_clk_i.cycles(5);
  }

  async setUp({ host, bars }: PciDeviceSetUp): Promise<void> {
    const write = this.header?.write ?? ((offset, value) => host.write(bars[0].base + offset, [value]));
    this.host = host;
    await write(P_IMG_CTRL1, PREFETCH);
    await write(ICR, 1);
    for (const [index, { commands, control, pciBase }] of IMAGES.entries()) {
      const base = ((index + 1) << 28) | (pciSpace(commands[0]) === 'io' ? 1 : 0);
      for (const [word, value] of [TRANSLATE | control, base, IMAGE_MASK, pciBase].entries()) {
        await write(W_IMG_CTRL1 + 0x10 * index + 4 * word, value);
      }
    }
  }

  async initiate(transfer: PciTransfer): Promise<readonly number[]> {
    const address = await this.wishboneAddress(transfer);
    const write = transfer.data !== undefined;
    const data = transfer.data ?? new Array<number>(transfer.length ?? 1).fill(0);
    const item: WishboneItem =
      data.length > 1 ? { burst: 'incrementing', address, write, data } : { address, write, data: data[0] };
    return (await this.master.start((seq) => seq.request(item))).data;
  }

  interrupt(asserted: boolean): void {
    this.dut.wb_int_i.value = asserted;
  }

  /** A Wishbone ERR makes the bridge abort a read, and a pending delayed read makes it retry anything else. */
  async provoke(response: PciTargetResponse, { address }: PciRequest): Promise<void> {
    if (response === 'abort') {
      this.memory.forbid(address + 4, 4);
      this.relent = () => this.memory.allow(address + 4, 4);
      return;
    }
    const elsewhere = address + 0x100;
    this.responder.setPolicy({ waits: SLOW_WAITS });
    await this.host.request({ command: 'memory-read', address: elsewhere, retryLimit: 0 });
    this.relent = async () => {
      this.responder.setPolicy({});
      await this.host.read(elsewhere);
    };
  }

  private async wishboneAddress({ command, address }: PciTransfer): Promise<number> {
    if (command === 'interrupt-acknowledge') return REGISTERS + INT_ACK;
    if (pciSpace(command) === 'config') {
      const device = 20 - Math.clz32(address);
      await this.master.write(REGISTERS + CNF_ADDR, (device << 11) | (address & 0x7fc));
      return REGISTERS + CNF_DATA;
    }
    const image = IMAGES.findIndex(({ commands }) => commands.includes(command)) + 1;
    return (image << 28) | (address & ~IMAGE_MASK);
  }
}

const attach = (test: Test<Ports>): PciDeviceControls => new BridgeControls(test);

export default [
  definePciDevice({
    ...design,
    ...variants.host,
    name: 'HOST',
    features: {
      initiator: {
        commands: [...IMAGE_COMMANDS, 'config-read', 'config-write', 'interrupt-acknowledge'],
        bursts: ['memory'],
      },
    },
    clock: (dut) => dut.pci_clk_i,
    attach,
  }),
  definePciDevice({
    ...design,
    ...variants.guest,
    name: 'GUEST',
    features: {
      initiator: { commands: IMAGE_COMMANDS, bursts: ['memory'] },
      target: {
        memoryBar: 1,
        ioBar: 2,
        serr: true,
        interrupt: true,
        fastBackToBack: true,
        responses: { retry: ['memory-write', 'memory-read'], abort: ['memory-read'] },
      },
    },
    clock: (dut) => dut.pci_clk_i,
    attach,
  }),
];
