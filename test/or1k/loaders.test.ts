import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { compileProgram, Iss, loadProgram, ProgramError } from 'tsuvm/or1k';
import { programFromFile } from '../../sequences/or1200/c-runtime';
import { parseElf } from '../../src/vip/or1k/program/elf';
import { parseIntelHex } from '../../src/vip/or1k/program/intel-hex';
import { scratchDirectory } from '../support/system';

const SOURCE =
  '.org 0x100\n.global _start\n_start: l.ori r3,r0,STATUS\nfinish: l.nop 1\n.org 0x10000\n.word 0xcafef00d\n';

function record(type, offset, ...payload) {
  const bytes = [payload.length, offset >> 8, offset & 0xff, type, ...payload];
  return `:${Buffer.from([...bytes, -bytes.reduce((sum, byte) => sum + byte)])
    .toString('hex')
    .toUpperCase()}\n`;
}
const END = record(1, 0);

function run(program) {
  const iss = new Iss(program);
  iss.run(100_000);
  return iss;
}

describe('programs from files', () => {
  let folder, elf;
  const save = (name, content) => (writeFileSync(join(folder, name), content), join(folder, name));
  const compile = (sources, options) =>
    compileProgram({
      sources,
      flags: ['-Wl,-N,-Ttext=0'],
      cacheDirectory: join(folder, 'cache'),
      ...options,
    });
  const converted = (format, name) => (
    execFileSync('or1k-elf-objcopy', ['-O', format, elf, join(folder, name)]),
    join(folder, name)
  );
  const refuses = (file, message) =>
    assert.throws(() => loadProgram(file), { name: 'ProgramError', message });

  before(() => {
    folder = join(scratchDirectory(), 'with a space');
    mkdirSync(folder);
    save('status.h', '#define STATUS 7\n');
    elf = compile([save('seven.S', `#include "status.h"\n${SOURCE}`)]);
  });

  it('reads the same memory from ELF, Intel HEX and a raw binary', () => {
    const program = loadProgram(elf);
    assert.equal(run(program).exitStatus, 7);
    assert.equal(program.nameOf(0x104), 'finish');
    assert.deepEqual(loadProgram(converted('ihex', 'a.hex')).words(), program.words());
    assert.deepEqual(loadProgram(converted('ihex', 'no-extension')).words(), program.words());
    assert.deepEqual(loadProgram(converted('binary', 'a.BIN')).words(), program.words());
    assert.equal(loadProgram(join(folder, 'a.BIN'), { address: 0x4000 }).segments[0].address, 0x4000);
  });

  it('names the file and the cause when it cannot read one', () => {
    refuses(join(folder, 'absent.elf'), /absent.elf: no such file/);
    refuses(folder, /not a regular file/);
    refuses(save('empty.hex', ''), /the file is empty/);
    refuses(save('notes.txt', 'hello'), /neither ELF nor Intel HEX/);
    refuses(save('text.elf', 'hello'), /not an ELF file/);
    truncateSync(save('huge.bin', ''), 65 << 20);
    refuses(join(folder, 'huge.bin'), /larger than the limit of 64 MiB/);
    assert.throws(() => loadProgram(elf, { address: -1 }), /address must be/);
    assert.throws(() => new Iss(loadProgram(elf), { config: { ramBytes: 0x1000 } }), /outside RAM/);
  });

  describe('ELF', () => {
    const changed = (at, ...bytes) => {
      const file = readFileSync(elf);
      file.set(bytes, at);
      return save('changed.elf', file);
    };

    it('refuses other machines and other kinds of file', () => {
      refuses(changed(18, 0, 243), /for RISC-V, not for OpenRISC/);
      refuses(save('host.elf', readFileSync('/bin/sh')), /not for OpenRISC/);
      refuses(changed(4, 2), /only 32-bit big-endian/);
      refuses(changed(17, 1), /an object file.*link it first/);
      refuses(changed(17, 3), /not a static executable/);
      refuses(changed(43, 31), /damaged ELF file/);
      refuses(changed(45, 0), /nothing to load/);
    });

    it('refuses a file cut short anywhere', () => {
      const file = readFileSync(elf);
      const length = fc.integer({ min: 4, max: file.length - 1 });
      fc.assert(
        fc.property(length, (cut) =>
          assert.throws(() => parseElf(file.subarray(0, cut)), /truncated ELF file/),
        ),
        { seed: 1 },
      );
    });

    it('loads or refuses a damaged file, and never crashes', () => {
      const { length } = readFileSync(elf);
      const place = fc.oneof(fc.nat(115), fc.integer({ min: length - 400, max: length - 1 }));
      const damage = fc.property(fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1 }), (changes) => {
        const file = readFileSync(elf);
        for (const [at, byte] of changes) file[at] = byte;
        try {
          parseElf(file).words();
        } catch (error) {
          assert.ok(error instanceof ProgramError, error);
        }
      });
      fc.assert(damage, { seed: 1, numRuns: 500 });
    });
  });

  describe('Intel HEX', () => {
    const clean = record(4, 0, 0, 1) + record(0, 0x100, 0xa8, 0x60, 0, 7) + record(5, 0, 0, 0, 1, 0) + END;
    const parse = (text) => parseIntelHex(Buffer.from(text));

    for (const [name, bytes] of Object.entries({
      'a byte-order mark': Buffer.from(`\ufeff${clean}`),
      CRLF: Buffer.from(clean.replaceAll('\n', '\r\n')),
      'lone CRs': Buffer.from(clean.replaceAll('\n', '\r')),
      'UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le'),
      'big-endian UTF-16': Buffer.from(clean, 'utf16le').swap16(),
      'small letters': Buffer.from(clean.toLowerCase()),
      'blank lines, spaces and comments': Buffer.from(
        `\n# made by hand\n${clean.replaceAll('\n', ' \n\n\t')}`,
      ),
      'no last newline': Buffer.from(clean.trimEnd()),
      'a Ctrl-Z at the end': Buffer.from(`${clean}\x1a`),
    })) {
      it(`reads a file with ${name}`, () => {
        assert.deepEqual(loadProgram(save('saved.HEX', bytes)).words(), [
          { address: 0x10100, words: Uint32Array.of(0xa8600007) },
        ]);
      });
    }

    it('wraps within a segment, and carries under a linear base', () => {
      const places = (type) =>
        parse(record(type, 0, 0x10, 0) + record(0, 0xffff, 1, 2) + END).segments.map(
          ({ address }) => address,
        );
      assert.deepEqual(places(2), [0x10000, 0x1ffff]);
      assert.deepEqual(places(4), [0x1000ffff]);
    });

    for (const [text, message] of [
      [`:0100000001FF\n${END}`, /line 1: bad checksum 0xff, the record needs 0xfe/],
      [`\n:02000000\n${END}`, /line 2: truncated record/],
      [`:00000001FF00`, /overlong record/],
      [`:0100000G01FE`, /"G" is not a hexadecimal digit/],
      ['deadbeef', /starts with ":"/],
      [record(6, 0) + END, /unknown record type 0x06/],
      [record(4, 0, 1) + END, /holds 2 bytes, not 1/],
      [record(0, 0, 1), /no end-of-file record/],
      [END + record(0, 0, 1), /line 2: more text after/],
      [record(0, 0, 1, 2) + record(0, 1, 3) + END, /overlap at 0x00000001/],
      [END, /has no data/],
    ]) {
      it(`refuses with ${message.source}`, () =>
        assert.throws(() => parse(text), { name: 'ProgramError', message }));
    }

    it('notices any one changed digit', () => {
      const digits = [...clean].flatMap((character, at) => (/\w/.test(character) ? [at] : []));
      const change = fc.property(
        fc.constantFrom(...digits),
        fc.constantFrom(...'0123456789ABCDEF'),
        (at, digit) => {
          fc.pre(clean[at] !== digit);
          assert.throws(() => parse(clean.slice(0, at) + digit + clean.slice(at + 1)), ProgramError);
        },
      );
      fc.assert(change, { seed: 1, numRuns: 300 });
    });
  });

  describe('compileProgram', () => {
    it('builds again only when a source, a header or a flag changes', () => {
      const source = [join(folder, 'seven.S')];
      const { ino } = statSync(elf);
      assert.equal(statSync(compile(source)).ino, ino);
      save('status.h', '#define STATUS 8\n');
      assert.equal(run(loadProgram(compile(source))).exitStatus, 8);
      save('status.h', '#define STATUS 7\n');
      assert.equal(compile(source), elf);
      assert.notEqual(compile(source, { flags: ['-Wl,-N,-Ttext=0', '-g'] }), elf);
    });

    it('sees a change in a file that the assembler includes', () => {
      const source = save('includes.S', `.include "${join(folder, 'value.inc')}"\n${SOURCE}`);
      for (const status of [1, 2]) {
        save('value.inc', `.set STATUS,${status}\n`);
        assert.equal(run(loadProgram(compile([source]))).exitStatus, status);
      }
    });

    it('sees one that a header has it include, and one that the linker script includes', () => {
      save('outer.h', `.include "${join(folder, 'value.inc')}"\n`);
      const source = save('indirect.S', `#include "outer.h"\n${SOURCE}`);
      const linkerScript = save('outer.ld', `INCLUDE "${join(folder, 'inner.ld')}"\n`);
      for (const value of [1, 2]) {
        save('value.inc', `.set STATUS,${value}\n`);
        assert.equal(run(loadProgram(compile([source]))).exitStatus, value);
        save('inner.ld', `SECTIONS { .text ${value << 12} : { *(.text) } }\n`);
        const linked = compile([join(folder, 'seven.S')], { linkerScript, flags: ['-Wl,-N'] });
        assert.equal(loadProgram(linked).nameOf((value << 12) + 0x104), 'finish');
      }
    });

    it('compiles a source saved as UTF-16', () => {
      const source = save(
        'wide.S',
        Buffer.from(`\ufeff#include "status.h"\n${SOURCE}`.replaceAll('\n', '\r\n'), 'utf16le'),
      );
      assert.equal(run(loadProgram(compile([source]))).exitStatus, 7);
    });

    it('passes on why it failed', () => {
      assert.throws(() => compile([save('bad.c', 'int main(void) { return x; }\n')]), /bad.c:1:.*undeclared/);
      assert.throws(() => compile([save('a.cpp', '\n')]), /must be named .c, .S or .s/);
      assert.throws(() => compile([]), /at least one source/);
      mkdirSync(join(folder, 'nothing'));
      assert.throws(
        () => compile([save('a.c', '\n')], { compiler: join(folder, 'nothing/gcc') }),
        /cannot run .*gcc-or1k-elf/,
      );
    });
  });

  describe('the C runtime', () => {
    it('runs assembly that has a main, that starts with code, or that places its own vectors', () => {
      for (const [name, source] of [
        ['main.S', '.global main\nmain: l.jr r9\nl.ori r11,r0,5\n'],
        ['code.S', '.global _start\n_start: l.ori r3,r0,5\nl.nop 1\n'],
        ['vectors.s', '.org 0x100\nl.ori r3,r0,5\nl.nop 1\n'],
      ]) {
        assert.equal(run(programFromFile(save(name, source))).exitStatus, 5, name);
      }
    });

    it('reports an exception that has no handler', () => {
      const source =
        '#include "runtime.h"\nint main(void) { report(42); return *(volatile int *)0x2000000; }\n';
      const { exitStatus, output } = run(programFromFile(save('wild.c', source)));
      assert.equal(exitStatus, 0x102);
      assert.match(
        output,
        /^report\(0x0000002a\);\nunhandled exception 0x200 at 0x\w{8}, EEAR 0x02000000\n$/,
      );
    });
  });
});
