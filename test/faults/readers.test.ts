// The ELF and HEX readers meet damaged files in test/or1k/loaders.test.ts, and file lists in test/designs.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { decodePoints } from '../../src/coverage/code-point';
import { readCoverage, writeCoverage } from '../../src/coverage/coverage-file';
import { readVerilatorData } from '../../src/coverage/verilator-data';
import { parseIntelHex } from '../../src/vip/or1k/program/intel-hex';
import { root } from '../support/simulate';
import { scratchDirectory } from '../support/system';

const fixtures = join(root, 'test/coverage/fixtures');
const check = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 200 });

/** Replaces a few stretches of a text with pieces that mean something in it. */
function damaged(text, pieces) {
  const edit = fc.tuple(fc.noBias(fc.nat(text.length)), fc.nat(3), fc.constantFrom(...pieces));
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce((all, [at, cut, piece]) => all.slice(0, at) + piece + all.slice(at + cut), text),
    );
}

describe('the readers', () => {
  let folder, path;
  before(() => (path = join((folder = scratchDirectory()), 'input')));

  it('give back the bytes of any Intel HEX image, however its records are cut and ordered', () => {
    const record = (type, offset, payload) => {
      const bytes = [payload.length, offset >> 8, offset & 0xff, type, ...payload];
      return `:${Buffer.from([...bytes, -bytes.reduce((sum, byte) => sum + byte)]).toString('hex')}\n`;
    };
    const piece = fc.record({
      gap: fc.oneof(fc.constant(0), fc.nat(100_000)),
      bytes: fc.uint8Array({ minLength: 1 }),
      rank: fc.nat(),
    });
    check(fc.nat(2 ** 31 - 1), fc.array(piece, { minLength: 1 }), (address, pieces) => {
      const expected = new Map();
      const placed = pieces.map(({ gap, bytes, rank }) => {
        const start = (address += gap);
        for (const byte of bytes) expected.set(address++, byte);
        return {
          rank,
          text: record(4, 0, [start >>> 24, (start >>> 16) & 0xff]) + record(0, start & 0xffff, bytes),
        };
      });
      const text =
        placed
          .sort((a, b) => a.rank - b.rank)
          .map((each) => each.text)
          .join('') + record(1, 0, []);
      const { segments } = parseIntelHex(Buffer.from(text));
      const read = segments.flatMap((segment) =>
        [...segment.bytes].map((byte, at) => [segment.address + at, byte]),
      );
      assert.deepEqual(new Map(read), expected);
    });
  });

  it("sum the counts of any of Verilator's coverage records by place", () => {
    const record = fc.tuple(fc.integer({ min: 1, max: 5 }), fc.constantFrom('a', 'b'), fc.nat());
    check(fc.array(record, { minLength: 1 }), (records) => {
      const expected = new Map();
      const lines = records.map(([line, instance, count]) => {
        expected.set(line, (expected.get(line) ?? 0) + count);
        const fields = { f: 'm.sv', l: line, n: 3, page: 'v_line/m', o: 'block', h: `TOP.${instance}` };
        return `C '${Object.entries(fields)
          .map(([key, value]) => `\x01${key}\x02${value}`)
          .join('')}' ${count}\n`;
      });
      writeFileSync(path, `# SystemC::Coverage-3\n${lines.join('')}`);
      const [file] = readVerilatorData(path, folder);
      assert.deepEqual(new Map(decodePoints(file).map(({ line, count }) => [line, count])), expected);
    });
  });

  it("refuse Verilator's damaged coverage data by name, or give what can be stored and read again", () => {
    const text = readFileSync(join(fixtures, 'verilator-5.006.dat'), 'utf8');
    check(damaged(text, ['', '\n', '\x01', '\x02', '-', ',', '9', "'", '%', '\t', '/']), (data) => {
      writeFileSync(path, data);
      let code;
      try {
        code = readVerilatorData(path, folder);
      } catch (error) {
        return assert.ok(error.message.startsWith(path), error);
      }
      writeCoverage(path, { groups: [], assertions: [], code });
      assert.deepEqual(readCoverage(path).code, code);
    });
  });

  it('refuse a damaged coverage file by name, or give counts that fit their points', () => {
    const text = gunzipSync(readFileSync(join(fixtures, 'run-format-1.json.gz'))).toString();
    check(damaged(text, ['', '-', '9', ',', '.5', '"', '\\n', '\\t', '[', 'null']), (data) => {
      writeFileSync(path, gzipSync(data));
      let points;
      try {
        points = readCoverage(path).code.flatMap(decodePoints);
      } catch (error) {
        return assert.ok(error.message.startsWith(`cannot read ${path}: it `), error);
      }
      assert.ok(
        points.every(({ line, count }) => Number.isInteger(line) && Number.isInteger(count) && count >= 0),
      );
    });
  });
});
