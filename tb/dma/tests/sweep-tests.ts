// Each test tries every case of one thing, such as each edge of a transfer for a STOP. The scoreboard judges the outcome.
import type { Test } from 'tsuvm';
import type { WishboneAccess } from 'tsuvm/wishbone';
import {
  INCREMENTING,
  program,
  READ_ALL,
  readRegister,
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
import { type DmaEnv, type DmaTest, INTERFACES, type Ports, startDma } from '../env';

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** With memories that do not wait, a short transfer is over within this many edges. */
const EDGES = 20;
const ENABLE_INTERRUPTS = writeRegister(Offset.mask, ALL_INTERRUPTS);
const ROUTES_AND_MODES = range(4).flatMap((route) => [route, route | Control.handshake]);

function shortTransfer(
  channel: number,
  control: number,
  source = 0x100,
  destination = 0x200,
): WishboneAccess[] {
  return program({ channel, control: control | INCREMENTING, total: 3, chunk: 2, source, destination });
}

async function startRequesting(test: Test<Ports>): Promise<DmaEnv> {
  const env = await startDma(test);
  test.dut.dma_req_i.value = 0b1111;
  await env.send([ENABLE_INTERRUPTS]);
  return env;
}

type Actions = (channel: number, control: number, delay: number) => WishboneAccess[][];

/** Runs a short transfer for each control word, delay and action, and looks at what became of it. */
function race(env: DmaEnv, controls: readonly number[], delays: number, actions: Actions): Promise<void> {
  const trials = controls.flatMap((control) =>
    range(delays).flatMap((delay) => {
      const channel = env.random.int(0, env.channels - 1);
      return actions(channel, control, delay).flatMap((action) => [
        ...shortTransfer(channel, control),
        ...action,
        readRegister(channelBase(channel), 0),
        readRegister(Offset.sourcesA, 8),
        writeControl(channel, Control.stop),
        readRegister(channelBase(channel), 4),
      ]);
    }),
  );
  return env.send(trials);
}

function controlWrites(channel: number, control: number, delay: number): WishboneAccess[] {
  const flips = [0, Control.autoRestart, Control.stop, Control.stop | Control.autoRestart];
  return flips.map((flip) => writeControl(channel, control ^ flip, delay));
}

/** STOP, a change of ARS or a new size at each edge of a transfer; then STOP against slow ACK, ERR and RTY. */
export const writeRaces: DmaTest = async (test) => {
  const env = await startRequesting(test);
  const controls = ROUTES_AND_MODES.flatMap((control) => [control, control | Control.autoRestart]);
  await race(env, controls, EDGES, (channel, control, delay) => {
    const noWords = (idle: number): WishboneAccess =>
      writeRegister(channelBase(channel) + ChannelOffset.size, 0, idle);
    return [
      ...controlWrites(channel, control, delay).map((write) => [write]),
      [noWords(delay)],
      [noWords(0), writeControl(channel, control | Control.stop, delay)],
    ];
  });
  for (const answers of [{}, { errorRate: 1 }, { retryRate: 1 }]) {
    env.setPolicy({ ...answers, waits: 4 });
    await race(env, ROUTES_AND_MODES, 8, (channel, control, delay) =>
      controlWrites(channel, control, 0).map((next) => [writeControl(channel, Control.stop, delay), next]),
    );
  }
};

/** The clearing read or a write to the mask at each edge around every source's event, new or already pending. */
export const interruptRaces: DmaTest = async (test) => {
  const env = await startRequesting(test);
  const sweep = async (cause: () => Promise<void>): Promise<void> => {
    for (const pending of [false, true]) {
      for (const delay of range(EDGES)) {
        const reads = [Offset.sourcesA, Offset.sourcesB].map((offset) => readRegister(offset, delay));
        for (const action of [...reads, writeRegister(Offset.mask, 0, delay)]) {
          if (pending) {
            await cause();
            await test.dut.clk_i.cycles(EDGES);
          }
          await cause();
          await env.send([action, readRegister(Offset.sourcesA, EDGES), readRegister(Offset.sourcesB)]);
          await env.send([ENABLE_INTERRUPTS]);
        }
      }
    }
  };
  for (const policy of [{}, { errorRate: 1, waits: 2 }]) {
    env.setPolicy(policy);
    for (const channel of range(env.channels)) await sweep(() => env.send(shortTransfer(channel, 0)));
  }
  await env.send([writeRegister(Offset.configuration, buffering(0) | buffering(1))]);
  for (const port of INTERFACES) await sweep(() => env.hosts[port].write(0x300, 0));
};

/** A reset of one clock at each edge of a transfer, which may be being stopped, with a write in the buffer. */
export const resetRaces: DmaTest = async (test) => {
  const env = await startRequesting(test);
  for (const delay of range(EDGES)) {
    for (const stops of [false, true]) {
      const channel = delay % env.channels;
      const transfer = shortTransfer(channel, Control.handshake | test.random.int(0, 3));
      await env.send([ENABLE_INTERRUPTS, writeRegister(Offset.configuration, buffering(1)), ...transfer]);
      await env.hosts[1].write(0x300, delay);
      if (stops) await env.send([writeControl(channel, Control.stop, delay)]);
      else await test.dut.clk_i.cycles(delay + 1);
      await env.reset();
      await env.send(READ_ALL);
    }
  }
};

/** All 256 settings of the priorities, among channels that restart for ever and ask at random. */
export const allPriorities: DmaTest = async (test) => {
  const env = await startDma(test);
  const control = Control.handshake | Control.autoRestart;
  env.requestAtRandom(0.7);
  await env.send(range(env.channels).flatMap((channel) => shortTransfer(channel, control | channel)));
  await env.send(range(256).map((levels) => writeRegister(Offset.configuration, levels, 150)));
};

/** A carry into each bit of both addresses, and out of the highest. */
export const carries: DmaTest = async (test) => {
  const env = await startRequesting(test);
  for (const channel of range(env.channels)) {
    for (let bit = 3; bit <= 32; bit++) {
      const transfer = shortTransfer(channel, Control.toInterface1, 2 ** bit - 4, 2 ** bit - 8);
      await env.send([...transfer, readRegister(channelBase(channel), EDGES)]);
    }
  }
};
