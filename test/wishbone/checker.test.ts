import assert from 'node:assert/strict';
import { WishboneMonitor } from 'tsuvm/wishbone';
import { busOf, loop } from './loop';

const PINS = ['cyc', 'stb', 'we', 'adr', 'sel', 'cti', 'bte', 'dat_w', 'ack', 'err', 'rty'];
const ask = { cyc: 1, stb: 1, sel: 15 };
const beat = { ...ask, ack: 1, cti: 2 };
const last = { ...beat, cti: 7, adr: 4 };

/** For each rule, cycles that break it and no other. */
const BREACHES = {
  'quiet-in-reset': [
    [
      { ...ask, rst: 1 },
      { ...ask, rst: 1 },
    ],
  ],
  'strobe-needs-cycle': [[{ stb: 1 }]],
  'one-termination': [[{ ...ask, ack: 1, err: 1 }], [{ ...ask, err: 1, rty: 1 }]],
  'termination-needs-strobe': [[{ ack: 1 }], [{ cyc: 1, rty: 1 }]],
  'request-stable': [{ adr: 4 }, { we: 0 }, { sel: 1 }, { cti: 7 }, { bte: 1 }, { dat_w: 1 }].map(
    (change) => [
      { ...ask, we: 1 },
      { ...ask, we: 1, ack: 1, ...change },
    ],
  ),
  'request-held': [[ask], [ask, { cyc: 1 }]],
  'answer-in-time': [[ask, ask, ask, { ...ask, ack: 1 }]],
  'known-cycle-type': [[{ ...beat, cti: 3 }]],
  'burst-ends': [[beat]],
  'burst-type': [
    [beat, { ...last, cti: 0 }],
    [beat, { ...last, cti: 2, bte: 1 }, { ...last, adr: 8 }],
  ],
  'burst-direction': [[beat, { ...last, we: 1 }]],
  'burst-address': [
    [beat, { ...last, adr: 8 }],
    [{ ...beat, cti: 1 }, last],
    [
      { ...beat, bte: 1, adr: 12 },
      { ...last, adr: 16 },
    ],
  ],
  'burst-select': [[beat, { ...last, sel: 3 }]],
};

function play(cycles, waive, onBeat = () => undefined) {
  return async (test) => {
    const { sim, dut } = test;
    test
      .create(WishboneMonitor, 'monitor', { bus: busOf(dut, 'raw'), maxWait: 2, waive })
      .observed.connect(onBeat);
    sim.clock(dut.clk_i, '10ns');
    const feed = sim.feed({
      clock: dut.clk_i,
      drive: { rst: dut.rst_i, ...Object.fromEntries(PINS.map((pin) => [pin, dut[`raw_${pin}`]])) },
    });
    const idle = Object.fromEntries([...PINS, 'rst'].map((pin) => [pin, 0]));
    for (const cycle of [...cycles, {}, {}]) feed.push({ ...idle, ...cycle });
    await feed.drained();
  };
}

describe('the Wishbone checker', () => {
  for (const [rule, breaches] of Object.entries(BREACHES)) {
    it(`reports ${rule}, unless that is waived`, async () => {
      for (const cycles of breaches)
        await loop.fails('failed', new RegExp(`Wishbone rule ${rule}: `), play(cycles));
      await loop.passes(
        play(
          breaches.flatMap((cycles) => [...cycles, {}]),
          [rule],
        ),
      );
    });
  }

  it('lets a slave answer ahead within a burst, and unselected data change', () =>
    loop.passes(
      play([
        beat,
        { cyc: 1, ack: 1 },
        last,
        { ...ask, we: 1, sel: 1 },
        { ...ask, we: 1, sel: 1, dat_w: 0x100, ack: 1 },
      ]),
    ));

  it('lets a reset end a burst', () =>
    loop.passes(play([beat, { ...ask, cti: 2, adr: 4, rst: 1 }, { rst: 1 }])));

  it('has the monitor publish a strobe that was given up', async () => {
    const beats = [];
    await loop.passes(
      play(
        [
          { ...ask, adr: 8 },
          { ...ask, adr: 8 },
        ],
        ['request-held'],
        (seen) => beats.push(seen),
      ),
    );
    assert.deepEqual(
      beats.map(({ address, termination, waits }) => [address, termination, waits]),
      [[8, 'none', 2]],
    );
  });
});
