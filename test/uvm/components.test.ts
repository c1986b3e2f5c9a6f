import assert from 'node:assert/strict';
import { AnalysisFifo, AnalysisPort, Component, covergroup, Monitor } from 'tsuvm';
import { probe } from '../support/simulate';

class Leaf extends Component {}
class SpecialLeaf extends Leaf {}
class VerySpecialLeaf extends SpecialLeaf {}
class Pair extends Component {
  left = this.create(Leaf, 'left');
  right = this.create(Leaf, 'right');
}

describe('components', () => {
  const check = (name, body) => it(name, () => probe.passes(body));

  it('go through their phases in order', async () => {
    const events = [];
    class Traced extends Component {
      child = this.config.depth > 0 ? this.create(Traced, 'child', { depth: 0 }) : undefined;
      connect = () => events.push(`connect ${this.path}`);
      run = () => void events.push(`run ${this.path}`);
      check = () => events.push(`check ${this.path}`);
      report = () => events.push(`report ${this.path}`);
    }
    await probe.passes(async (test) => {
      test.create(Traced, 'env', { depth: 1 });
      events.push('created');
    });
    assert.equal(
      events.join(', '),
      'connect env.child, connect env, created, run env, run env.child, check env.child, check env, report env.child, report env',
    );
  });

  check('can have their covergroups left out, whose illegal bins still fail', (test) => {
    const group = (bins) =>
      covergroup('same', { points: { n: { value: (n) => n, bins, illegal: { bad: 9 } } } });
    test.omitCovergroups('*.right');
    const { left, right } = test.create(Pair, 'pair');
    left.cover(group([1]));
    const omitted = right.cover(group([1, 2]));
    assert.throws(() => omitted.sample(9), /bad/);
    const { groups } = test.context.coverage.snapshot();
    assert.deepEqual(
      groups.flatMap(({ instances }) => instances.map(({ path }) => path)),
      ['pair.left'],
    );
  });

  check('start when made with new, and keep what their run phase forked', async (test) => {
    let ticks = 0;
    class Ticker extends Component {
      run() {
        this.sim.fork(async () => {
          for (; ; ticks++) await this.sim.timer('2ns');
        });
      }
    }
    new Ticker(test, 'ticker');
    await test.sim.timer('9ns');
    assert.equal(ticks, 4);
  });

  check('refuse a name that is taken or would not be one step of a path', async (test) => {
    test.create(Leaf, 'a');
    assert.throws(() => test.create(Leaf, 'a'), /test has a child named a already/);
    assert.throws(() => test.create(Leaf, 'a.b'), /cannot name a component/);
  });

  check('are overridden by type, by path and in a chain', async (test) => {
    test.override(Leaf, SpecialLeaf);
    test.override(SpecialLeaf, VerySpecialLeaf, '*.right');
    const { left, right } = test.create(Pair, 'pair');
    assert.deepEqual([left.constructor, right.constructor], [SpecialLeaf, VerySpecialLeaf]);
  });

  it('fail a test whose override matched nothing', () =>
    probe.fails('error', /override of Leaf at "pear.\*" matched no component/, async (test) => {
      test.override(Leaf, SpecialLeaf, 'pear.*');
      test.create(Pair, 'pair');
    }));

  it('draw the same values whatever other components there are', async () => {
    const draws = [];
    for (const names of [['a'], ['b', 'a']]) {
      await probe.passes(
        async (test) => void draws.push(names.map((name) => test.create(Leaf, name).random.word())),
      );
    }
    assert.equal(draws[1][1], draws[0][0]);
    assert.notEqual(draws[1][0], draws[0][0]);
  });

  it('log with time and path, as far as the verbosity says', async () => {
    const { log } = await probe.passes(
      async (test) => {
        const { left, right } = test.create(Pair, 'pair');
        await test.sim.timer('1.5ns');
        left.log.debug(() => 'shown');
        left.log.trace(() => assert.fail('not even formatted'));
        right.log.info('hidden');
        right.log.warn('careful');
      },
      { verbosity: 'warn,*.left=DEBUG' },
    );
    assert.deepEqual(
      log.map((line) => line.trim()),
      ['1.5ns DEBUG pair.left: shown', '1.5ns WARN  pair.right: careful'],
    );
  });

  check('pass items through a port to functions and FIFOs', async (test) => {
    const port = new AnalysisPort();
    const fifo = test.create(AnalysisFifo, 'fifo');
    const seen = [];
    assert.equal(port.connected, false);
    port.connect(fifo);
    port.connect((item) => seen.push(item));
    test.sim.fork(async () => (await test.sim.timer('2ns'), [1, 2].forEach((item) => port.write(item))));
    assert.deepEqual(
      [await fifo.get(), test.sim.now, fifo.size, fifo.tryGet(), seen],
      [1, 2000, 1, 2, [1, 2]],
    );
  });
});

