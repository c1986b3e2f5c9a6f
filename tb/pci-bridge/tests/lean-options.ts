// The build options that the scoreboard does not follow, all in one GUEST, checked against docs/pci-bridge.md.
import type { Test } from 'tsuvm';
import { wishboneBus, type WishboneItem, WishboneMaster } from 'tsuvm/wishbone';
import { BRIDGE_SLOT, DEFAULT_PARAMETERS } from '../../../sequences/pci-bridge/parameters';
import { ImageControl, imageOffsets, Offset } from '../../../sequences/pci-bridge/register-offsets';
import { scramble } from '../../../sequences/pci-bridge/transfers';
import { lean } from '../builds';
import type { Ports } from '../env';
import { BAR0, type BareGuest, OUTBOUND, startBareGuest } from './bare-guest';

const INBOUND = 0x2020_0000;
const STATUS_66MHZ = 2 ** 21;
/** Several times what the FIFOs hold. */
const WORDS = 200;

async function checkHeader(test: Test<Ports>, { host }: BareGuest): Promise<void> {
  const { SUBSYSTEM_ID, SUBSYSTEM_VENDOR_ID, MAX_LAT, MIN_GNT } = lean.parameters;
  const read = (offset: number): Promise<number> => host.readConfig(BRIDGE_SLOT, offset);
  test.expectTrue(((await read(Offset.command)) & STATUS_66MHZ) !== 0, 'Status does not show 66 MHz');
  test.expectEqual(await read(0x2c), SUBSYSTEM_ID * 2 ** 16 + SUBSYSTEM_VENDOR_ID, 'the subsystem');
  test.expectEqual((await read(0x3c)) >>> 16, MAX_LAT * 2 ** 8 + MIN_GNT, 'MAX_LAT and MIN_GNT');
}

/** Of all ones, each image keeps the bits that exist. */
async function checkImageRegisters(test: Test<Ports>, { host }: BareGuest): Promise<void> {
  const { PCI_IMAGES, WB_IMAGES, PCI_DECODE_BITS, WB_DECODE_BITS } = lean.parameters;
  const { prefetch, readLine } = ImageControl;
  for (const [direction, present, bits, control, io] of [
    ['inbound', PCI_IMAGES, PCI_DECODE_BITS, prefetch, 0],
    ['outbound', WB_IMAGES, WB_DECODE_BITS, prefetch | readLine, 1],
  ] as const) {
    const decoded = 2 ** 32 - 2 ** (32 - bits);
    for (let image = 1; image <= 5; image++) {
      const first = BAR0 + imageOffsets(direction, image).control;
      const expected = (present >> image) & 1 ? [control, decoded + io, decoded, 0] : [0, 0, 0, 0];
      await host.write(first, new Array<number>(4).fill(0xffff_ffff));
      test.expectEqual(await host.read(first, 4), expected, `the registers of ${direction} image ${image}`);
    }
  }
}

/** Opens image 1 each way, asking in vain for translation. */
async function openImages({ host }: BareGuest): Promise<void> {
  await host.writeConfig(BRIDGE_SLOT, Offset.timers, 0xff08);
  await host.write(BAR0 + imageOffsets('inbound', 1).control, [7, INBOUND, 0xfff0_0000, 0x1230_0000]);
  await host.write(BAR0 + imageOffsets('outbound', 1).control, [7, OUTBOUND, 0xff00_0000, 0x1200_0000]);
}

export async function leanOptions(test: Test<Ports>): Promise<void> {
  const { dut } = test;
  const wishbone = test.create(WishboneMaster, 'wishbone', {
    bus: wishboneBus(dut, 'wbs', { clock: dut.wb_clk_i, reset: dut.wb_rst_o }),
  });
  const agents = await startBareGuest(test);
  const { host, ram, responder, memory } = agents;
  const access = (item: WishboneItem) => wishbone.start((seq) => seq.request(item));
  const data = scramble(test.random.word(), WORDS);

  await checkHeader(test, agents);
  await checkImageRegisters(test, agents);
  await openImages(agents);

  // The harness answers with ERR what the bridge ignores.
  let timeouts = 0;
  test.sim.tap({ clock: dut.wb_clk_i, when: dut.wbs_timeout_o, signals: {} }, () => timeouts++);
  const window = await access({ address: DEFAULT_PARAMETERS.WB_CONFIG_BASE, write: false });
  test.expectEqual([window.status, timeouts], ['err', 1], 'the end of a read of the absent register window');

  const burst = { burst: 'incrementing', address: OUTBOUND, data, noRetry: true } as const;
  test.expectEqual((await access({ ...burst, write: true })).status, 'ack', 'the end of a write without RTY');
  test.expectEqual((await access({ ...burst, write: false })).data, data, 'the words read without RTY');
  test.expectEqual([...(await ram.memory.read(OUTBOUND, WORDS))], data, 'the untranslated PCI memory');

  // Three times as long as the no-response timer would wait.
  responder.setPolicy({ waits: 3 * 8 * lean.parameters.WB_RETRY_LIMIT });
  const few = data.slice(0, 4);
  await host.write(INBOUND, few);
  test.expectEqual(await host.read(INBOUND, few.length), few, 'the words read from a slow slave');
  test.expectEqual([...(await memory.read(INBOUND, few.length))], few, 'the untranslated Wishbone memory');
}
