// The checklist's rules on the configuration header (CO), the Command register (DC) and the BARs (BA).
import { hex } from '../../../uvm/format';
import { ENABLED, PciBit, PciRegister } from '../config-space';
import { pciConfigAddress } from '../initiator';
import type { PciRequest } from '../types';
import { type ComplianceBench, DEVICE_SLOT, RAM } from './bench';
import { scenario } from './item';
import { barOf, byteMask, completed, expectIgnored, having, IO, merge, type Need } from './target-access';
import { sawClaim, targetItem, writeAndRead } from './target-access';

const ROM = having('rom', 'expansion ROM');
const ROM_BASE = 0xe000_0000;
const CAPABILITIES = 0x34;
const RESERVED_WORD = 0x38;
const DECODES = ['fast', 'medium', 'slow'];
const NO_FIXED_ADDRESSES: Need = ({ fixedAddresses }) =>
  fixedAddresses ? 'the target declares fixed addresses' : undefined;

const offsets = (count: number): number[] => Array.from({ length: count }, (_, index) => 4 * index);

async function access(
  bench: ComplianceBench,
  offset: number,
  request: Omit<PciRequest, 'address'>,
): Promise<number> {
  return (await completed(bench, { ...request, address: pciConfigAddress(DEVICE_SLOT, offset) })).data[0];
}

const read = (bench: ComplianceBench, offset: number, byteEnables = 0xf): Promise<number> =>
  access(bench, offset, { command: 'config-read', byteEnables });

const write = (bench: ComplianceBench, offset: number, word: number, byteEnables = 0xf): Promise<number> =>
  access(bench, offset, { command: 'config-write', data: [word >>> 0], byteEnables });

/** An item whose scenario is that the device answered configuration cycles. */
function headerItem(needs: readonly Need[], title: string, check: (bench: ComplianceBench) => Promise<void>) {
  return targetItem(needs, title, async (bench) => {
    await check(bench);
    bench.saw(
      'configuration cycles',
      (seen) => seen.target === DEVICE_SLOT && seen.command.startsWith('config'),
    );
  });
}

const headerType = async (bench: ComplianceBench): Promise<number> =>
  ((await read(bench, PciRegister.timing)) >> 16) & 0xff;

