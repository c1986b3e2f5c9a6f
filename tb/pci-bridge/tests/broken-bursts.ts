// Wishbone cycles that end otherwise than they announced. No agent makes these, so the test moves the pins itself.
import type { Test } from 'tsuvm';
import { wishboneBus, WishboneMaster } from 'tsuvm/wishbone';
import { BRIDGE_SLOT, DEFAULT_PARAMETERS, fifoCapacity } from '../../../sequences/pci-bridge/parameters';
import { ImageControl, imageOffsets, Offset } from '../../../sequences/pci-bridge/register-offsets';
import type { Ports } from '../env';
import { CTI_END, CTI_INCREMENTING } from '../model/context';
import { BAR0, OUTBOUND, startBareGuest } from './bare-guest';

const { WB_CONFIG_BASE, WBW_ADDR_LENGTH } = DEFAULT_PARAMETERS;
const IO = 0x5000_0000;
const LINE_WORDS = 8;
/** In which a full FIFO drains. */
const DRAIN_CLOCKS = 120;

type Answer = 'ack' | 'rty' | 'err';

class HandMaster {
  constructor(private readonly dut: Ports) {}

  /** Offers a beat for one clock. A write's data is its address. */
  async offer(address: number, write: boolean, cti: number): Promise<Answer | undefined> {
    const { dut } = this;
    dut.wbs_cyc_i.value = dut.wbs_stb_i.value = 1;
    dut.wbs_adr_i.value = dut.wbs_dat_i.value = address;
    dut.wbs_we_i.value = write;
    dut.wbs_sel_i.value = 0xf;
    dut.wbs_cti_i.value = cti;
    await dut.wb_clk_i.rising();
    dut.wbs_stb_i.value = 0;
    return (['ack', 'rty', 'err'] as const).find((answer) => dut[`wbs_${answer}_o`].value);
  }

  async beat(address: number, write: boolean, cti = CTI_INCREMENTING): Promise<Answer> {
    for (;;) {
      const answer = await this.offer(address, write, cti);
      if (answer) return answer;
    }
  }

  /** Repeats a beat until it is taken, and gives the data lines. */
  async insist(address: number, write: boolean, cti = CTI_INCREMENTING): Promise<number> {
    while ((await this.beat(address, write, cti)) === 'rty') await this.leave();
    return this.dut.wbs_dat_o.value;
  }

  async leave(clocks = 1): Promise<void> {
    this.dut.wbs_cyc_i.value = 0;
    await this.dut.wb_clk_i.cycles(clocks);
  }
}

async function start(test: Test<Ports>) {
  const { dut } = test;
  test.create(WishboneMaster, 'wishbone', {
    bus: wishboneBus(dut, 'wbs', { clock: dut.wb_clk_i, reset: dut.wb_rst_o }),
    active: false,
    waive: ['request-held', 'burst-ends', 'burst-direction', 'burst-address'],
  });
  const { bus, host, ram } = await startBareGuest(test);
  await host.writeConfig(BRIDGE_SLOT, Offset.timers, 0xff00 + LINE_WORDS);
  await host.write(BAR0 + imageOffsets('outbound', 1).control, [
    ImageControl.prefetch,
    OUTBOUND,
    0xffff_f000,
  ]);
  await host.write(BAR0 + imageOffsets('outbound', 2).control, [0, IO + 1, 0xffff_f000]);
  await dut.wb_clk_i.cycles(DRAIN_CLOCKS);
  const seen: string[] = [];
  bus.observed.connect(({ command, address, phases }) =>
    seen.push(`${command} ${phases.length} at ${(address - OUTBOUND) / 4}`),
  );
  const master = new HandMaster(dut);
  const expectOnPci = async (what: string, ...expected: string[]): Promise<void> => {
    await master.leave(DRAIN_CLOCKS);
    test.expectEqual(seen.splice(0), expected, `the transactions of ${what}`);
  };
  return { master, ram, expectOnPci };
}

