// Each test moves one action over every edge of a short transfer. The scoreboard judges the outcome.
import {
  INCREMENTING,
  program,
  READ_ALL,
  readRegister,
  type Transfer,
  writeControl,
  writeRegister,
} from '../../../sequences/dma/accesses';
import {
  ALL_INTERRUPTS,
  buffering,
  channelBase,
  ChannelOffset,
  Control,
  Offset,
} from '../../../sequences/dma/register-map';
import { type DmaEnv, type DmaTest, INTERFACES, startDma } from '../env';

/** With memories that do not wait, the transfer is over within this many edges. */
const EDGES = 20;
const ENABLE_INTERRUPTS = writeRegister(Offset.mask, ALL_INTERRUPTS);

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function shortTransfer(channel: number, control: number): Transfer {
  return { channel, control: control | INCREMENTING, total: 3, chunk: 2, source: 0x100, destination: 0x200 };
}

async function startRequesting(...[test]: Parameters<DmaTest>): Promise<DmaEnv> {
  const env = await startDma(test);
  test.dut.dma_req_i.value = 0b1111;
  return env;
}

/** STOP, a change of ARS or a new size, for every route, mode and ARS. */
export const writeRaces: DmaTest = async (test) => {
  const env = await startRequesting(test);
  await env.send([ENABLE_INTERRUPTS]);
  const settings = range(16).map((bits) => (bits & 3) | ((bits & 0b1100) << 2));
  const races = settings.flatMap((control) =>
    range(EDGES).flatMap((delay) => {
      const channel = test.random.int(0, env.channels - 1);
      const base = channelBase(channel);
      const flipped = control ^ Control.autoRestart;
      const actions = [
        ...[control, flipped].flatMap((bits) =>
          [0, Control.stop].map((stop) => [writeControl(channel, bits | stop, delay)]),
        ),
        [writeRegister(base + ChannelOffset.size, 0, delay)],
        // The restart finds no words to move just as the STOP comes.
        [
          writeRegister(base + ChannelOffset.size, 0, 0),
          writeControl(channel, control | Control.stop, delay),
        ],
      ];
      return actions.flatMap((action) => [
        ...program(shortTransfer(channel, control)),
        ...action,
        readRegister(base, 0),
        readRegister(Offset.sourcesA, 8),
        writeControl(channel, Control.stop),
        readRegister(base),
      ]);
    }),
  );
  await env.send(races);
};

/** The read that clears a source register, or a write to the mask, against every source's event. */
export const interruptRaces: DmaTest = async (test) => {
  const env = await startRequesting(test);
  const inspect = [readRegister(Offset.sourcesA, EDGES), readRegister(Offset.sourcesB), ENABLE_INTERRUPTS];
  const actions = range(EDGES).flatMap((delay) => [
    readRegister(Offset.sourcesA, delay),
    readRegister(Offset.sourcesB, delay),
    writeRegister(Offset.mask, 0, delay),
  ]);
  await env.send([ENABLE_INTERRUPTS, writeRegister(Offset.configuration, buffering(0) | buffering(1))]);
  for (const errorRate of [0, 1]) {
    env.setPolicy({ errorRate, waits: errorRate * 2 });
    for (const channel of range(env.channels))
      await env.send(
        actions.flatMap((action) => [...program(shortTransfer(channel, 0)), action, ...inspect]),
      );
  }
  for (const port of INTERFACES) {
    for (const action of actions) {
      await env.hosts[port].write(0x300, 0);
      await env.send([action, ...inspect]);
    }
  }
};

/** A reset of one clock, while a transfer runs or is being stopped and the other interface's buffer is in use. */
export const resetRaces: DmaTest = async (test) => {
  const env = await startRequesting(test);
  for (const delay of range(EDGES)) {
    for (const stops of [false, true]) {
      const channel = delay % env.channels;
      const transfer = shortTransfer(channel, Control.handshake | test.random.int(0, 3));
      await env.send([
        ENABLE_INTERRUPTS,
        writeRegister(Offset.configuration, buffering(1)),
        ...program(transfer),
      ]);
      await env.hosts[1].write(0x300, delay);
      if (stops) await env.send([writeControl(channel, Control.stop, delay)]);
      else await test.dut.clk_i.cycles(delay + 1);
      await env.reset();
      await env.send(READ_ALL);
    }
  }
};
