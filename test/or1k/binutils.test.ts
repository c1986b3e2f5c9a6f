import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from 'tsuvm';
import { assemble, decode, DEFAULT_CONFIG, disassemble, encode, INSTRUCTIONS } from 'tsuvm/or1k';
import { anyItem, sourceOfItems } from '../../sequences/or1200/random-program';
import { profileFor } from '../../sequences/or1200/random/profile';
import { scratchDirectory } from '../support/system';

/** GNU as ends l.muldu in 0xD, where the manual has 0xC. */
const asGnuEncodes = (word) => (decode(word)?.mnemonic === 'l.muldu' ? (word | 1) >>> 0 : word);

const wordsOf = (bytes) => Array.from({ length: bytes.length / 4 }, (_, at) => bytes.readUInt32BE(4 * at));

describe('the encoder and the disassembler, against GNU binutils', () => {
  let folder;
  before(() => (folder = scratchDirectory()));

  const tool = (name, ...args) =>
    execFileSync(`or1k-elf-${name}`, args, { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 26 });

  function gnuAssemble(source) {
    writeFileSync(join(folder, 'a.s'), `${source}\n`);
    tool('as', 'a.s', '-o', 'a.o');
    tool('ld', '-Ttext=0', '-e0', 'a.o', '-o', 'a.elf');
    tool('objcopy', '-O', 'binary', 'a.elf', 'a.bin');
    return readFileSync(join(folder, 'a.bin'));
  }

  function gnuDisassemble(words) {
    const bytes = Buffer.alloc(4 * words.length);
    words.forEach((word, at) => bytes.writeUInt32BE(word, 4 * at));
    writeFileSync(join(folder, 'b.bin'), bytes);
    const listing = tool('objdump', '-Dz', '-b', 'binary', '-m', 'or1k', '-EB', 'b.bin');
    // On a 64-bit host it prints an address below 0 in 64 bits.
    return [...listing.matchAll(/^ *[\da-f]+:\t.{12}\t(.*)$/gm)].map(([, text]) =>
      text.replace(/0xf{8}(?=[\da-f]{8})/, '0x'),
    );
  }

  /** Each instruction with every operand at its lowest, at its highest, and at random. */
  function everyInstruction() {
    const random = new Random(1);
    const ranges = {
      D: [0, 31],
      A: [0, 31],
      B: [0, 31],
      I: [-0x8000, 0x7fff],
      S: [-0x8000, 0x7fff],
      K: [0, 0xffff],
      T: [0, 0xffff],
      L: [0, 63],
      N: [-(2 ** 25), 2 ** 25 - 1],
      P: [0, 0x3ffff],
    };
    return INSTRUCTIONS.flatMap((instruction) =>
      Array.from({ length: 20 }, (_, variant) => ({ instruction, variant })),
    ).map(({ instruction: { mnemonic, syntax }, variant }, at) => {
      const operands = [];
      const text = syntax.replace(/[A-Z]/g, (letter) => {
        const value = ranges[letter][variant] ?? random.int(...ranges[letter]);
        operands.push(letter === 'N' ? 4 * (at + value) : letter === 'P' ? value * 0x2000 : value);
        return 'DAB'.includes(letter)
          ? `r${value}`
          : letter === 'N'
            ? `.${value < 0 ? '' : '+'}${4 * value}`
            : `${operands.at(-1)}`;
      });
      return { text: `${mnemonic} ${text}`, word: encode(mnemonic, operands, 4 * at) };
    });
  }

  it('encodes every instruction as GNU as does', () => {
    const cases = everyInstruction();
    const source = cases.map(({ text }) => text).join('\n');
    const gnu = wordsOf(gnuAssemble(source));
    const ours = assemble(source).words()[0].words;
    assert.equal(gnu.length, cases.length);
    cases.forEach(({ text, word }, at) => {
      assert.equal(asGnuEncodes(word), gnu[at], text);
      assert.equal(ours[at], word, text);
    });
  });

  it('writes every instruction as objdump does', () => {
    const words = everyInstruction().map(({ word }) => word);
    assert.deepEqual(
      words.map((word, at) => disassemble(word, 4 * at)),
      gnuDisassemble(words.map(asGnuEncodes)),
    );
  });

  it('knows every ORBIS32 instruction that objdump knows', () => {
    const words = [];
    for (let opcode = 0; opcode < 64; opcode++) {
      for (let selector = 0; selector < 1024; selector++) {
        words.push(
          ((opcode << 26) | ([0x2e, 0x31, 0x38].includes(opcode) ? selector : selector << 16)) >>> 0,
        );
      }
    }
    const known = new Set(gnuDisassemble(words).map((text) => text.split(' ')[0]));
    const orbis32 = [...known].filter((name) => /^l\.(?!cust|ld$|sd$)/.test(name));
    assert.deepEqual(INSTRUCTIONS.map(({ mnemonic }) => mnemonic).sort(), orbis32.sort());
  });

  it('assembles a whole random program, with its labels, to the same bytes', () => {
    const profile = profileFor(DEFAULT_CONFIG);
    // The two differ on l.muldu, and GNU as refuses the upper half of the pages of l.adrp.
    const items = [...new Random(2).items(anyItem(profile), 1500)].filter(
      (item) => !/l\.(adrp|muldu)/.test(item),
    );
    const source = sourceOfItems(DEFAULT_CONFIG, items, 2);
    const gnu = gnuAssemble(source);
    for (const { address, bytes } of assemble(source).segments) {
      assert.deepEqual(wordsOf(Buffer.from(bytes)), wordsOf(gnu.subarray(address, address + bytes.length)));
    }
  });
});
