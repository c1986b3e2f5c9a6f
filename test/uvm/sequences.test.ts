import assert from 'node:assert/strict';
import { Agent, Driver, FeedDriver, Sequencer } from 'tsuvm';
import { probe, startProbe } from '../support/simulate';

class EdgeDriver extends Driver {
  async drive(item) {
    const { dut } = this.config;
    dut.d_i.value = item;
    dut.valid_i.value = 1;
    await dut.clk_i.rising();
    dut.valid_i.value = 0;
    return dut.inverse_o.value;
  }
}

class RowDriver extends FeedDriver {
  dut = this.config.dut;
  feed = this.sim.feed({
    clock: this.dut.clk_i,
    valid: this.dut.valid_i,
    drive: { d: this.dut.d_i },
    capture: { inverse: this.dut.inverse_o },
    window: this.config.window,
  });

  accept(item, respond) {
    this.feed.push({ d: item }, { onResponse: respond && (({ values }) => respond(values.inverse)) });
  }
}

class ByteAgent extends Agent {
  driver = this.config.type && this.create(this.config.type, 'driver', this.config);
  seen = [];

  connect() {
    const { dut } = this.config;
    if (this.driver) this.activate(this.driver);
    this.sim.tap({ clock: dut.clk_i, when: dut.valid_i, signals: { d: dut.d_i } }, ({ d }) =>
      this.seen.push(d),
    );
  }
}

const send =
  (...items) =>
  async (seq) => {
    for (const item of items) await seq.send(item);
  };

for (const [kind, config] of Object.entries({
  'a driver that awaits every edge': { type: EdgeDriver },
  'a feed of one row': { type: RowDriver, window: 1 },
  'a feed that runs ahead': { type: RowDriver },
})) {
  describe(`sequences on ${kind}`, () => {
    const check = (name, body) =>
      it(name, () =>
        probe.passes(async (test) => {
          await startProbe(test);
          await body(test.create(ByteAgent, 'agent', { dut: test.dut, ...config }), test.sim);
        }),
      );

    check('drive an item a cycle, and end when the last is done', async (agent, sim) => {
      await agent.start(send(1, 2, 3));
      assert.deepEqual([agent.seen, sim.now], [[1, 2, 3], 35_000]);
    });

    check('get a response at the edge that gives it', async (agent, sim) => {
      const result = await agent.start(async (seq) => {
        await seq.send(1);
        const response = await seq.request(0x0f);
        const time = sim.now;
        await seq.send(response);
        await seq.drain();
        return [time, sim.now];
      });
      assert.deepEqual(
        [agent.seen, result],
        [
          [1, 0x0f, 0xf0],
          [25_000, 35_000],
        ],
      );
    });

    check('take turns', async (agent, sim) => {
      await sim.all(
        () => agent.start(send(1, 2, 3)),
        () => agent.start(send(11, 12)),
      );
      assert.deepEqual(agent.seen, [1, 11, 2, 12, 3]);
    });

    check('take the same turns when they send all their items at once', async (agent, sim) => {
      await sim.all(
        () => agent.start((seq) => seq.sendAll([1, 2, 3])),
        () => agent.start((seq) => seq.sendAll(new Set([11, 12]))),
      );
      assert.deepEqual(agent.seen, [1, 11, 2, 12, 3]);
    });

    check('go by strict priority', async (agent, sim) => {
      agent.sequencer.arbitration = 'priority';
      await sim.all(
        () => agent.start(send(1, 2)),
        () => agent.start(send(11, 12), { priority: 200 }),
      );
      assert.deepEqual(agent.seen, [11, 12, 1, 2]);
    });

    check('go by weight or by chance', async (agent, sim) => {
      for (const [arbitration, share] of [
        ['weighted', 0.8],
        ['random', 0.5],
      ]) {
        agent.sequencer.arbitration = arbitration;
        const many = (item) => send(...Array(200).fill(item));
        await sim.all(
          () => agent.start(many(1), { priority: 400 }),
          () => agent.start(many(0)),
        );
        const ones = agent.seen.splice(0).slice(0, 200).filter(Boolean).length;
        assert.ok(Math.abs(ones / 200 - share) < 0.1, `${arbitration}: ${ones} of 200`);
      }
    });

    check('keep others out with a lock, even while idle', async (agent, sim) => {
      const locked = (seq) =>
        seq.lock(
          async () => (await seq.send(11), await sim.timer('50ns'), await seq.lock(() => seq.send(12))),
        );
      await sim.all(
        () => agent.start(send(1, 2, 3)),
        () => agent.start(locked),
      );
      const at = agent.seen.indexOf(11);
      assert.deepEqual([agent.seen[0], agent.seen[at + 1], agent.seen.length], [1, 12, 5]);
    });

    check('jump the line with a grab', async (agent, sim) => {
      await sim.all(
        () => agent.start(send(1, 2)),
        () => agent.start((seq) => seq.grab(() => send(11, 12)(seq))),
      );
      assert.deepEqual(agent.seen, [11, 12, 1, 2]);
    });

    check('give up their lock when cancelled', async (agent, sim) => {
      await sim.first(() => agent.start((seq) => seq.lock(() => sim.timer('1us'))), sim.timer('20ns'));
      await sim.timeout(
        () =>
          sim.all(
            () => agent.start(send(1)),
            () => agent.start(send(2)),
          ),
        '100ns',
      );
      assert.deepEqual(agent.seen, [1, 2]);
    });
  });
}

describe('an agent', () => {
  it('only watches when it has no driver', () =>
    probe.passes(async (test) => {
      await startProbe(test);
      const passive = test.create(ByteAgent, 'passive', { dut: test.dut });
      const active = test.create(ByteAgent, 'active', { dut: test.dut, type: RowDriver });
      await active.start(send(5));
      assert.deepEqual([passive.active, active.active, passive.seen], [false, true, [5]]);
      assert.throws(() => passive.start(send(1)), /passive is passive/);
    }));

  it('gives each start of a sequence a stream of its own', () =>
    probe.passes(async (test) => {
      const agent = test.create(ByteAgent, 'agent', { dut: test.dut, type: RowDriver });
      const draw = async (seq) => seq.random.word();
      assert.notEqual(await agent.start(draw), await agent.start(draw));
    }));

  it('says when a sequencer has no driver', () =>
    probe.fails('error', /lonely has no driver/, (test) => test.create(Sequencer, 'lonely').start(send(1))));
});
