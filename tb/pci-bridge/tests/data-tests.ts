import { pciPattern } from 'tsuvm/pci';
import { anyConditions } from '../../../sequences/pci-bridge/conditions';
import { type Direction, fifoCapacity } from '../../../sequences/pci-bridge/parameters';
import { Command, Offset } from '../../../sequences/pci-bridge/register-offsets';
import { registerWrite } from '../../../sequences/pci-bridge/register-traffic';
import { PLAIN_INBOUND, PLAIN_OUTBOUND } from '../../../sequences/pci-bridge/setup';
import { scramble } from '../../../sequences/pci-bridge/transfers';
import type { BridgeTest } from '../env';
import { DIRECTIONS, farEnd, opposite, startPlain, through } from './plain';

/** Words and byte enables that put `bytes` at a byte offset. */
function packBytes(offset: number, bytes: Uint8Array): { data: number[]; enables: number[] } {
  const skipped = offset % 4;
  const padded = new Uint8Array(4 * Math.ceil((skipped + bytes.length) / 4));
  padded.set(bytes, skipped);
  const data = [...new Uint32Array(padded.buffer)];
  const enabled = (byte: number): number => +(byte >= skipped && byte < skipped + bytes.length);
  return {
    data,
    enables: data.map((_, word) =>
      [0, 1, 2, 3].reduce((sum, lane) => sum + (enabled(4 * word + lane) << lane), 0),
    ),
  };
}

/** Lengths of 1 to 19 bytes at offsets 0 to 9, written and read back in each direction: 190 pairs each way. */
export const writeReadPairs: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build);
  const sweep = async (direction: Direction): Promise<void> => {
    const { memory, base } = farEnd(env, direction);
    const expected = await memory.dump(base, 32);
    for (let length = 1; length <= 19; length++) {
      for (let offset = 0; offset <= 9; offset++) {
        const bytes = pciPattern('rotate-left', 0xf92e_1d47_a038_b712n, length);
        const burst = { offset: offset - (offset % 4), ...packBytes(offset, bytes) };
        await through(env, direction, { ...burst, write: true });
        const words = await through(env, direction, { ...burst, write: false });
        const read = new Uint8Array(Uint32Array.from(words).buffer, offset % 4, length);
        const what = `${length} bytes at offset ${offset}, ${direction},`;
        test.expectEqual<Uint8Array>(read, bytes, what);
        expected.set(bytes, offset);
        test.expectEqual(await memory.dump(base, 32), expected, `the memory around ${what}`);
      }
    }
  };
  await test.sim.all(...DIRECTIONS.map((direction) => () => sweep(direction)));
  await env.drain();
};

const FLAG = 0x8000;

/**
 * A producer posts data through the bridge and then raises a flag in its own memory. The consumer polls the flag
 * through the bridge, and must then find all the data in its own memory: only the rule that a completion does not
 * pass a posted write makes that so. Both directions do this at once.
 */
export const producerConsumer: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build);
  const exchange = async (direction: Direction): Promise<void> => {
    const [consumer, producer] = [farEnd(env, direction), farEnd(env, opposite(direction))];
    const random = test.random.stream(direction);
    for (let round = 1; round <= 10; round++) {
      const data = scramble(random.word(), random.int(1, 70));
      await test.sim.all(
        async () => {
          await through(env, direction, { offset: 0, write: true, data });
          producer.memory.write(producer.base + FLAG, [round]);
        },
        async () => {
          while (
            (await through(env, opposite(direction), { offset: FLAG, write: false, data: [0] }))[0] !== round
          );
          const found = await consumer.memory.read(consumer.base, data.length);
          test.expectEqual(
            [...found],
            data,
            `the ${direction} data of round ${round}, once its flag was seen,`,
          );
        },
      );
    }
  };
  for (const conditions of test.random.items(anyConditions, 3)) {
    env.impose(conditions);
    await test.sim.all(...DIRECTIONS.map((direction) => () => exchange(direction)));
  }
  await env.drain();
};

/** Each FIFO holds exactly what its parameter says. The scoreboard checks what comes out. */
export const fifoLimits: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build);
  const { WBW_ADDR_LENGTH, PCIW_ADDR_LENGTH } = env.parameters;
  const data = scramble(test.random.word(), 2 ** Math.max(WBW_ADDR_LENGTH, PCIW_ADDR_LENGTH) + 8);
  let accepted = 0;
  env.wishbone.monitor.observed.connect(({ termination }) => (accepted += +(termination === 'ack')));

  // Nothing is forwarded until a burst is whole, so one that meets an empty FIFO fills it: the address takes an entry.
  const burst = { burst: 'incrementing', address: PLAIN_OUTBOUND, write: true, data, noRetry: true } as const;
  await env.wishbone.start((seq) => seq.send(burst));
  test.expectEqual(accepted, fifoCapacity(WBW_ADDR_LENGTH) - 1, 'the words that the outbound FIFO took');
  await env.drain();
  const result = await env.hosts[0].request({
    command: 'memory-write',
    address: PLAIN_INBOUND,
    data,
    resume: false,
  });
  test.expectEqual(
    result.data.length,
    fifoCapacity(PCIW_ADDR_LENGTH) - 1,
    'the words that the inbound FIFO took',
  );
  await env.drain();

  // With the bus master bit clear, single writes pile up to the last pair of entries, and a read waits behind them.
  const enabled = env.registers.COMMAND.mirror & 0xffff;
  await env.asOwner([registerWrite(Offset.command, enabled & ~Command.master)]);
  accepted = 0;
  await env.wishbone.start(async (seq) => {
    for (const [index, word] of data.entries()) {
      await seq.send({
        address: PLAIN_OUTBOUND + 4 * index,
        write: true,
        data: word,
        noRetry: true,
        idle: 40,
      });
    }
    await seq.send({ address: PLAIN_OUTBOUND, write: false, noRetry: true });
  });
  const pairs = Math.floor(fifoCapacity(WBW_ADDR_LENGTH) / 2);
  // The first write's address may already have moved on to the PCI master.
  test.expectTrue(
    accepted === pairs || accepted === pairs + 1,
    `the outbound FIFO took ${accepted} single writes, not ${pairs}`,
  );
  const stored = data.slice(0, accepted);
  await env.asOwner([registerWrite(Offset.command, enabled)]);
  test.expectEqual(
    await through(env, 'outbound', { offset: 0, write: false, data: stored }),
    stored,
    'the single writes',
  );

  // Reads that outrun a whole read FIFO.
  for (const direction of DIRECTIONS) {
    const { memory, base } = farEnd(env, direction);
    const words = await through(env, direction, { offset: 0x2000, write: false, data });
    test.expectEqual(words, [...(await memory.read(base + 0x2000, data.length))], `a long ${direction} read`);
  }
  await env.drain();
};

/** Prefetched words that nobody took must be gone: the next read sees what the memory holds by then. */
export const freshData: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build);
  for (const direction of DIRECTIONS) {
    const { memory, base } = farEnd(env, direction);
    for (let taken = 2; taken <= 9; taken++) {
      for (const offset of [0, 4 * taken]) {
        await through(env, direction, { offset: 0, write: false, data: scramble(0, taken) });
        const data = scramble(test.random.word(), 2);
        memory.write(base + offset, data);
        const words = await through(env, direction, { offset, write: false, data });
        test.expectEqual(
          words,
          data,
          `the ${direction} words at offset ${offset}, after a read of ${taken},`,
        );
      }
    }
  }
  await env.drain();
};
