import { enumeratePci, type PciConfigAccess, type PciRequest } from 'tsuvm/pci';
import { anyConditions } from '../../../sequences/pci-bridge/conditions';
import { BRIDGE_SLOT, imageNumbers, resetMask, resetsToIo } from '../../../sequences/pci-bridge/parameters';
import { Command, imageOffsets, Offset } from '../../../sequences/pci-bridge/register-offsets';
import { INSPECTION, registerWrite } from '../../../sequences/pci-bridge/register-traffic';
import {
  PLAIN_INBOUND,
  PLAIN_OUTBOUND,
  plainSetup,
  type Setup,
  TARGET_BYTES,
} from '../../../sequences/pci-bridge/setup';
import { type BridgeTest, INTERRUPT_VECTOR, startBridge } from '../env';
import { startPlain } from './plain';
import { allowMischief } from './random-tests';

const IO_OFFSET = 0x10_0000;
const NIBBLES = Array.from({ length: 16 }, (_, nibble) => nibble);

/** The plain setup, with image 2 of each direction as I/O in the next megabyte. */
function withIoImages(): Setup {
  const addIo = (images: Setup['inbound']): Setup['inbound'] =>
    images.with(2, { ...images[1], base: images[1].base + IO_OFFSET, io: true });
  const { inbound, outbound } = plainSetup();
  return plainSetup({ inbound: addIo(inbound), outbound: addIo(outbound) });
}

/** Tables 3.2 and 3.5 in full: every byte enable pattern to I/O, and from PCI at every byte address. */
export const ioLanes: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build, { setup: withIoImages() });
  const { random } = test;
  await test.sim.all(
    () =>
      env.wishbone.start(async (seq) => {
        for (const select of NIBBLES) {
          // ADR[1:0] must be ignored.
          const address = PLAIN_OUTBOUND + IO_OFFSET + random.int(0, 63);
          for (const write of [true, false]) await seq.send({ address, write, data: random.word(), select });
        }
        // The last beat of a burst is a single access, so this one may run on from memory into I/O.
        const address = PLAIN_OUTBOUND + IO_OFFSET - 4;
        for (const write of [true, false])
          await seq.send({ burst: 'incrementing', address, write, data: [random.word(), random.word()] });
      }),
    () =>
      env.hosts[0].start(async (seq) => {
        for (const byteEnables of NIBBLES) {
          for (const lane of [0, 1, 2, 3]) {
            const address = PLAIN_INBOUND + IO_OFFSET + lane;
            await seq.send({ command: 'io-write', address, data: [random.word()], byteEnables });
            await seq.send({ command: 'io-read', address, byteEnables });
          }
        }
      }),
  );
  await env.drain();
  await env.asOwner(INSPECTION);
};

/** What the bridge must not claim: disabled spaces, a base that differs in any one bit, and its own transactions. */
export const unclaimed: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build, { setup: withIoImages() });
  allowMischief(env);
  const expectStatus = async (request: PciRequest, claimed: boolean): Promise<void> => {
    const { status } = await env.hosts[0].request(request);
    test.expectEqual(status, claimed ? 'ok' : 'master-abort', `the end of a ${request.command}`);
  };
  for (const spaces of [0, Command.io, Command.memory, Command.io | Command.memory]) {
    await env.asOwner([registerWrite(Offset.command, spaces | Command.master)]);
    await expectStatus({ command: 'memory-read', address: PLAIN_INBOUND }, (spaces & Command.memory) !== 0);
    await expectStatus(
      { command: 'io-read', address: PLAIN_INBOUND + IO_OFFSET },
      (spaces & Command.io) !== 0,
    );
  }

  // Here the scoreboard alone judges, as some of these addresses are another image's or a target's.
  const bits = Array.from({ length: 20 }, (_, index) => 2 ** (12 + index));
  await env.hosts[0].start(async (seq) => {
    for (const base of [PLAIN_INBOUND, env.bar0]) {
      for (const bit of bits) await seq.send({ command: 'memory-read', address: (base ^ bit) >>> 0 });
    }
  });
  await env.wishbone.start(async (seq) => {
    for (const base of [PLAIN_OUTBOUND, env.parameters.WB_CONFIG_BASE]) {
      for (const bit of bits) await seq.send({ address: (base ^ bit) >>> 0, write: false });
    }
  });

  await env.drain();
  await env.asOwner([registerWrite(imageOffsets('outbound', 1).translation, PLAIN_INBOUND)]);
  await env.pause(2);
  const looped = await env.wishbone.start((seq) => seq.request({ address: PLAIN_OUTBOUND, write: false }));
  test.expectEqual(looped.status, 'err', "the end of a read that leads to the bridge's own image");
  await env.drain();
  await env.asOwner(INSPECTION);
};

