import assert from 'node:assert/strict';
import fc from 'fast-check';
import { rand, Random } from 'tsuvm';
import { shrinkStimulus } from '../../src/random/shrink/shrinker';
import { picksOf } from '../../src/random/shrink/stimulus';
import { Tape } from '../../src/random/shrink/tape';

const access = rand.item({ write: rand.bool(), address: rand.bits(8).aligned(4), data: rand.bits(32) });

/** Runs a test against a design that is a plain function, which names a failure when it sees one. */
function runOn(tape, test, design) {
  const sent = [];
  const send = (item) => {
    if (tape.skips(item, '')) return;
    sent.push(item);
    const failure = design(sent);
    if (failure) throw new Error(failure);
  };
  try {
    test(new Random(1, '', tape), send);
  } catch (error) {
    return { sent, failure: error.message };
  }
  return { sent };
}

async function shrunk(test, design, maxRuns = Infinity) {
  let runs = 0;
  const result = await shrinkStimulus({
    run: async (tape) => (runs++, runOn(tape, test, design).failure),
    shouldStop: () => runs >= maxRuns,
  });
  return result && { ...result, ...runOn(new Tape(result.stimulus), test, design) };
}

const listed = (arbitrary, count) => (random, send) => {
  for (const item of random.items(arbitrary, count)) send(item);
};

/** A read of 0x40 goes wrong once a large value has been written to 0x80. */
function twoStepFault(sent) {
  const last = sent.at(-1);
  const armed = () => sent.some(({ write, address, data }) => write && address === 0x80 && data > 0x1000);
  return !last.write && last.address === 0x40 && armed() ? 'wrong data' : undefined;
}
const TWO_STEPS = [
  { write: true, address: 0x80, data: 0x1001 },
  { write: false, address: 0x40, data: 0 },
];

describe('a tape', () => {
  it('records without changing what a stream gives', () => {
    const use = (random) => [
      random.draw(access),
      random.word(),
      ...random.stream('a').items(access, 3),
      random.int(0, 1e6),
    ];
    assert.deepEqual(use(new Random(5, '', new Tape())), use(new Random(5)));
  });

  it('plays its values as they were before the test changed them', () => {
    const tape = new Tape();
    const items = [...new Random(1, '', tape).items(rand.array(access, 2), 3)];
    const expected = structuredClone(items);
    items[0][0].data = -1;
    assert.deepEqual(
      [...new Random(1, '', new Tape(tape.played)).items(rand.array(access, 2), 99)],
      expected,
    );
  });

  it('names the streams that a run leaves unplayed', () => {
    const tape = new Tape();
    for (const name of ['a', 'b']) new Random(1, name, tape).draw(access);
    const replay = new Tape(tape.played);
    new Random(1, 'a', replay).draw(access);
    assert.deepEqual(replay.unplayed(), ['b']);
  });
});

describe('the shrinker', () => {
  it('finds the two items that matter, and their simplest values', async () => {
    const { sent, complete, runs, originalSize } = await shrunk(listed(access, 2000), twoStepFault);
    assert.deepEqual(sent, TWO_STEPS);
    assert.ok(complete && runs < 200 && originalSize > 20, `${runs} runs from ${originalSize}`);
  });

  it('gives nothing for a run that passes', async () => {
    assert.equal(await shrunk(listed(access, 10), () => undefined), undefined);
  });

  it('keeps to the first failure when less stimulus gives another', async () => {
    const design = (sent) => (sent.at(-1).data === 0 ? 'another' : twoStepFault(sent));
    const { sent, failure } = await shrunk(listed(access, 2000), design);
    assert.deepEqual([failure, sent.length, sent[1].data], ['wrong data', 2, 1]);
  });

  it('stops when told to, with stimulus that still fails', async () => {
    const { failure, complete, runs } = await shrunk(listed(access, 2000), twoStepFault, 6);
    assert.deepEqual([failure, complete, runs], ['wrong data', false, 6]);
  });

  it('says so if the failure does not repeat', async () => {
    let failures = 0;
    await assert.rejects(
      shrunk(listed(access, 5), () => `failure ${failures++}`),
      /not fail in the same way twice/,
    );
  });

  it('deletes two items that matter only together', async () => {
    const design = (sent) => (sent.at(-1).address === 0x40 && sent.length % 2 === 0 ? 'odd' : undefined);
    assert.equal((await shrunk(listed(access, 2000), design)).sent.length, 2);
  });

  it('deletes draws that are sent in a plain loop', async () => {
    const test = (random, send) => {
      for (let count = 0; count < 5000; count++) send(random.draw(access));
    };
    assert.deepEqual((await shrunk(test, twoStepFault)).sent, TWO_STEPS);
  });

  it('deletes draws that are plain numbers', async () => {
    const test = (random, send) => {
      for (let count = 0; count < 500; count++) send(random.draw(fc.nat(50)));
    };
    const design = (sent) => (sent.at(-1) === 7 && sent.includes(40) ? 'pair' : undefined);
    assert.deepEqual((await shrunk(test, design)).sent, [40, 7]);
  });

  it('keeps draws that the test reads, so as not to cause the failure itself', async () => {
    const memory = new Map();
    const test = (random, send) => {
      memory.clear();
      for (let count = 0; count < 30; count++) {
        const item = random.draw(access);
        send(item);
        if (memory.get(item.address) !== item.data) throw new Error('wrong data');
      }
    };
    const design = (sent) =>
      void memory.set(sent.at(-1).address, sent.at(-1).data + (sent.length === 9 ? 1 : 0));
    const { sent, readStreams } = await shrunk(test, design);
    assert.deepEqual([sent.length, readStreams], [9, ['']]);
  });

  it('keeps each item with its own draws, nested items and noise', async () => {
    const test = (random, send) => {
      for (const { address } of random.items(access, 2000)) {
        send({
          address,
          tag: random.draw(rand.bits(4)),
          beats: [...random.items(rand.bits(8), 4)],
          noise: random.int(0, 15),
        });
      }
    };
    const design = (sent) => {
      const { tag, beats, noise } = sent.at(-1);
      return tag === 9 && noise === 3 && beats.some((beat) => beat > 99) ? 'all three' : undefined;
    };
    const { sent, stimulus, noiseMoved } = await shrunk(test, design);
    assert.deepEqual(sent, [{ address: 0, tag: 9, beats: [100], noise: 3 }]);
    assert.deepEqual([picksOf(stimulus).length, noiseMoved.size], [3, 1]);
  });

  it('holds each value to the constraints of its own draw', async () => {
    const step = rand.item({ from: rand.bits(8), to: rand.bits(8) });
    const test = (random, send) => {
      let from = 0;
      for (let count = 0; count < 3; count++) {
        const item = random.draw(step.with({ from }));
        from = item.to;
        send(item);
      }
    };
    const { sent } = await shrunk(test, (all) => (all.length === 3 ? 'third' : undefined));
    assert.deepEqual(
      sent.map(({ from }) => from),
      [0, sent[0].to, sent[1].to],
    );
    assert.equal(sent[2].to, 0);
  });
});