describe('the end of a test', () => {
  class Objector extends Component {
    async run() {
      this.drainFor('10ns');
      for (const [after, length] of this.config) {
        await this.sim.timer(after);
        const drop = this.raiseObjection('busy');
        await this.sim.timer(length);
        drop();
      }
    }
  }
  const endOf = async (...spells) =>
    (await probe.passes(async (test) => void test.create(Objector, 'objector', spells))).time;

  it('comes a drain time after the last objection', async () => {
    assert.equal(await endOf(['0ns', '50ns']), 60_000);
  });

  it('is put off by an objection during the drain time, and not by one after it', async () => {
    assert.equal(await endOf(['0ns', '50ns'], ['5ns', '20ns'], ['11ns', '1us']), 85_000);
  });

  it('is put off by a task that a row of the drain time wakes', () => {
    class Latecomer extends Component {
      async run() {
        const { clk_i, count_o } = this.config;
        const seen = this.sim.queue();
        this.drainFor('200ns');
        this.sim.tap(
          { clock: clk_i, signals: { count_o } },
          (_, time) => time > 100_000 && seen.tryPut(time),
        );
        await seen.get();
        this.raiseObjection('checking');
        await clk_i.rising();
        this.fail('it got to its check');
      }
    }
    return probe.fails('failed', /it got to its check/, async (test) => {
      test.sim.clock(test.dut.clk_i, '10ns');
      test.create(Latecomer, 'latecomer', test.dut);
      test.expectTrue(true, '');
    });
  });

  for (const phase of ['check', 'report']) {
    it(`is a failure if an async ${phase} fails, or one that it does not await`, async () => {
      const failing = async () => assert.fail('too late');
      for (const body of [failing, () => void failing()]) {
        await probe.fails('failed', /too late/, async (test) => {
          test.expectTrue(true, '');
          test.create(Leaf, 'leaf')[phase] = body;
        });
      }
    });
  }

  it('is a failure if nothing was compared', () =>
    probe.fails('failed', /compared nothing/, ({ sim }) => sim.timer('1ns')));

  it('is a failure on a failed expectation or assertion', async () => {
    await probe.fails('failed', /^test: the count differs: expected 2, got 0x10$/, async (test) =>
      test.expectEqual(16, 2, 'the count'),
    );
    await probe.fails('failed', /^test: too late$/, async (test) => test.expectTrue(false, () => 'too late'));
    await probe.fails('failed', /1 !== 2/, async () => assert.equal(1, 2));
  });

  it('gives failures that differ only in their values one signature', async () => {
    const signature = async (message) =>
      (await probe.run(async (test) => test.fail(message))).failure.signature;
    assert.equal(
      await signature('r3 at 0x1f0 after 12.5ns\nmore'),
      await signature('r3 at 0xffff after 7ns'),
    );
    assert.notEqual(await signature('rule MP1 broken'), await signature('rule MP2 broken'));
    assert.notEqual(await signature('fifo.sv:10'), await signature('fifo.sv:11'));
  });
});

describe('the digest', () => {
  class Publisher extends Monitor {
    async run() {
      for (const [after, item] of this.config) {
        await this.sim.timer(after);
        this.publish(item);
      }
    }
  }
  const observe = (items, options) =>
    probe.passes(async (test) => (test.create(Publisher, 'monitor', items), test.sim.timer('1us')), options);

  it('changes with any value, time or order of the transactions', async () => {
    const variations = [
      [
        ['1ns', { a: 1, b: [2, 3] }],
        ['1ns', { a: 4, b: [] }],
      ],
      [
        ['1ns', { a: 1, b: [3, 2] }],
        ['1ns', { a: 4, b: [] }],
      ],
      [
        ['1ns', { a: 1, b: [2, 3] }],
        ['2ns', { a: 4, b: [] }],
      ],
      [
        ['1ns', { a: 4, b: [] }],
        ['1ns', { a: 1, b: [2, 3] }],
      ],
      [
        ['1ns', { a: 2 ** 32 + 1, b: [2, 3] }],
        ['1ns', { a: 4, b: [] }],
      ],
      [
        ['1ns', { a: 'x', b: [2n, true] }],
        ['1ns', { a: 4, b: [] }],
      ],
    ];
    const digests = [];
    for (const items of variations) digests.push((await observe(items)).digest);
    assert.equal(new Set(digests).size, variations.length);
    const lines = [];
    assert.equal(
      (await observe(variations[0], { onTransaction: (line) => lines.push(line.trim()) })).digest,
      digests[0],
    );
    assert.deepEqual(lines, ['1ns monitor: {a: 1, b: [2, 3]}', '2ns monitor: {a: 4, b: []}']);
  });
});