/** A HOST finds and sizes the devices on its bus, tries every device number, and acknowledges an interrupt. */
export const hostEnumeration: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build);
  const { CNF_ADDR, CNF_DATA, INT_ACK } = env.registers;
  env.impose(test.random.draw(anyConditions));
  const access: PciConfigAccess = {
    async readConfig(device, offset) {
      await CNF_ADDR.write({ device, register: offset / 4 });
      return CNF_DATA.read();
    },
    async writeConfig(device, offset, value) {
      await CNF_ADDR.write({ device, register: offset / 4 });
      await CNF_DATA.write(value);
    },
  };
  const devices = Array.from({ length: 32 }, (_, device) => device);
  const found = await enumeratePci(access, { devices, memoryBase: TARGET_BYTES, ioBase: TARGET_BYTES });
  test.expectEqual(
    found.map(({ device, deviceId, bars }) => ({ device, deviceId, sizes: bars.map(({ size }) => size) })),
    env.targets.map(({ slot }, index) => ({
      device: slot,
      deviceId: 0x100 + index,
      sizes: [TARGET_BYTES, TARGET_BYTES],
    })),
    'the list of devices',
  );
  await access.writeConfig(21, 0, 0);
  test.expectEqual(await access.readConfig(env.targets[0].slot, 0xfc), 0, 'an unwritten scratch register');

  await CNF_ADDR.write({ type: 1, bus: 0xa5, device: 21, function: 5, register: 9 });
  await CNF_DATA.write(0x1234_5678);
  test.expectEqual([...(await env.targets[1].type1.read(0xa5_ad24, 1))], [0x1234_5678], 'a Type 1 register');
  test.expectEqual(await INT_ACK.read(), INTERRUPT_VECTOR, 'the interrupt vector');
  env.targets[1].setInterruptVector(0);
  test.expectEqual(await INT_ACK.read(), 0, 'the interrupt vector');
  await env.asOwner(INSPECTION);
};

/** Software that knows nothing of the bridge finds a GUEST, and sees the images that its parameters give it. */
export const guestEnumeration: BridgeTest = async (test, build) => {
  const env = await startBridge(test, build);
  const { parameters } = env;
  const [bridge] = await enumeratePci(env.hosts[0], { devices: [BRIDGE_SLOT], memoryBase: 0x2000_0000 });
  const images = imageNumbers(parameters, 'inbound').map((index) => ({
    index,
    space: resetsToIo(parameters, index) ? ('io' as const) : ('memory' as const),
    size: 2 ** 32 - resetMask(parameters, index),
  }));
  test.expectEqual(
    bridge.bars.map(({ index, space, size }) => ({ index, space, size })).sort((a, b) => a.index - b.index),
    [{ index: 0, space: 'memory', size: 4096 }, ...images.filter(({ size }) => size < 2 ** 32)],
    'the list of BARs',
  );
  for (const { base, space, size } of bridge.bars.filter(({ index }) => index > 0)) {
    const data = [test.random.word()];
    await env.hosts[0].write(base + size - 4, data, `${space}-write`);
    test.expectEqual(await env.hosts[0].read(base + size - 4, 1, `${space}-read`), data, "a BAR's last word");
  }
  await env.drain();
};