type Rig = Awaited<ReturnType<typeof start>>;

const word = (index: number): number => OUTBOUND + 4 * index;

async function breakWrites({ master, expectOnPci }: Rig): Promise<void> {
  const write = async (...indexes: number[]): Promise<void> => {
    for (const index of indexes) await master.insist(word(index), true);
  };
  await write(0, 1);
  await expectOnPci('a write burst that is abandoned', 'memory-write 2 at 0');
  await write(0, 1);
  await master.leave();
  await write(2);
  await expectOnPci('a write burst in which CYC falls', 'memory-write 2 at 0', 'memory-write 1 at 2');
  await write(0, 1, 3, 4);
  await expectOnPci('a write burst that skips a word', 'memory-write 2 at 0', 'memory-write 2 at 3');
  await write(0, 1);
  await master.insist(word(2), false, CTI_END);
  await expectOnPci('a write burst that turns to reading', 'memory-write 2 at 0', 'memory-read 1 at 2');
}

async function breakReads(test: Test<Ports>, { master, ram, expectOnPci }: Rig): Promise<void> {
  const fetchAt = (index: number): string => `memory-read ${LINE_WORDS} at ${index}`;
  for (const next of [1, 2]) {
    await master.insist(word(0), false);
    if (next === 1) await master.leave();
    const fresh = test.random.word();
    ram.memory.write(word(next), [fresh]);
    test.expectEqual(await master.insist(word(next), false), fresh, 'the word after a broken read burst');
    await expectOnPci('a broken read burst', fetchAt(0), fetchAt(next));
  }
  await master.insist(word(0), false);
  await master.insist(word(1), true);
  await expectOnPci('a read burst that turns to writing', fetchAt(0), 'memory-write 1 at 1');
}

/** The RTY that a full FIFO owes is for the next beat of that cycle, however late, and for no other cycle. */
async function pauseWhenFull(test: Test<Ports>, { master, expectOnPci }: Rig): Promise<void> {
  const words = fifoCapacity(WBW_ADDR_LENGTH) - 1;
  for (const stays of [true, false]) {
    for (let index = 0; index < words; index++) await master.insist(word(index), true);
    await (stays ? test.dut.wb_clk_i.cycles(DRAIN_CLOCKS) : master.leave(DRAIN_CLOCKS));
    test.expectEqual(
      await master.beat(word(words), true),
      stays ? 'rty' : 'ack',
      'the beat after a full FIFO',
    );
    const more = stays ? [] : [`memory-write 1 at ${words}`];
    await expectOnPci('a burst that fills the FIFO', `memory-write ${words} at 0`, ...more);
  }
}

/** A strobe that is withdrawn gets no answer, and leaves none for the next. */
async function withdraw(test: Test<Ports>, { master, expectOnPci }: Rig): Promise<void> {
  const readBar = async (): Promise<void> =>
    test.expectEqual(await master.insist(WB_CONFIG_BASE + Offset.bar0, false, CTI_END), BAR0, 'BAR0');
  for (const [address, write] of [
    [word(0), true],
    [IO, true],
    [WB_CONFIG_BASE, false],
  ] as const) {
    for (let pause = 1; pause < 12; pause++) {
      await master.offer(address, write, CTI_INCREMENTING);
      await master.leave(pause);
      await readBar();
      await master.leave();
    }
  }
  await master.insist(word(5), true);
  await expectOnPci('strobes that were withdrawn', 'memory-write 1 at 5');
}

export async function brokenBursts(test: Test<Ports>): Promise<void> {
  const rig = await start(test);
  for (const useCab of [false, true]) {
    test.dut.wbs_use_cab_i.value = useCab;
    await breakWrites(rig);
    await breakReads(test, rig);
    await pauseWhenFull(test, rig);
    await withdraw(test, rig);
  }
}
