import assert from 'node:assert/strict';
import { join } from 'node:path';
import { streamCovergroup, StreamMonitor, StreamSink, StreamSource } from 'tsuvm/stream';
import { simulator } from '../support/simulate';

const wire = simulator({ top: 'stream_wire', sources: ['stream_wire.sv'] }, join(__dirname, 'fixtures'));
const counting = (count) => Array.from({ length: count }, (_, index) => ({ data: index & 0xff, user: 0n }));

/** Agents on both ends, out of reset. `levels` gets ready at every edge, and `cycles` each handshake's edge. */
async function connect(test, { source: sourceConfig, sink: sinkConfig } = {}) {
  const { dut, sim } = test;
  const timing = { clock: dut.clk_i, reset: dut.rst_ni.is(0) };
  sim.clock(dut.clk_i, '10ns');
  await dut.clk_i.rising();
  dut.rst_ni.value = 1;
  const source = test.create(StreamSource, 'source', {
    ...timing,
    valid: dut.in_valid_i,
    ready: dut.in_ready_o,
    payload: { data: dut.in_data_i, user: dut.in_user_i },
    ...sourceConfig,
  });
  const sink = test.create(StreamSink, 'sink', {
    ...timing,
    valid: dut.out_valid_o,
    ready: dut.out_ready_i,
    payload: { data: dut.out_data_o, user: dut.out_user_o },
    ...sinkConfig,
  });
  const seen = { beats: [], levels: [], cycles: [] };
  sink.monitor.observed.connect((beat) => seen.beats.push(beat));
  sim.tap({ clock: dut.clk_i, signals: { valid: dut.in_valid_i, ready: dut.out_ready_i } }, (row) => {
    if (row.valid && row.ready) seen.cycles.push(seen.levels.length);
    seen.levels.push(row.ready);
  });
  return { source, sink, ...seen };
}

const spacing = (cycles) => new Set(cycles.slice(1).map((cycle, index) => cycle - cycles[index]));

describe('a stream source', () => {
  it('sends more beats than its window, wide fields too, in order under random stalls', () =>
    wire.passes(async (test) => {
      const { source, sink, beats } = await connect(test, {
        source: { gaps: [0, 2] },
        sink: { backPressure: { stallRate: 0.4 } },
      });
      const sent = counting(5000).map(({ data }) => ({ data, user: (BigInt(data) << 62n) | 1n }));
      await source.send(sent);
      assert.deepEqual(beats, sent);
      assert.deepEqual([source.monitor.count, sink.monitor.count], [5000, 5000]);
    }));

  for (const [gaps, expected] of [
    [undefined, [1]],
    [3, [4]],
    [
      [0, 2],
      [1, 2, 3],
    ],
    [(random) => random.pick([0, 9]), [1, 10]],
  ]) {
    it(`leaves gaps of ${gaps}`, () =>
      wire.passes(async (test) => {
        const { source, cycles } = await connect(test, { source: { gaps } });
        await source.send(counting(100));
        assert.deepEqual(spacing(cycles), new Set(expected));
      }));
  }

  it('takes a cycle a beat where there is no ready', () =>
    wire.passes(async (test) => {
      const { source } = await connect(test, {
        source: { ready: undefined },
        sink: { backPressure: 'full', waive: ['payload-stable', 'valid-held'] },
      });
      await source.send(counting(10));
      assert.deepEqual([source.monitor.count, test.sim.now], [10, 115_000]);
    }));

  it('loses the beat on offer in a reset, and goes on after it', () =>
    wire.passes(async (test) => {
      const { dut, sim } = test;
      const { source, sink, beats } = await connect(test, { sink: { backPressure: 'full' } });
      sim.fork(async () => {
        await dut.clk_i.cycles(5);
        dut.rst_ni.value = 0;
        await dut.clk_i.cycles(3);
        dut.rst_ni.value = 1;
        sink.setBackPressure('none');
      });
      const [first, second] = counting(2);
      const responses = await source.start(async (seq) => [
        await seq.request(first),
        await seq.request(second),
      ]);
      assert.deepEqual([responses, beats], [['reset', 'taken'], [second]]);
    }));

  it('refuses a gap or a value that cannot be', async () => {
    const send = (beat, gaps) => async (test) =>
      (await connect(test, { source: { gaps } })).source.send([beat]);
    await wire.fails(
      'error',
      /a gap must be a whole number of cycles, got -1/,
      send({ data: 0, user: 0 }, -1),
    );
    await wire.fails(
      'error',
      /256 does not fit the 8-bit unsigned signal in_data_i/,
      send({ data: 256, user: 0 }),
    );
  });
});

