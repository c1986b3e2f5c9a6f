import assert from 'node:assert/strict';
import { assemble, disassemble, encode, Program } from 'tsuvm/or1k';

describe('assemble', () => {
  it('places segments and names addresses', () => {
    const program = assemble('.org 0x100 # reset\nstart: l.j next; l.nop\n.org 0x200; next: .word start+010');
    assert.deepEqual(
      program.words().map(({ address, words }) => [address, ...words]),
      [
        [0x100, 0x40, 0x15000000],
        [0x200, 0x108],
      ],
    );
    assert.deepEqual(
      [0xfc, 0x100, 0x104, 0x200].map((address) => program.nameOf(address)),
      [undefined, 'start', 'start+0x4', 'next'],
    );
    assert.equal(
      disassemble(0x40, 0x100, (target) => program.nameOf(target)),
      'l.j 0x200 <next>',
    );
  });

  for (const [source, message] of [
    ['l.nop\nl.fly r1', /line 2, "l.fly r1": unknown instruction l.fly/],
    ['l.add r1,r2', /l.add takes 3 operands, got 2/],
    ['l.add r1,r2,r32', /register 32 is not an integer from 0 to 31/],
    ['l.add r1,r2,3', /expected a register, got "3"/],
    ['l.ori r1,r2,-1', /immediate -1/],
    ['l.addi r1,r2,65536', /immediate 65536/],
    ['.word 0189', /0189 begins with 0, and is not octal/],
    ['l.j 2', /jump distance/],
    ['l.j 1f', /label 1f is not defined/],
    ['l.j 1 2', /cannot read "1 2"/],
    ['.word 0x100000000', /does not fit in a word/],
    ['a: l.nop; a: l.nop', /label a is defined twice/],
    ['.org 8; l.nop; .org 4', /must go forwards/],
  ]) {
    it(`refuses ${JSON.stringify(source)}`, () =>
      assert.throws(() => assemble(source), { name: 'ProgramError', message }));
  }

  it('refuses to encode what it does not know, and shows a word that is no instruction', () => {
    assert.throws(() => encode('l.cust1'), /unknown instruction l.cust1/);
    assert.equal(disassemble(0x70000000), '.word 0x70000000');
  });
});

describe('Program', () => {
  const bytes = (...values) => Uint8Array.of(...values);

  it('joins parts that share a word', () => {
    const program = new Program([
      { address: 3, bytes: bytes(3, 4) },
      { address: 1, bytes: bytes(1) },
    ]);
    assert.deepEqual(program.words(), [{ address: 0, words: Uint32Array.of(0x00010003, 0x04000000) }]);
  });

  it('refuses parts that overlap or leave the address space', () => {
    assert.throws(
      () => new Program([0, 1].map((address) => ({ address, bytes: bytes(1, 2) }))),
      /overlap at 0x00000001/,
    );
    assert.throws(() => new Program([{ address: 0xffffffff, bytes: bytes(1, 2) }]), /past the 32-bit/);
  });
});
