import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { covergroup, propertyChecker } from 'tsuvm';
import { analyseCoverage } from '../../src/coverage/analyse';
import { writeCoverage } from '../../src/coverage/coverage-file';
import { runCoverage } from '../../src/coverage/run-coverage';
import { Evaluator } from '../../src/uvm/temporal/evaluator';
import { Property } from '../../src/uvm/temporal/property';
import { root } from '../support/simulate';
import { onTimer } from './timer';

const define = () =>
  new Property('p', (predicate) => (typeof predicate === 'string' ? (now) => now[predicate] : predicate));

/** For each cycle of the waves, `+` if an attempt passed, `!` if one failed, else `.`; then `!` for a failure at the end. */
function verdicts(property, waves) {
  const marks = Array(Object.values(waves)[0].length).fill('.');
  const row = {};
  let cycle = 0;
  const evaluator = new Evaluator(property, {
    pass: () => (marks[cycle] = marks[cycle] === '!' ? '!' : '+'),
    fail: () => (marks[cycle] = '!'),
  });
  for (; cycle < marks.length; cycle++) {
    for (const name in waves) row[name] = Number(waves[name][cycle]);
    evaluator.advance(row, row, cycle);
  }
  evaluator.finish();
  return marks.join('');
}

describe('temporal operators', () => {
  const when = () => define().when('a');
  for (const [name, property, waves, expected] of [
    ['holds', define().holds('a'), { a: '101' }, '+!+'],
    ['next', when().next('b'), { a: '11001', b: '01000' }, '.+!..'],
    ['after', when().after(2, 'b'), { a: '1100', b: '0110' }, '..+!'],
    ['within', when().within(2, 'b'), { a: '1001000', b: '0011000' }, '..+..!.'],
    ['within a range', when().within([2, 3], 'b'), { a: '10000', b: '11010' }, '...+.'],
    ['holdsFor', when().holdsFor(3, 'b'), { a: '1001000', b: '1111010' }, '..+.!..'],
    ['until', when().until('b', 'c'), { a: '100101', b: '110101', c: '001000' }, '..+.!.'],
    ['next, until', when().next().until('b', 'c'), { a: '1000', b: '0100', c: '1010' }, '..+.'],
    ['eventually', when().eventually('b'), { a: '10010', b: '00100' }, '..+..!'],
    [
      'a sequence as trigger',
      define().when('a', 'a', 'b').holds('c'),
      { a: '11100', b: '00111', c: '00100' },
      '..+!.',
    ],
    ['a chain', when().within(2, 'b').next('c'), { a: '10010000', b: '01000100', c: '00100000' }, '..+...!.'],
    [
      "the trigger's values",
      when().after(2, (now, _, trigger) => now.out === trigger.in),
      { a: '1100', in: '3400', out: '0035' },
      '..+!',
    ],
  ]) {
    it(name, () => assert.equal(verdicts(property, waves), expected));
  }

  it('judge overlapping attempts as a look at the whole wave does', () => {
    const wave = fc
      .array(fc.constantFrom('0', '1'), { minLength: 30, maxLength: 30 })
      .map((bits) => bits.join(''));
    const property = fc.property(wave, wave, fc.nat(3), fc.nat(3), (a, b, min, more) => {
      const expected = Array(30).fill('.');
      for (const start of [...a].flatMap((bit, i) => (bit === '1' ? [i] : []))) {
        const [found, last] = [b.indexOf('1', start + min), start + min + more];
        if (found >= 0 && found <= last) expected[found] = '+';
        else if (last < 30) expected[last] = '!';
      }
      assert.equal(verdicts(when().within([min, min + more], 'b'), { a, b }), expected.join(''));
    });
    fc.assert(property, { seed: 1 });
  });

  it('refuse what makes no sense', () => {
    assert.throws(() => when().within(0, 'b'), /cannot wait 1 to 0/);
    assert.throws(() => when().when('b'), /when comes first/);
    assert.throws(
      () =>
        verdicts(
          when().eventually(() => false),
          { a: '1'.repeat(10_001) },
        ),
      /10000 attempts open/,
    );
  });
});

function checkerOf({ test, dut }) {
  const checker = propertyChecker(test, 'timing', {
    clock: dut.clk_i,
    signals: {
      reset: dut.rst_i,
      stb: dut.wb_stb_i,
      ack: dut.wb_ack_o,
      address: dut.wb_adr_i,
      irq: dut.irq_o,
    },
    disable: 'reset',
  });
  checker.assertProperty('answers').when(checker.rose('stb')).within(4, 'ack');
  checker.assertProperty('one_ack').when('ack').next(checker.low('ack'));
  checker
    .assertProperty('address_held')
    .when((now) => now.stb && !now.ack)
    .next(checker.stable('address'));
  checker.coverProperty('irq_cleared').when(checker.fell('irq'));
  return checker;
}