describe('a stream sink', () => {
  const levelsOf = async (backPressure, cycles) => {
    let levels;
    await wire.passes(async (test) => {
      ({ levels } = await connect(test, { sink: { backPressure } }));
      await test.dut.clk_i.cycles(cycles);
    });
    return levels.join('');
  };

  it('holds ready high or low', async () => {
    assert.deepEqual([await levelsOf(undefined, 4), await levelsOf('full', 4)], ['1111', '0000']);
  });

  it('repeats levels, with no seam where it is refilled', async () => {
    assert.equal(await levelsOf({ repeat: [1, 0, 0] }, 9000), '100'.repeat(3000));
  });

  it('takes turns at being ready and stalled', async () => {
    assert.match(await levelsOf({ ready: 2, stalled: [3, 4] }, 200), /^(11000|110000)+1?1?0*$/);
    assert.equal(await levelsOf({ ready: 1, stalled: 0 }, 5), '11111');
  });

  it('stalls at a rate', async () => {
    const stalls = (await levelsOf({ stallRate: 0.25 }, 10_000)).replaceAll('1', '').length;
    assert.ok(Math.abs(stalls - 2500) < 200, `${stalls} stalls`);
  });

  for (const afterValid of [0, 1, 4]) {
    it(`waits for valid, then ${afterValid} cycles more`, () =>
      wire.passes(async (test) => {
        const { source, levels, cycles } = await connect(test, {
          source: { gaps: 6 },
          sink: { backPressure: { afterValid } },
        });
        await source.send(counting(20));
        assert.deepEqual(spacing(cycles), new Set([6 + 1 + afterValid + 1]));
        assert.equal(levels.filter(Boolean).length, 20);
      }));
  }

  it('changes its pattern at once', () =>
    wire.passes(async (test) => {
      const { sink, levels } = await connect(test);
      for (const pattern of [
        { ready: 1, stalled: 50 },
        'none',
        { afterValid: 0 },
        { repeat: [1, 1, 0] },
        'full',
      ]) {
        sink.setBackPressure(pattern);
        await test.dut.clk_i.cycles(4);
      }
      assert.equal(levels.join(''), '1000' + '1111' + '0000' + '1101' + '0000');
    }));

  it('tells when the stream has gone quiet', () =>
    wire.passes(async (test) => {
      const { source, sink } = await connect(test, { source: { gaps: 8 } });
      test.sim.fork(() => source.send(counting(30)));
      await sink.monitor.quiet(10);
      assert.equal(sink.monitor.count, 30);
    }));

  for (const [backPressure, message] of [
    ['some', /none, full or a pattern, got some/],
    [{ stallRate: 2 }, /a stallRate is 0 to 1, got 2/],
    [{ repeat: [] }, /needs a level to repeat/],
    [{ ready: 0, stalled: 0 }, /at least 1 cycle/],
    [{ afterValid: 0.5 }, /afterValid must be a whole number/],
  ]) {
    it(`refuses ${JSON.stringify(backPressure)}`, () =>
      wire.fails('error', message, async (test) => {
        await connect(test, { sink: { backPressure } });
        await test.dut.clk_i.rising();
      }));
  }
});

/** Drives a cycle for each word: `v` is valid, `r` ready, `R` reset, and a digit the data. */
function play(script, config = {}, then = () => undefined) {
  return async (test) => {
    const { dut, sim } = test;
    const monitor = test.create(StreamMonitor, 'monitor', {
      clock: dut.clk_i,
      reset: dut.rst_ni.is(0),
      valid: dut.raw_valid_i,
      ready: dut.raw_ready_i,
      payload: { data: dut.raw_data_i },
      ...config,
    });
    sim.clock(dut.clk_i, '10ns');
    for (const word of script.split(' ')) {
      dut.raw_valid_i.value = word.includes('v');
      dut.raw_ready_i.value = word.includes('r');
      dut.rst_ni.value = !word.includes('R');
      dut.raw_data_i.value = Number(/\d/.exec(word)?.[0] ?? 0);
      await dut.clk_i.rising();
    }
    then(monitor);
  };
}

describe('the stream checker', () => {
  const BROKEN = {
    'quiet-in-reset': ['R vR', /valid is high after an edge in reset/],
    'valid-held': ['v1 r1', /valid fell before .*1.* was taken/],
    'payload-stable': ['v1 vr2', /data went from .*1 to .*2 before/],
    'ready-in-time': ['v v v v', /was not taken in 3 cycles/],
  };

  for (const [rule, [script, message]] of Object.entries(BROKEN)) {
    it(`reports ${rule} at the edge that breaks it, unless it is waived`, async () => {
      const { failure } = await wire.fails('failed', message, play(script, { maxWait: 3 }));
      assert.equal(failure.signature, `monitor.checker: ${rule}`);
      assert.equal(failure.time, script.split(' ').length * 10_000 - 5000);
      await wire.passes(play(script, { maxWait: 3, waive: [rule] }));
    });
  }

  it('allows ready to come and go, the longest wait, and a reset to end an offer', () =>
    wire.passes(
      play('r 5 r v1 v1 v1 vr1 vr2 v3 vrR3 R v4 R vr5', { maxWait: 3 }, ({ count }) =>
        assert.equal(count, 3),
      ),
    ));
});

describe("a stream's covergroup", () => {
  const holesAfter = async (script, features) => {
    let holes;
    const covergroup = streamCovergroup('timing', features);
    await wire.passes(
      play(script, { covergroup }, ({ coverage }) => {
        holes = coverage.holes('waitsByGap').map(({ bins }) => `${bins.waits},${bins.gap}`);
      }),
    );
    return holes;
  };

  it('crosses each wait with the gap before it, which a reset leaves unknown', async () => {
    const features = { maxWait: 1, maxGap: 2 };
    assert.deepEqual(await holesAfter('vr vr - v vr - - vr R vr', features), [
      'none,one',
      'one,none',
      'one,few',
    ]);
  });

  it('counts every longer wait in its last bin', async () => {
    assert.deepEqual(await holesAfter(`vr ${'v '.repeat(20)}vr`, { maxGap: 0 }), [
      'none,none',
      'one,none',
      'few,none',
    ]);
  });
});
