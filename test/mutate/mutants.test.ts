import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findMutants } from '../../src/mutate/candidates';
import { offByOne } from '../../src/mutate/changes';
import { instrument } from '../../src/mutate/instrument';
import { Journal } from '../../src/mutate/journal';
import { roundsOf } from '../../src/mutate/order';
import { BugPatch, readBugs } from '../../src/mutate/patches';
import { sampleMutants } from '../../src/mutate/sample';
import { SourceFile } from '../../src/mutate/syntax';
import { readWaivers, waiverText } from '../../src/mutate/waivers';
import { mutationSchema } from '../../src/report/mutation-results';
import { scoreOf } from '../../src/report/mutation-score';
import { readStored } from '../../src/report/results';
import { ScratchProject } from '../support/project';
import { root } from '../support/simulate';

const inModule = (body) =>
  SourceFile.parse('m.sv', `module m #(parameter int W = 3 + 1) ();\n${body}\nendmodule\n`);
const mutantsOf = async (body) => findMutants([await inModule(body)]).mutants;
const changesOf = async (body, kind?) =>
  (await mutantsOf(body))
    .filter((mutant) => !kind || mutant.kind === kind)
    .map(({ target }) => `${target.from} => ${target.to}`);
const forms = (text) => [
  text,
  `\ufeff${text}`,
  text.replaceAll('\n', '\r\n'),
  Buffer.from(`\ufeff${text}`, 'utf16le'),
  `\n\n${text}\n\n`,
  text.trimEnd(),
];

