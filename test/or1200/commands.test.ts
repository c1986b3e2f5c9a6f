import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLValidator } from 'fast-xml-parser';
import { matchesThesis } from '../../tb/or1200/cache-study/pairs';
import { testsOfSuite } from '../../tb/or1200/cache-study/suite';
import { pairTable, suiteTable } from '../../tb/or1200/cache-study/tables';
import { scratchDirectory } from '../support/system';

const ROOT = join(__dirname, '../..');

function tsuvm(...args) {
  const node = ['-C', 'tsuvm-source', '-r', 'tsx/cjs', 'src/cli/main.ts'];
  return spawnSync(process.execPath, [...node, ...args], { cwd: ROOT, encoding: 'utf8' });
}

describe('tsuvm program', () => {
  const folder = join(scratchDirectory({ 'my programs/empty': '' }), 'my programs');

  function write(name, content) {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  }

  /** Builds a file the way a user would, with the GNU tools alone. */
  function link(name, source, address = '0x100') {
    const elf = join(folder, `${name}.elf`);
    const flags = ['-nostdlib', `-Wl,-Ttext=${address},-e${address},--nmagic`];
    execFileSync('or1k-elf-gcc', [...flags, write(`${name}.S`, source), '-o', elf]);
    return elf;
  }

  it('runs C, passes its output through, and takes at most 1.5 cycles an instruction', () => {
    const { status, stdout } = tsuvm('program', 'test/or1200/programs/primes.c');
    assert.match(stdout, /^π\(2000\) = 303\nreport\(0x0000012f\);\ninstructions +\d+\n/m);
    const cyclesEach = Number(/([\d.]+) with caches on/.exec(stdout)[1]);
    assert.ok(cyclesEach > 1 && cyclesEach <= 1.5, stdout);
    assert.equal(status, 0);
  });

  it('counts what a HEX file does, and fails on its exit status', () => {
    const source = `
      l.ori r3, r0, 0x8009
      l.mtspr r0, r3, 17
      l.lwz r3, 0x2000(r0)
      l.lwz r3, 0x2004(r0)
      l.sw 0x2008(r0), r3
      l.sw 0x3000(r0), r3
      l.addi r3, r3, -256
      l.nop 1
    `;
    const hex = join(folder, 'status.hex');
    execFileSync('or1k-elf-objcopy', ['-O', 'ihex', link('status', source), hex]);
    const { status, stdout, stderr } = tsuvm('program', hex);
    assert.match(stdout, /^instructions +8$/m);
    assert.match(stdout, /^loads +1 hits, 1 misses, 0 uncached/m);
    assert.match(stdout, /^stores +1 hits, 1 misses, 0 uncached/m);
    const [, instruction, data] = /(\d+) instruction, (\d+) data/.exec(stdout).map(Number);
    assert.equal(data, 6);
    assert.match(stdout, new RegExp(`^energy +${4 + 20 * (instruction + data)} `, 'm'));
    assert.match(stderr, /exited with r3 = -256 \(0xffffff00\)/);
    assert.equal(status, 1);
  });

  it('waits out a long doze, and names the exception that leads into empty memory', () => {
    const source = `
      l.movhi r3, 0xa000
      l.ori r3, r3, 30000
      l.mtspr r0, r3, 0x5000
      l.ori r3, r0, 0x10
      l.mtspr r0, r3, 0x4000
      l.movhi r4, 0x4000
      l.sw 0(r4), r0
    `;
    const { status, stderr } = tsuvm('program', link('wild', source));
    assert.match(stderr, /loops for ever at 0x00000700, after exception 0x200 \(busError\) at 0x00000118/);
    assert.equal(status, 1);
  });

  it('gives up at the cycle limit', () => {
    const file = write('count.S', '1: l.addi r3, r3, 1\n l.j 1b\n l.nop\n');
    const { status, stderr } = tsuvm('program', '--max-cycles', '5,000', file);
    assert.match(stderr, /5,?000 cycles/);
    assert.equal(status, 1);
  });

  it('refuses a file that cannot run, with the cause', () => {
    const refused = [
      [write('sum.hex', ':0401000015000001E4\n:00000001FF\n'), /sum\.hex.*checksum/],
      [link('high', 'l.nop 1\n', '0x2000'), /high\.elf: .*nothing at the reset vector/],
      [link('far', 'l.nop 1\n', '0x40000000'), /far\.elf: .*outside RAM/],
    ];
    for (const [file, cause] of refused) {
      const { status, stderr } = tsuvm('program', file);
      assert.match(stderr, cause);
      assert.equal(status, 2);
    }
  });
});

describe('tsuvm cache-study', () => {
  const counts = (hits, misses) => ({ hits, misses, uncached: 0, qmem: 0 });
  const profile = {
    fetches: counts(1200, 2),
    loads: counts(3, 4),
    stores: counts(5, 6),
    bus: { instruction: 8, data: 27 },
  };

  it("measures the thesis's hit counts in the data cache's coverage", () => {
    const { status, stdout, stderr } = tsuvm('cache-study', '--suite', 'none');
    assert.equal(status, 0, stderr);
    assert.match(stdout, /^2\.2 +swap nested loops +loads +3,072 +3,072 +1,024 /m);
    const { format, pairs } = JSON.parse(readFileSync(join(ROOT, 'build/cache-study/results.json'), 'utf8'));
    assert.equal(format, 1);
    assert.deepEqual(
      pairs.map(({ pair, hits }) => `${pair}: ${hits}`),
      ['1: 768,384', '2: 0,3072', '3: 0,508', '4: 0,127', '5: 0,127', '6: 0,127'],
    );
    // The profiles come from the retirement port, so they are a second count of the same accesses.
    for (const { access, hits, misses, profiles } of pairs) {
      assert.deepEqual(
        profiles.map((each) => each[`${access}s`]),
        [counts(hits[0], misses[0]), counts(hits[1], misses[1])],
      );
    }
    const plot = readFileSync(join(ROOT, 'build/cache-study/hits.svg'), 'utf8');
    assert.equal(XMLValidator.validate(plot), true);
    assert.equal(plot.match(/>3,072</g).length, 2);
  });

  it('says so when a count differs from the published one', () => {
    const profiles = [1, 2].map((energy) => ({ ...profile, energy }));
    const pair = { pair: 4, change: '', access: 'load', published: [0, 127], hits: [0, 126], misses: [1, 1] };
    assert.equal(matchesThesis(pair), false);
    assert.match(pairTable([{ ...pair, profiles }]), /differ from the published ones in pair 4/);
  });

  it("shows each test's share of a suite's energy", () => {
    const tests = [100, 300].map((energy) => ({ ...profile, test: `t${energy}`, instructions: 9, energy }));
    assert.match(suiteTable(tests), /^t300 +9 +1,200 +2 +8 +10 +35 +300 +75% #{15}$/m);
  });

  it('knows the suites of the bench', () => {
    assert.ok(testsOfSuite('smoke').some(({ name }) => name === 'random'));
    assert.throws(() => testsOfSuite('nightly'), /no suite nightly; use .*smoke.*none/);
  });
});