describe('a property checker', () => {
  it('counts passes, and shows what never triggered', async () => {
    const { failure, coverage } = await onTimer(async (bench) => {
      checkerOf(bench).coverProperty('never').when('stb').holds('irq');
      for (const address of [0, 4, 8]) await bench.master.read(address);
      await bench.dut.clk_i.cycles(2);
    });
    assert.equal(failure, undefined);
    assert.deepEqual(
      coverage.assertions
        .filter(({ name }) => name.startsWith('timing.'))
        .map(({ name, passes, failures }) => `${name} ${passes} ${failures}`),
      ['answers 3 0', 'one_ack 3 0', 'address_held 3 0', 'irq_cleared 0 0', 'never 0 0'].map(
        (line) => `timing.${line}`,
      ),
    );
  });

  it('fails with the values and time of the trigger', async () => {
    const { status, failure, coverage } = await onTimer(async (bench) => {
      checkerOf(bench)
        .assertProperty('short')
        .when('irq')
        .within(3, (now) => !now.irq);
      await bench.pulse(bench.dut.alarm_i);
      await bench.dut.clk_i.cycles(20);
    });
    assert.equal(status, 'failed');
    assert.match(
      failure.message,
      /property short failed: its condition did not hold within 1 to 3 cycles\n {2}triggered at 35 ?ns with .*irq: 1/,
    );
    assert.equal(failure.time, 65_000);
    assert.equal(coverage.assertions.find(({ name }) => name === 'timing.short').failures, 1);
  });

  it('fails an open "eventually" at the end, unless a reset dropped it', async () => {
    const run = (reset) =>
      onTimer(async (bench) => {
        checkerOf(bench).assertProperty('served').when('irq').eventually('ack');
        await bench.master.read(0);
        await bench.pulse(bench.dut.alarm_i);
        await bench.dut.clk_i.cycles(3);
        if (reset) await bench.pulse(bench.dut.rst_i);
      });
    assert.match((await run(false)).failure.message, /the test ended before ack held/);
    assert.equal((await run(true)).failure, undefined);
  });

  it('refuses an unknown signal, an unfinished property and a name used twice', async () => {
    for (const [mistake, message] of [
      [(checker) => checker.rose('akc'), /no signal akc; it has reset, stb/],
      [(checker) => checker.assertProperty('half').when('ack'), /timing.half has no step/],
      [(checker) => checker.assertProperty('answers'), /two properties are named timing.answers/],
    ]) {
      const { failure } = await onTimer((bench) => (mistake(checkerOf(bench)), bench.master.read(0)));
      assert.match(failure.message, message);
    }
  });
});

describe('the results of a run', () => {
  it('hold the assertions and cover points of the RTL', async () => {
    const directory = mkdtempSync(path.join(tmpdir(), 'tsuvm-test-'));
    const runs = [];
    for (const cycles of [1, 2]) {
      const [dataPath, file] = ['dat', 'json.gz'].map((ending) =>
        path.join(directory, `${cycles}.${ending}`),
      );
      const { status, coverage, failure } = await onTimer(
        async ({ test, dut, pulse }) => {
          await pulse(dut.alarm_i, cycles);
          await dut.clk_i.cycles(2);
          test.expectEqual(dut.irq_o.value, 1);
        },
        { coveragePath: dataPath },
      );
      const passed = status === 'passed';
      writeCoverage(
        file,
        runCoverage({
          functional: coverage,
          dataPath: passed ? dataPath : undefined,
          root,
          failure: failure?.message,
        }),
      );
      runs.push({ test: 'timer/alarm', seed: cycles, passed, cycles, file });
    }
    const { assertions } = analyseCoverage({ root, runs }).benches[0];
    const withoutFailure = analyseCoverage({ root, runs: runs.slice(0, 1) }).benches[0].assertions;
    rmSync(directory, { recursive: true });
    assert.deepEqual(
      assertions
        .filter(({ source }) => source)
        .map(({ name, status, passes, failures }) => [name, status, passes, failures]),
      [
        ['timer.raises_irq', 'passed', 1, 0],
        ['timer.one_alarm', 'failed', 0, 1],
        ['timer.count_wraps', 'never triggered', 0, 0],
      ],
    );
    assert.equal(withoutFailure.find(({ name }) => name === 'timer.one_alarm').status, 'uncounted');
  });

  it('count an illegal bin as a failure of the design', async () => {
    const group = covergroup('g', { points: { p: { value: (v) => v, bins: [0], illegal: { one: 1 } } } });
    const { status, failure } = await onTimer(({ test }) => test.cover(group).sample(1));
    assert.deepEqual(
      [status, failure.message],
      ['failed', 'covergroup g at test: illegal bin p.one was hit by 1'],
    );
  });
});
