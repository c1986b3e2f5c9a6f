import assert from 'node:assert/strict';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { noSources, readFileList } from '../../src/cosim/build/file-list';
import { resolveSources } from '../../src/cosim/build/sources';
import { InputError } from '../../src/cosim/errors';
import { scratchDirectory, writeFiles } from '../support/system';

const FILES = ['a.v', 'sim/a.v', 'sim/b.v', 'ip/b.v', 'ip/c.v', 'ip/c.sv', 'rtl/d.v', 'my é/e+f.v'];

describe('a file list', () => {
  let root;
  before(() => (root = scratchDirectory(Object.fromEntries(FILES.map((name) => [name, ''])))));

  function read(text, others = {}) {
    writeFiles(root, { 'sim/top.f': text, ...others });
    const environment = { IP: join(root, 'ip'), ODD: join(root, 'my é'), WIDTH: '8' };
    const sources = readFileList(join(root, 'sim/top.f'), { root, environment });
    for (const key of ['files', 'lists', 'includeDirs', 'libraryDirs', 'libraryFiles'])
      sources[key] = sources[key].map((path) => relative(root, path));
    return sources;
  }

  it('gives files, folders, macros and libraries', () => {
    const text = `+incdir+../ip+../rtl+ -I. -incdir gone
      +define+A+B=2+C=8'hff -DD=\${WIDTH} -define E +define+TEXT=\\"x\\"+SUM="1 + 2"+NAME='"a b"'
      -y ../ip +libext+.v+.sv -v ../rtl/d.v -timescale=1ps/1ps
      -sverilog +v2k -top other -Wno-WIDTH --default-language 1364-2005 \\
      b.v b.v`;
    assert.deepEqual(read(text), {
      files: ['sim/b.v'],
      lists: ['sim/top.f'],
      includeDirs: ['ip', 'rtl', 'sim', 'sim/gone'],
      defines: { A: '', B: '2', C: "8'hff", D: '8', E: '', TEXT: '"x"', SUM: '1 + 2', NAME: '"a b"' },
      libraryDirs: ['ip'],
      libraryFiles: ['rtl/d.v'],
      libraryExtensions: ['.v', '.sv'],
      timescale: '1ps/1ps',
      verilatorArgs: ['-Wno-WIDTH', '--default-language', '1364-2005'],
    });
  });

  for (const [what, text, files, others] of [
    ['looks beside itself, then in the root', 'a.v rtl/d.v', ['sim/a.v', 'rtl/d.v']],
    ['reads a list after -F from its own folder', '-F ../ip/ip.f', ['ip/b.v'], { 'ip/ip.f': 'b.v' }],
    [
      'reads a list after -f from the outer folder, the root, then its own',
      '-f ../ip/ip.f',
      ['sim/b.v', 'rtl/d.v', 'ip/c.v'],
      { 'ip/ip.f': 'b.v rtl/d.v c.v' },
    ],
    ['expands variables', '$IP/b.v ${IP}//c.v $(ODD)/e+f.v', ['ip/b.v', 'ip/c.v', 'my é/e+f.v']],
    ['skips comments', '// x.v\n# y.v\na.v /* z.v\n z.v */ b.v // w.v', ['sim/a.v', 'sim/b.v']],
    ['takes quotes', `"../my é/e+f.v" '../my é/e+f.v' ../my\\ é/e+f.v "$IP"/b.v`, ['my é/e+f.v', 'ip/b.v']],
    ['takes backslashes for slashes', '..\\ip\\b.v', ['ip/b.v']],
    ['expands a wildcard', '../ip/*.v', ['ip/b.v', 'ip/c.v']],
    ['may be empty', '', []],
  ]) {
    it(what, () => assert.deepEqual(read(text, others).files, files));
  }

  for (const [text, message, others] of [
    ['a.v\n\nnone.v', /top\.f:3: there is no file none\.v \(looked for .*sim\/none\.v and /],
    ['/*\n*/ -F ../ip/ip.f', /ip\.f:2: there is no file a\.v/, { 'ip/ip.f': 'b.v\na.v' }],
    ['\n-f none.f', /top\.f:2: there is no file none\.f/],
    ['-f x.f', /x\.f:2: the lists include each other: top\.f > x\.f > top\.f/, { 'sim/x.f': '\n-F top.f' }],
    ['\n$NOWHERE/a.v', /top\.f:2: the environment variable NOWHERE is not set/],
    ['a.v\n"b.v\n"', /top\.f:2: this quote has no end/],
    ['a.v /* b.v', /top\.f:1: this comment has no end/],
    ['-y', /top\.f:1: -y needs an argument/],
    ['+define+=1', /top\.f:1: =1 does not define a macro/],
    ['--frobnicate', /top\.f:1: the option --frobnicate is unknown/],
    ['../ip', /top\.f:1: there is no file \.\.\/ip/],
    [' '.repeat(2 ** 22 + 1), /larger than the limit/],
  ]) {
    it(`is refused with ${message.source}`, () =>
      assert.throws(() => read(text, others), { name: 'InputError', message }));
  }

  it('reads a list once however often it is named, to a depth of 64', () => {
    const chain = (depth) =>
      Object.fromEntries(
        Array.from({ length: depth }, (_, at) => [
          `sim/${at}.f`,
          at === depth - 1 ? 'a.v' : `-f ${at + 1}.f -f ${at + 1}.f`,
        ]),
      );
    assert.deepEqual(read('-f 0.f', chain(63)).files, ['sim/a.v']);
    assert.throws(() => read('-f 0.f', chain(64)), /nest more than 64 deep/);
  });

  it("yields to the design's own folders and macros", () => {
    writeFiles(root, { 'sim/TOP.F': '+incdir+../ip +define+A=1+B=1 a.v' });
    const design = { top: 't', sources: ['sim/TOP.F', 'sim/a.v'], includeDirs: ['rtl'], defines: { B: 2 } };
    assert.deepEqual(resolveSources(design, { root, directory: root }), {
      ...noSources(),
      files: [join(root, 'sim/a.v')],
      lists: [join(root, 'sim/TOP.F')],
      includeDirs: [join(root, 'rtl'), join(root, 'ip')],
      defines: { A: '1', B: '2' },
    });
  });

  it('means the same however it is laid out, quoted and saved', () => {
    const utf16 = (text) => Buffer.from(text, 'utf16le');
    const encodings = [(text) => text, (text) => `\ufeff${text}`, (text) => utf16(`\ufeff${text}`)];
    const entry = fc.record({
      file: fc.constantFrom(...FILES),
      quote: fc.constantFrom(
        (path) => `"${path}"`,
        (path) => `'${path}'`,
        (path) => path.replaceAll(' ', '\\ '),
      ),
      gap: fc.constantFrom(' ', '\t', '\n\n', ' // "a\n', ' # $B\n', ' /* -f\n*/', ' \\\n'),
    });
    const encoding = fc.constantFrom(...encodings, utf16, (text) => utf16(`\ufeff${text}`).swap16());
    const property = fc.property(
      fc.array(entry),
      fc.constantFrom('\n', '\r\n', '\r'),
      encoding,
      (entries, lineEnd, encode) => {
        const text = entries.map(({ file, quote, gap }) => quote(`../${file}`) + gap).join('');
        const files = new Set(entries.map(({ file }) => file));
        assert.deepEqual(read(encode(text.replaceAll('\n', lineEnd))).files, [...files]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('is read, or refused with its line, whatever it holds', () => {
    const pieces = `-f -F -y -v -D + +define+ +incdir+ a.v top.f " ' \\ $ \${ } $IP /* */ // # * ? [ = / \0`;
    const piece = fc.oneof(
      fc.constantFrom(...pieces.split(' '), ' ', ' ', '\n'),
      fc.string({ maxLength: 2 }),
    );
    const property = fc.property(fc.array(piece), (chosen) => {
      try {
        read(chosen.join(''));
      } catch (error) {
        assert.ok(error instanceof InputError, error);
        assert.match(error.message, /top\.f:\d+: /);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});
