import { defineBench, type Drawn, type Dut, InOrderScoreboard, rand, type Test } from 'tsuvm';
import { type BackPressure, StreamSink, StreamSource } from 'tsuvm/stream';

const beat = rand.item({ data: rand.bits(8) });
type Beat = Drawn<typeof beat>;

/** Sends 1,000 random bytes through the FIFO. All must come out, in order. */
async function passThrough(test: Test<Dut<'fifo'>>, backPressure: BackPressure): Promise<void> {
  const { dut, sim } = test;
  const timing = { clock: dut.clk_i, reset: dut.rst_ni.is(0) };
  const source = test.create(StreamSource<Beat>, 'source', {
    ...timing,
    valid: dut.in_valid_i,
    ready: dut.in_ready_o,
    payload: { data: dut.in_data_i },
    gaps: [0, 2],
  });
  const sink = test.create(StreamSink<Beat>, 'sink', {
    ...timing,
    valid: dut.out_valid_o,
    ready: dut.out_ready_i,
    payload: { data: dut.out_data_o },
    backPressure,
  });
  const scoreboard = test.create(InOrderScoreboard<Beat>, 'scoreboard');
  source.monitor.observed.connect(scoreboard.expect);
  sink.monitor.observed.connect(scoreboard.observe);

  sim.clock(dut.clk_i, '10ns');
  dut.rst_ni.value = 0;
  await dut.clk_i.cycles(2);
  dut.rst_ni.value = 1;

  await source.send(test.random.items(beat, 1000));
  await sink.monitor.quiet();
}

export default defineBench({
  top: 'fifo',
  sources: ['../../rtl/fifo.sv'],
  tests: {
    'fast-reader': (test) => passThrough(test, 'none'),
    'slow-reader': (test) => passThrough(test, { stallRate: 0.7 }),
  },
});
