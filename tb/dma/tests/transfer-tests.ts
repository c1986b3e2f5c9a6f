// These tests state their results themselves, mostly as the contents of the memories, so they check the model too.
import {
  INCREMENTING,
  program,
  type Transfer,
  writeControl,
  writeRegister,
} from '../../../sequences/dma/accesses';
import {
  buffering,
  channelBase,
  Control,
  MAX_CHUNK,
  MAX_TOTAL,
  Offset,
} from '../../../sequences/dma/register-map';
import { type DmaEnv, type DmaTest, INTERFACES, startDma } from '../env';

const REGION = 0x1_0000;
const STATUS = Control.busy | Control.done | Control.error;
const ROUTES = [0, 1, 2, 3];

/** Hands out transfers between regions that nothing has written yet. */
class Copier {
  private regions = 0;

  constructor(private readonly env: DmaEnv) {}

  transfer(channel: number, control: number, total: number, chunk = 0): Transfer {
    const [source, destination] = [++this.regions * REGION, ++this.regions * REGION];
    return { channel, control, total, chunk, source, destination };
  }

  /** The destination holds the first `moved` words, and the word after them is untouched. */
  async expectMoved({ control, source, destination }: Transfer, moved: number): Promise<void> {
    const { memories } = this.env;
    const from = memories[control & Control.fromInterface1 ? 1 : 0];
    const to = memories[control & Control.toInterface1 ? 1 : 0];
    const expected = Array.from({ length: moved + 1 }, (_, index) => to.initialWord(destination + 4 * index));
    for (let index = 0; index < moved; index++) {
      const word = from.initialWord(source + (control & Control.incrementSource ? 4 * index : 0));
      expected[control & Control.incrementDestination ? index : 0] = word;
    }
    this.env.expectEqual([...(await to.read(destination, moved + 1))], expected, 'the destination');
  }

  async expectEnd(transfer: Transfer, status: number, moved = transfer.total): Promise<void> {
    await this.env.untilIdle();
    const control = await this.env.readRegister(channelBase(transfer.channel));
    this.env.expectEqual(control & STATUS, status, 'the status');
    await this.expectMoved(transfer, moved);
  }

  async run(transfer: Transfer, status: number = Control.done, moved?: number): Promise<void> {
    await this.env.send(program(transfer));
    await this.expectEnd(transfer, status, moved);
  }
}

/** Every route and way of incrementing, on every channel. */
export const copies: DmaTest = async (test) => {
  const env = await startDma(test);
  const copier = new Copier(env);
  env.setPolicy({ waits: [0, 2], retryRate: 0.1 });
  for (let channel = 0; channel < env.channels; channel++) {
    for (let control = 0; control < 16; control++)
      await copier.run(copier.transfer(channel, control, test.random.int(2, 9), test.random.int(0, 4)));
  }
};

/** The largest sizes, and a chunk with each single bit of its field. */
export const largest: DmaTest = async (test) => {
  const env = await startDma(test);
  const copier = new Copier(env);
  const control = INCREMENTING | Control.handshake;
  test.dut.dma_req_i.value = 0b1111;
  for (let channel = 0; channel < env.channels; channel++)
    await copier.run(copier.transfer(channel, control | channel, MAX_TOTAL, channel % 2 ? 0 : MAX_CHUNK));
  for (let chunk = 1; chunk < MAX_CHUNK; chunk *= 2)
    await copier.run(copier.transfer(0, control, chunk + 2, chunk));
};

/** An error at either end leaves the words before it copied and the rest alone, whatever ARS is. */
export const busErrors: DmaTest = async (test) => {
  const env = await startDma(test);
  const copier = new Copier(env);
  for (const route of ROUTES) {
    for (const end of ['source', 'destination'] as const) {
      const transfer = copier.transfer(
        route % env.channels,
        route | INCREMENTING | Control.autoRestart,
        6,
        4,
      );
      const good = test.random.int(0, transfer.total - 1);
      for (const memory of env.memories) memory.forbid(transfer[end] + 4 * good, 4);
      await copier.run(transfer, Control.error, good);
    }
  }
};

