import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { rand, Random } from 'tsuvm';
import { picksOf } from '../../src/random/shrink/stimulus';
import { readStimulusFile, stimulusText } from '../../src/random/shrink/stimulus-file';
import { Tape } from '../../src/random/shrink/tape';

const FIXTURE = join(__dirname, 'fixtures/version-1.yaml');
const TEXT = readFileSync(FIXTURE, 'utf8');

describe('stimulus files', () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'stimulus-'))));
  after(() => rmSync(folder, { recursive: true }));

  const read = (content) => {
    writeFileSync(join(folder, 's.yaml'), content);
    return readStimulusFile(join(folder, 's.yaml'));
  };
  const textOf = (arbitrary) => {
    const tape = new Tape();
    new Random(1, 'a b', tape).draw(arbitrary);
    return stimulusText({ bench: 'b', test: 't', seed: 1, stimulus: tape.played }, new Set());
  };

  it('of version 1 play as they did when they were saved', () => {
    const { stimulus, ...header } = readStimulusFile(FIXTURE);
    assert.deepEqual(header, {
      bench: 'demo',
      test: 'mixed',
      seed: 7,
      failure: 'test.env: read N, expected N',
    });
    const tape = new Tape(stimulus);
    const changed = fc.constant('changed');
    const root = new Random(7, 'test', tape);
    assert.deepEqual(root.draw(changed), { mode: 'fast', key: 2n ** 64n, bytes: Uint8Array.of(1, 255) });

    const random = root.stream('env.sequencer.traffic');
    const draws = Array.from({ length: 9 }, () => random.draw(changed));
    assert.deepEqual(draws.map((draw) => (tape.skips(draw, '') ? '-' : draw)).join(''), '--42------');
    assert.deepEqual([...random.items(changed, 5)], []);
    const items = random.items(changed, 5);
    assert.deepEqual(items.next().value, { write: true, address: 0x80, offset: -12 });
    const plain = new Random(7, random.path);
    assert.equal(random.word(), [1, 2, 3, 4].map(() => plain.word()).at(-1));
    assert.equal(random.draw(changed), 'true');
    assert.equal([...items].length, 1);
    assert.deepEqual(tape.unplayed(), []);
  });

  it('are written as the fixture is', () => {
    const saved = readStimulusFile(FIXTURE);
    const moved = picksOf(saved.stimulus).flatMap(({ pick }) => (pick.noise ? [pick.id] : []));
    assert.equal(stimulusText(saved, new Set(moved)), TEXT);
  });

  it('give back any plain data', () => {
    const data = fc.oneof(
      fc.anything({ withBigInt: true, withUnicodeString: true, stringUnit: 'binary', maxDepth: 3 }),
      fc.constantFrom('null', 'No', '0x10', 'a: b', '#', '', 'a.b-c', '\u2028\u0085', Buffer.of(1, 2)),
      fc.int16Array(),
      fc.uint32Array(),
    );
    const property = fc.property(data, (value) => {
      assert.deepEqual(picksOf(read(textOf(fc.constant(value))).stimulus)[0].pick.value, value);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('hold descriptions as comments, whatever these contain', () => {
    const text = textOf(rand.described(fc.constant(5), () => 'l.add r1\r\nseed: [9'));
    assert.match(text, /# l\.add r1\n +# seed: \[9\n +- draw: 5/);
    assert.equal(read(text).seed, 1);
  });

  it('refuse to hold what is not plain data', () => {
    assert.throws(
      () => textOf(fc.constant({ at: new Date(0) })),
      /plain data to be saved, but it holds a Date/,
    );
  });

  it('read the same however an editor has saved them', () => {
    const utf16 = Buffer.from(`\ufeff${TEXT}`, 'utf16le');
    const variants = [
      `\ufeff${TEXT.replaceAll('\n', '\r\n')}`,
      `\n\n${TEXT.replaceAll('\n', '  \n\n')}`,
      TEXT.replace('seed', 'Seed').replace('streams', 'STREAMS').replaceAll('item:', 'Item:'),
      utf16,
      Buffer.from(utf16).swap16(),
    ];
    for (const variant of variants) assert.deepEqual(read(variant), readStimulusFile(FIXTURE));
  });

  const mistakes = [
    [Buffer.from(`# one\n# caf\xe9\n${TEXT}`, 'latin1'), /s\.yaml:2: this is not UTF-8/],
    ['', /s\.yaml:1: tsuvm-stimulus: missing, so this is no stimulus file/],
    [TEXT.replace('stimulus: 1', 'stimulus: 2'), /:1: tsuvm-stimulus: this tsuvm reads version 1 only/],
    [TEXT.replace('seed: 7', 'seed: -7'), /:4: seed: /],
    [TEXT.replace('skip: 2', 'skip: some'), /:10: skip: expected a count or "rest"/],
    [TEXT.replace('- draw: 0x2a', '- noise: 1'), /:11: .*expected one of/],
    [TEXT.replace('noise: 3', 'nose: 3'), /:15: .*nose/],
    [TEXT.replace('!bigint ', ''), /:8: 0x10000000000000000 needs more than 53 bits/],
    [TEXT.replace('!bigint 0x1', '!bigint z'), /:8: /],
    [TEXT.replace('0xff]', '0x100]'), /:8: a value does not fit in a Uint8Array/],
    [TEXT.replace('0x2a', '&a [*a]'), /:11: aliases are not supported/],
    [TEXT.slice(0, -5), /:19: /],
    [TEXT.replace('0x2a', '['.repeat(100_000)), /nested more than 64 deep/],
    ['- '.repeat(100_000), /nested more than 64 deep/],
    [' '.repeat(2 ** 24 + 1), /larger than the limit/],
  ];
  for (const [text, message] of mistakes) {
    it(`are refused with ${message.source}`, () =>
      assert.throws(() => read(text), { name: 'InputError', message }));
  }
});
