// What the lock-step cannot see, as it compares results and not clocks or idle pins.
import { propertyChecker } from 'tsuvm';
import { INFO } from 'tsuvm/or1k';
import { SOURCES } from '../../coverage/or1200/memory';
import { fillingProgram, inspectingProgram } from '../../sequences/or1200/reset-programs';
import { timedCases, timedProgram } from '../../sequences/or1200/timed-cases';
import { type CoreTest, Or1200Env } from './env';

/** Each row of the timing table takes exactly its clocks. */
export function timing(waits: number): (test: CoreTest) => Promise<void> {
  return async (test) => {
    const env = test.create(Or1200Env, 'env', { test, bus: { waits } });
    const cases = timedCases(waits);
    const program = timedProgram(env.core, cases);
    const rows: { pc: number; cycle: number; source: string }[] = [];
    env.lockStep.checked.connect(({ row: { pc, cycle, info } }) =>
      rows.push({ pc, cycle, source: SOURCES[(info >> INFO.FETCH_SOURCE_SHIFT) & 3] }),
    );
    test.expectEqual(await env.execute(program), 0, 'the exit status');
    const lastAt = (symbol: string): number =>
      rows.findLastIndex(({ pc }) => pc === program.symbols.get(symbol));
    cases.forEach(({ name, extra, fetched = 'hit' }, index) => {
      const [from, to] = [lastAt(`from_${index}`), lastAt(`to_${index}`)];
      test.expectEqual(
        rows[to].cycle - rows[from].cycle - (to - from),
        extra,
        `the extra clocks of "${name}"`,
      );
      const sources = new Set(rows.slice(from, to).map(({ source }) => source));
      if (fetched !== 'anywhere')
        test.expectEqual([...sources], [fetched], `where "${name}" is fetched from`);
    });
  };
}

function checkRetries(test: CoreTest): void {
  const { dut } = test;
  const checker = propertyChecker(test, 'retries', {
    clock: dut.clk_i,
    signals: {
      running: dut.rst_ni,
      fetching: dut.iwb_cyc,
      fetchRetried: dut.iwb_rty,
      accessing: dut.dwb_cyc,
      accessRetried: dut.dwb_rty,
    },
    disable: (now) => !now.running,
  });
  checker.assertProperty('fetch_pauses').when('fetchRetried').next(checker.low('fetching')).next('fetching');
  checker
    .assertProperty('access_pauses')
    .when('accessRetried')
    .next(checker.low('accessing'))
    .next('accessing');
}

/** From the reset until the RAMs are clear, nothing stirs. The first fetch follows at once. */
async function expectQuietStart(test: CoreTest, clearingClocks: number): Promise<void> {
  const { dut } = test;
  const pins = [
    'iwb_cyc',
    'dwb_cyc',
    'retire_valid_o',
    'store_lost_o',
    'dbg_ack_o',
    'dbg_bp_o',
    'halted_o',
    'pm_wakeup_o',
    'pm_lvolt_o',
    'pm_cpu_gate_o',
    'pm_clksd_o',
  ] as const;
  for (let clock = 0; clock < 8; clock++) {
    test.expectEqual(
      pins.filter((pin) => dut[pin].value !== 0),
      [],
      'the pins that are high after a reset',
    );
    await dut.clk_i.rising();
  }
  const from = test.sim.now;
  await dut.clk_i.rising(dut.iwb_cyc);
  // It takes a clock each to fill the fetch stage, to ask the bus, and to be seen.
  test.expectEqual(8 + (test.sim.now - from) / 10_000, clearingClocks + 3, 'the clock of the first fetch');
}

/** Resets a core whose every register is in use, while it is busy or halted, and then reads them all. */
export async function resetValues(test: CoreTest): Promise<void> {
  const { dut } = test;
  const env = test.create(Or1200Env, 'env', { test, bus: { waits: [0, 3], retryRate: 0.2 } });
  checkRetries(test);
  for (const halts of [false, true, false]) {
    const filling = fillingProgram(env.core, halts);
    await env.start(filling);
    dut.irq_i.value = 0xffff_ffff;
    await dut.clk_i.rising(halts ? dut.halted_o : dut.retire_pc_o.is(filling.symbols.get('filled')!));
    dut.irq_i.value = 0;
    await dut.clk_i.cycles(test.random.int(2, 20));
    if (!halts) await dut.clk_i.rising(dut.dwb_cyc);
    await env.start(inspectingProgram(env.core));
    await expectQuietStart(test, env.core.qmemBytes / 4);
    test.expectEqual(await env.finish(), 0, 'the exit status');
  }
}