/** A device that lowers its request on the acknowledge gets one chunk for each. */
export const handshake: DmaTest = async (test) => {
  const env = await startDma(test);
  const copier = new Copier(env);
  const { clk_i, dma_req_i, dma_ack_o } = test.dut;
  for (let channel = 0; channel < env.channels; channel++) {
    const transfer = copier.transfer(channel, channel | INCREMENTING | Control.handshake, 8, 3);
    await env.send(program(transfer));
    for (const moved of [0, 3, 6]) {
      await clk_i.cycles(40);
      await copier.expectMoved(transfer, moved);
      dma_req_i.value = 1 << channel;
      await clk_i.rising(dma_ack_o);
      test.expectEqual(dma_ack_o.value, 1 << channel, 'dma_ack_o');
      dma_req_i.value = 0;
    }
    await copier.expectEnd(transfer, Control.done);
  }
};

/** A channel repeats its transfer until ARS is cleared, and then finishes the pass that it is in. */
export const autoRestart: DmaTest = async (test) => {
  const env = await startDma(test);
  const copier = new Copier(env);
  const { clk_i, dma_req_i, dma_ack_o } = test.dut;
  const channel = env.channels - 1;
  const control = INCREMENTING | Control.handshake | Control.autoRestart;
  const passes = [5, 3, 7].map((total) => copier.transfer(channel, control, total));
  await env.send(program(passes[0]));
  for (const [index, pass] of passes.entries()) {
    const next = passes.at(index + 1);
    test.expectEqual((await env.readRegister(channelBase(channel))) & STATUS, Control.busy, 'the status');
    await env.send(next ? program(next) : [writeControl(channel, 0)]);
    dma_req_i.value = 1 << channel;
    await clk_i.rising(dma_ack_o);
    dma_req_i.value = 0;
    await (next ? copier.expectMoved(pass, pass.total) : copier.expectEnd(pass, Control.done));
  }
};

/** The order in which four channels that ask at once get their two chunks each. */
export const priorities: DmaTest = async (test) => {
  const env = await startDma(test);
  const copier = new Copier(env);
  const { clk_i, dma_req_i, dma_ack_o } = test.dut;
  const cases = [
    { levels: [0, 0, 0, 0], order: [0, 1, 2, 3, 0, 1, 2, 3] },
    { levels: [0, 1, 2, 3], order: [3, 3, 2, 2, 1, 1, 0, 0] },
    // Each level goes on from its winner of the case before.
    { levels: [2, 1, 1, 2], order: [3, 0, 3, 0, 2, 1, 2, 1] },
  ];
  for (const { levels, order } of cases) {
    const configuration = levels.reduce((word, level, channel) => word | (level << (2 * channel)), 0);
    const transfers = levels.map((_, channel) =>
      copier.transfer(channel, INCREMENTING | Control.handshake, 4, 2),
    );
    await env.send([writeRegister(Offset.configuration, configuration), ...transfers.flatMap(program)]);
    dma_req_i.value = 0b1111;
    for (const channel of order) {
      await clk_i.rising(dma_ack_o);
      test.expectEqual(dma_ack_o.value, 1 << channel, 'dma_ack_o');
    }
    dma_req_i.value = 0;
    for (const transfer of transfers) await copier.expectEnd(transfer, Control.done);
  }
};

/** Writes reach a far memory that retries each access once, and a read that follows them at once returns the last. */
export const passThrough: DmaTest = async (test) => {
  const env = await startDma(test);
  for (const responder of env.responders) {
    let plans = 0;
    responder.setPolicy((random) => ({ waits: random.int(4, 9), answer: plans++ % 2 ? 'ack' : 'rty' }));
  }
  for (const configuration of [0, buffering(0), buffering(1)]) {
    await env.send([writeRegister(Offset.configuration, configuration)]);
    for (const port of INTERFACES) {
      const words = Array.from({ length: 5 }, () => test.random.word());
      for (const [index, word] of words.entries()) await env.hosts[port].write(REGION + 4 * index, word);
      test.expectEqual(await env.hosts[port].read(REGION + 16), words[4], 'the last word');
      test.expectEqual([...(await env.memories[1 - port].read(REGION, 5))], words, 'the far memory');
    }
  }
};