export const ORGANISATION = scenario('CO', 'Configuration space', [
  headerItem([], 'all 256 bytes of configuration space answer', async (bench) => {
    for (const offset of offsets(64)) await read(bench, offset);
  }),
  headerItem([], 'the header has the IDs, Command, Status, header type and class code', async (bench) => {
    const id = await read(bench, PciRegister.id);
    bench.expectTrue(![0, 0xffff].includes(id & 0xffff) && id >>> 16 !== 0xffff, `the IDs are ${hex(id)}`);
    bench.expectTrue(
      ((await read(bench, PciRegister.commandStatus)) & 7) !== 0,
      'no enable in Command could be set',
    );
    bench.expectTrue(
      (await read(bench, PciRegister.classRevision)) !== 0xffff_ffff,
      'the class code is all ones',
    );
    bench.expectTrue((await headerType(bench)) !== 0xff, 'the header type is all ones');
  }),
  {
    ...headerItem(
      [],
      'configuration space answers after reset, once configured, and amid traffic',
      async (bench) => {
        const id = await read(bench, PciRegister.id);
        await bench.configure();
        const address =
          bench.features.target?.memoryBar === undefined ? RAM.memory : barOf(bench, 'memory').base;
        await bench.sim.all(
          async () => {
            for (let count = 0; count < 8; count++) await bench.host2.read(address, 4);
          },
          async () => {
            for (let count = 0; count < 8; count++)
              bench.expectEqual(await read(bench, PciRegister.id), id, 'the IDs');
          },
        );
      },
    ),
    unconfigured: true,
  },
  headerItem([], 'writes to reserved and read-only bits complete and change nothing', async (bench) => {
    const { id, classRevision, timing, subsystem, interrupt } = PciRegister;
    const fixedBytes = [
      [id],
      [classRevision],
      [timing, 0x4],
      [subsystem],
      [CAPABILITIES],
      [RESERVED_WORD],
      [interrupt, 0xe],
    ];
    for (const [offset, byteEnables] of fixedBytes) {
      const before = await read(bench, offset);
      await write(bench, offset, ~before, byteEnables);
      bench.expectEqual(await read(bench, offset), before, `the word at ${hex(offset)}`);
    }
  }),
  headerItem([], 'reserved bits read as zero', async (bench) => {
    for (const [offset, reserved] of [
      [PciRegister.commandStatus, 0x0007_f800],
      [CAPABILITIES, 0xffff_ff00],
      [RESERVED_WORD, 0xffff_ffff],
    ]) {
      await write(bench, offset, (await read(bench, offset)) | reserved);
      bench.expectEqual(
        (await read(bench, offset)) & reserved,
        0,
        `the reserved part of the word at ${hex(offset)}`,
      );
    }
  }),
  headerItem(
    [having('allocatedVendorId', 'vendor ID from the PCI-SIG')],
    'the vendor ID is the allocated one',
    async (bench) => {
      const vendorId = (await read(bench, PciRegister.id)) & 0xffff;
      bench.expectEqual<number | undefined>(
        vendorId,
        bench.features.target?.allocatedVendorId,
        'the vendor ID',
      );
    },
  ),
  headerItem([], 'the header type is a defined one', async (bench) => {
    const layout = (await headerType(bench)) & 0x7f;
    bench.expectTrue(layout <= 2, `the header type is ${layout}`);
  }),
  headerItem([], 'a write reaches just its enabled bytes, in little-endian order', async (bench) => {
    for (const { index, size } of bench.bars) {
      const offset = PciRegister.bar0 + 4 * index;
      const before = await read(bench, offset);
      for (const byteEnables of [1, 2, 4, 8, 3, 12]) {
        await write(bench, offset, ~before, byteEnables);
        bench.expectEqual(
          await read(bench, offset),
          merge(before, before ^ -size, byteEnables),
          `BAR ${index}`,
        );
        await write(bench, offset, before);
      }
    }
    await write(bench, PciRegister.commandStatus, 0, 0xe);
    bench.expectTrue(
      ((await read(bench, PciRegister.commandStatus)) & 7) !== 0,
      "Command's low byte is not byte 0",
    );
  }),
  headerItem([], 'read-only fields have legal values', async (bench) => {
    const pin = ((await read(bench, PciRegister.interrupt)) >> 8) & 0xff;
    bench.expectTrue(
      pin <= 4 && (pin > 0 || !bench.features.target?.interrupt),
      `the interrupt pin is ${pin}`,
    );
    const timing = ((await read(bench, PciRegister.commandStatus)) >> 25) & 3;
    bench.expectTrue(timing < 3, 'the DEVSEL# timing is the reserved value');
    for (const { index, space, base } of bench.bars) {
      const bar = await read(bench, PciRegister.bar0 + 4 * index);
      bench.expectEqual(bar & 2, 0, `the reserved bit of BAR ${index}`);
      if (index !== bench.features.target?.[`${space}Bar`]) continue;
      const { decode = '' } = sawClaim(
        bench,
        await completed(bench, { command: `${space}-read`, address: base }),
        'a read',
      );
      bench.expectTrue(
        DECODES.slice(0, timing + 1).includes(decode),
        `Status says ${DECODES[timing]}, and DEVSEL# was ${decode}`,
      );
    }
  }),
  headerItem([], 'the base class is a defined one', async (bench) => {
    const baseClass = (await read(bench, PciRegister.classRevision)) >>> 24;
    bench.expectTrue(baseClass <= 0x11 || baseClass === 0xff, `the base class is ${hex(baseClass)}`);
  }),
  headerItem([], 'the header reads the same by bytes, by halves and by words', async (bench) => {
    for (const offset of offsets(16)) {
      const word = await read(bench, offset);
      for (const byteEnables of [1, 2, 4, 8, 3, 12]) {
        const wrong = ((await read(bench, offset, byteEnables)) ^ word) & byteMask(byteEnables);
        bench.expectEqual(wrong, 0, `the wrong bits at ${hex(offset)} with byte enables ${byteEnables}`);
      }
    }
  }),
  headerItem([], 'the header type says whether the device has several functions', async (bench) => {
    const declared = bench.features.target?.functions !== undefined;
    bench.expectEqual((await headerType(bench)) >= 0x80, declared, 'the multi-function bit');
  }),
  targetItem(
    [having('functions', 'further functions')],
    'absent functions are not claimed',
    async (bench) => {
      const absent = [0, 1, 2, 3, 4, 5, 6, 7].filter(
        (each) => !bench.features.target?.functions?.includes(each),
      );
      const requests = absent.flatMap((each) =>
        writeAndRead('config', pciConfigAddress(DEVICE_SLOT, 0, each)),
      );
      await expectIgnored(bench, 'cycles to absent functions', requests);
    },
  ),
]);

