import { defineBench, type Dut, InOrderScoreboard, rand, type Test } from 'tsuvm';
import { StreamSink, StreamSource } from 'tsuvm/stream';

interface Operands {
  a: number;
  b: number;
}

const WIDTH = 12;
const CORNERS = [0, 1, 2 ** (WIDTH - 1), 2 ** WIDTH - 1];
const operands = rand.item({ a: rand.bits(WIDTH), b: rand.bits(WIDTH) });

/** Euclid's way, where the design shifts and subtracts. */
const euclid = (a: number, b: number): number => (b === 0 ? a : euclid(b, a % b));

async function divide(test: Test<Dut<'gcd'>>, pairs: Iterable<Operands>): Promise<void> {
  const { dut, sim } = test;
  const timing = { clock: dut.clk_i, reset: dut.rst_i };
  const source = test.create(StreamSource<Operands>, 'source', {
    ...timing,
    valid: dut.in_valid_i,
    ready: dut.in_ready_o,
    payload: { a: dut.in_a_i, b: dut.in_b_i },
    gaps: [0, 2],
  });
  const sink = test.create(StreamSink<{ data: number }>, 'sink', {
    ...timing,
    valid: dut.out_valid_o,
    ready: dut.out_ready_i,
    payload: { data: dut.out_data_o },
    backPressure: { stallRate: 0.5 },
  });
  const scoreboard = test.create(InOrderScoreboard<{ data: number }>, 'scoreboard');
  source.monitor.observed.connect(({ a, b }) => scoreboard.expect({ data: euclid(a, b) }));
  sink.monitor.observed.connect(scoreboard.observe);

  sim.clock(dut.clk_i, '10ns');
  dut.rst_i.value = 1;
  await dut.clk_i.cycles(2);
  dut.rst_i.value = 0;

  await source.send(pairs);
  await sink.monitor.quiet();
}

export default defineBench({
  top: 'gcd',
  sources: ['../../rtl/gcd.vhd'],
  parameters: { WIDTH },
  tests: {
    random: (test) => divide(test, test.random.items(operands, 100)),
    corners: (test) =>
      divide(
        test,
        CORNERS.flatMap((a) => CORNERS.map((b) => ({ a, b }))),
      ),
  },
});