let scratch;
function written(name, content) {
  const path = (scratch ??= new ScratchProject()).path(name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

describe('mutants', () => {
  it('swap operators, with the parentheses that keep the grouping', async () => {
    assert.deepEqual(await changesOf('assign y = a || b || c && !d;', 'operator'), [
      'a || b || c && !d => (a || b) && (c && !d)',
      'a || b => a && b',
      'c && !d => (c || !d)',
      '!d => d',
    ]);
    assert.deepEqual(await changesOf('assign y = {a < b, &c, ~d};', 'operator'), [
      'a < b => a <= b',
      '&c => |c',
      '~d => d',
    ]);
  });

  it('invert and stick conditions, but invert none twice', async () => {
    assert.deepEqual(await changesOf('assign y = s ? a : b;', 'condition'), [
      's => !s',
      "s => 1'b1",
      "s => 1'b0",
    ]);
    assert.deepEqual(await changesOf('always_comb if (a == b) y = c;', 'condition'), [
      "a == b => 1'b1",
      "a == b => 1'b0",
    ]);
  });

  it('put a constant off by one within its width', () => {
    const literals = ["1'b1", "4'b0011", "8'hFF", "8'sd7", "'h0f", '9', "'0", "'1", "2'bz1", '1.5'];
    assert.deepEqual(
      literals.map((literal) => offByOne(literal)[0]?.replacement),
      ["1'b0", "4'b0100", "8'hFE", "8'sd8", "'h10", '10', "1'b1", "~1'b1", undefined, undefined],
    );
  });

  it('change reset values, and leave the test for reset alone', async () => {
    const body = "always_ff @(posedge c or negedge n) if (!n) begin q <= '0; s <= W; end else q <= d;";
    assert.deepEqual(await changesOf(body, 'reset'), ["'0 => 1'b1", 'W => ~W']);
    assert.deepEqual(await changesOf(body, 'assignment'), ["q <= '0; => ;", 's <= W; => ;', 'q <= d; => ;']);
    assert.deepEqual(await changesOf(body, 'condition'), []);
  });

  it('count as reached only where nothing beside them masks them', async () => {
    const mutants = await mutantsOf('assign y = a && (b || c == d);');
    const { differs } = mutants.find(({ target }) => target.to === 'c != d').sites[0];
    assert.match(differs, /&& \(!\(b\)\) && \(\|\(a\)\)$/);
  });

  it('are not made of what shapes or checks the design', async () => {
    const body = `
      logic [W-1:0] memory[2*W];
      localparam int L = twice(W);
      function automatic int twice(int n); return n + n; endfunction
      if (W > 2) begin : g sub #(.N(W + 1)) u (.a(b[W-1]), .c(d[3:0])); end
      initial q = 1;
      assign unused_bits = a ^ b;
      assign pad = 1'bz;
      assign r = $urandom + a;
      assign k = W * 2;
      assert property (@(posedge c) a && b);
      always @(posedge c) if (a > b) $error("%d", a + 1);
      \`ifndef SYNTHESIS
      assign seen = a | b;
      \`endif`;
    assert.deepEqual(await changesOf(body), []);
  });

  it('are found around what the parser cannot read, which is named', async () => {
    const { mutants, unread } = findMutants([await inModule('assign y = a;\nassign z = a +* ) b;')]);
    assert.deepEqual([mutants.map(({ target }) => target.from), unread], [['a'], ['m.sv:3']]);
  });

  it('refuse nesting without end', () =>
    assert.rejects(inModule(`assign y = ${'('.repeat(600)}a${')'.repeat(600)};`), /nested more than 1000/));

  it('keep their names when other lines change, and differ where lines are alike', async () => {
    const body = 'always_comb begin\ny = a;\ny = a;\nend';
    const [before, after] = [await mutantsOf(body), await mutantsOf(`// A comment.\n${body}`)].map((all) =>
      all.map(({ id }) => id),
    );
    assert.deepEqual(after, before);
    assert.equal(new Set(before).size, 2);
  });

  it('are sampled by the seed, one from each stretch of the source', async () => {
    const all = await mutantsOf(Array.from({ length: 100 }, (_, n) => `assign y${n} = a;`).join('\n'));
    const places = (seed) => sampleMutants(all, 10, seed).map((mutant) => all.indexOf(mutant));
    assert.deepEqual(
      places(1).map((place) => Math.floor(place / 10)),
      [0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
    );
    assert.deepEqual(places(1), places(1));
    assert.notDeepEqual(places(1), places(2));
  });

  it('go into a copy that parses, and in which no line has moved', async () => {
    const mutants = await mutantsOf(
      'always_comb\nif (a && // why\n  b) y = c /* x */ +\n 1;\nelse y = \\d.e ;\nwire last;',
    );
    const copy = await SourceFile.parse('m.sv', instrument(mutants).get('m.sv'));
    assert.equal(copy.root.broken, false);
    assert.equal(copy.lineAt(copy.text.indexOf('wire last')), 7);
  });

  it('are tried only in runs that reach them, cheap ones first, and in another test before another seed', () => {
    const run = (test, seed, cycles, count) => ({ test, seed, cycles, variant: 'v', differences: [count] });
    const baseline = [
      run('long', 1, 900_000, 8),
      run('never', 1, 10, 0),
      run('short', 1, 100, 8),
      run('short', 2, 110, 8),
      run('other', 1, 9000, 8),
    ];
    assert.deepEqual(
      roundsOf(baseline, 0, 2)
        .flat()
        .map(({ test }) => test),
      ['short', 'other'],
    );
    assert.equal(roundsOf(baseline, 0, 9).flat().length, 4);
  });

  it('has a round with one run of each short test that reaches the mutant, whatever its tries', () => {
    const run = (test, seed, cycles, count) => ({ test, seed, cycles, variant: 'a', differences: [count] });
    const baseline = [
      run('random', 1, 20_000, 2 ** 20),
      run('long', 1, 900_000, 1),
      run('timer', 1, 9000, 1),
      run('timer', 2, 8000, 1),
      run('reset', 1, 500, 1),
      run('elsewhere', 1, 500, 0),
    ];
    const rounds = roundsOf(baseline, 0, 1).map((round) => round.map(({ test, seed }) => `${test} ${seed}`));
    assert.deepEqual(rounds, [['random 1'], ['reset 1', 'timer 2']]);
  });
});

describe('waivers of mutants', () => {
  const read = (content, mutants) => {
    written('coverage/b/equivalents.yaml', content);
    return readWaivers(scratch.root, 'b', mutants);
  };

  it('read the same however they were saved', async () => {
    const mutants = await mutantsOf("assign y = !a ? b : '0;");
    const text = mutants
      .map(({ target }) => waiverText(target).replace('reason: ""', 'Reason: why'))
      .join('');
    for (const form of forms(text)) assert.equal(read(form, mutants).byMutant.size, mutants.length);
  });

  it('need a reason, and are reported when stale', async () => {
    const [mutant] = await mutantsOf('assign y = a;');
    assert.throws(
      () => read(waiverText(mutant.target), [mutant]),
      /equivalents.yaml:5: reason: a reason is needed/,
    );
    assert.match(
      read(waiverText(mutant.target).replace('""', 'why'), []).problems[0],
      /equivalents.yaml:1: the design has no such mutant/,
    );
  });
});

describe('bug patches', () => {
  const patch = (from, to) =>
    `A bug.\nTests: a, b\n--- a/m.sv\n+++ b/m.sv\n@@ -2,2 +2,2 @@\n-${from}\n+${to}\n endmodule\n`;
  const asMutant = async (body, content) =>
    new BugPatch(root, written('bug.patch', content)).asMutant([await inModule(body)]);

  it('read the same however they were saved', async () => {
    for (const form of forms(patch('assign y = a;', 'assign y = ~a;'))) {
      const { sites } = await asMutant('assign y = a;', form);
      assert.deepEqual(
        sites.map(({ replacement }) => replacement),
        ['~a'],
      );
    }
  });

  it('belong also to each bench whose tests they name', () => {
    const bugsOf = (bench) => readBugs({ root, directory: join(root, 'tb', bench) });
    const stale = bugsOf('soc').find(({ name }) => name === 'stale-prefetched-data');
    assert.deepEqual(
      ['soc', 'pci-bridge', 'or1200'].map((bench) => stale.testsIn(bench)),
      [['soc/traffic'], ['host-fresh-data'], []],
    );
    assert.deepEqual(bugsOf('wishbone-ram'), []);
  });

  it('are refused with the cause', async () => {
    const refuses = (body, content, cause) => assert.rejects(asMutant(body, content), cause);
    await refuses('wire a;', patch('wire b;', 'wire c;'), /no longer applies to m.sv/);
    await refuses('wire a;', patch('wire a;', 'wire [1:0] a;'), /a bug may change statements/);
    await refuses('wire a;', patch('wire a;', 'wire a; // b'), /changes only comments/);
    await refuses('wire a;', patch('wire a;', 'wire ) a;'), /leaves a syntax error/);
    await refuses(
      'wire a;',
      patch('wire a;', 'wire b;').replaceAll('m.sv', '../n.sv'),
      /not among the design's sources/,
    );
    await refuses('wire a;', 'Only words.', /holds no unified diff/);
  });
});

describe('the shipped designs', () => {
  for (const [bench, folders] of [
    ['or1200', ['or1200']],
    ['pci-bridge', ['pci_bridge', 'common']],
  ]) {
    it(`${bench} is read whole, and its bugs and waivers fit its source`, async () => {
      const paths = folders.flatMap((folder) =>
        readdirSync(join(root, 'hdl', folder)).map((name) => `hdl/${folder}/${name}`),
      );
      const files = await Promise.all(
        paths
          .filter((path) => path.endsWith('.sv'))
          .map((path) => SourceFile.parse(path, readFileSync(join(root, path), 'utf8'))),
      );
      const { mutants, unread } = findMutants(files);
      assert.deepEqual([unread, readWaivers(root, bench, mutants).problems], [[], []]);
      const bugs = readBugs({ root, directory: join(root, 'tb', bench) });
      assert.ok((await Promise.all(bugs.map((bug) => bug.asMutant(files)))).length >= 12);
    });
  }
});

describe('what mutation stores', () => {
  it('has results of format 1 that can still be read', () => {
    const { mutants } = readStored(join(__dirname, 'fixtures/results-format-1.json'), mutationSchema);
    assert.equal(scoreOf(mutants).waived, 1);
  });

  it('has a journal that outlives a torn line, and forgets the runs of other sources', () => {
    const path = written('journal.jsonl', readFileSync(join(__dirname, 'fixtures/journal-format-1.jsonl')));
    const journal = new Journal(path, 'key');
    assert.deepEqual(journal.find('none', { test: 'b/t', seed: 1 }).differences, [4, 0]);
    journal.add({ subject: 'm', test: 'b/t', seed: 1, outcome: 'killed', cycles: 3, digest: 'd' });
    assert.deepEqual([new Journal(path, 'key').size, new Journal(path, 'other').size], [2, 0]);
  });
});