const toEveryBar = ({ bars }: ComplianceBench): PciRequest[] =>
  bars.flatMap(({ space, base }) => writeAndRead(space, base));

export const CONTROL = scenario('DC', 'Device control', [
  headerItem([], 'with Command at zero the device answers configuration cycles only', async (bench) => {
    await write(bench, PciRegister.commandStatus, 0);
    await expectIgnored(bench, 'accesses to the BARs', toEveryBar(bench));
    bench.expectEqual((await read(bench, PciRegister.commandStatus)) & 7, 0, 'the enables in Command');
  }),
  headerItem([], 'reset disables the device', async (bench) => {
    const { bars } = bench;
    const requests = toEveryBar(bench);
    await bench.reset();
    bench.expectEqual((await read(bench, PciRegister.commandStatus)) & 7, 0, 'the enables in Command');
    for (const { index, base } of bars) await write(bench, PciRegister.bar0 + 4 * index, base);
    await expectIgnored(bench, 'accesses to the BARs', requests);
  }),
]);

async function romSize(bench: ComplianceBench): Promise<number> {
  await write(bench, PciRegister.rom, 0xffff_f800);
  const mask = (await read(bench, PciRegister.rom)) & 0xffff_f800;
  bench.expectTrue(mask !== 0, 'the expansion ROM BAR has no writable address bits');
  return (mask & -mask) >>> 0;
}

/** Reads of the addresses that no BAR of the device holds. */
function readsOutside(
  { bars }: ComplianceBench,
  space: 'memory' | 'io',
  addresses: readonly number[],
): PciRequest[] {
  return addresses
    .map((address) => (address & ~3) >>> 0)
    .filter(
      (address) =>
        !bars.some((bar) => bar.space === space && address >= bar.base && address < bar.base + bar.size),
    )
    .map((address) => ({ command: `${space}-read`, address }));
}

/** Where PC devices decode without a BAR: video, the BIOS, disks, serial ports and configuration. */
const LEGACY = {
  memory: [0, 0xa_0000, 0xc_0000, 0xf_0000, 0xffff_fff0],
  io: [0, 0x60, 0x170, 0x1f0, 0x3c0, 0x3f8, 0xcf8],
};

export const BASE_ADDRESSES = scenario('BA', 'Base addresses', [
  headerItem([ROM], 'an expansion ROM has its BAR', async (bench) => void (await romSize(bench))),
  headerItem([IO], 'each I/O BAR asks for 256 bytes at most', async (bench) => {
    await bench.configure();
    const sizes = [barOf(bench, 'io'), ...bench.bars.filter(({ space }) => space === 'io')].map(
      ({ size }) => size,
    );
    bench.expectTrue(Math.max(...sizes) <= 256, `an I/O BAR asks for ${Math.max(...sizes)} bytes`);
  }),
  targetItem([ROM], "the ROM answers only with both its own enable and Command's", async (bench) => {
    const request: PciRequest = { command: 'memory-read', address: ROM_BASE };
    await write(bench, PciRegister.rom, ROM_BASE);
    await expectIgnored(bench, "reads with the ROM's enable clear", [request]);
    await write(bench, PciRegister.rom, ROM_BASE + 1);
    sawClaim(bench, await completed(bench, request), 'a read with both enables');
    await write(bench, PciRegister.commandStatus, ENABLED & ~PciBit.memory);
    await expectIgnored(bench, "reads with Command's enable clear", [request]);
  }),
  targetItem(
    [NO_FIXED_ADDRESSES],
    'legacy, neighbouring and random addresses outside the BARs are not claimed',
    async (bench) => {
      const neighbours = bench.bars.flatMap(({ base, size }) => [base - 4, base, base + size]);
      const others = [...neighbours, ...Array.from({ length: 64 }, () => bench.stream.word())];
      const requests = (['memory', 'io'] as const).flatMap((space) =>
        readsOutside(bench, space, [...LEGACY[space], ...others]),
      );
      await expectIgnored(bench, 'reads outside the BARs', requests);
    },
  ),
  targetItem([IO], 'every upper bit of an I/O address is decoded', async (bench) => {
    const { base } = barOf(bench, 'io');
    const aliases = Array.from({ length: 32 }, (_, bit) => base ^ (1 << bit));
    await expectIgnored(bench, 'I/O reads one bit away from the BAR', readsOutside(bench, 'io', aliases));
  }),
  headerItem([ROM], 'the expansion ROM asks for 16 MiB at most', async (bench) => {
    const size = await romSize(bench);
    bench.expectTrue(size <= 1 << 24, `the ROM asks for ${size} bytes`);
  }),
]);
