import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Trimmable, trimmed } from '../../sequences/or1200/random/trimming';

describe('trimming an item of a random program', () => {
  it('keeps what makes the address of an access', () => {
    const [address, value, store] = [
      'l.movhi r26,0x20; l.ori r26,r26,0x4',
      'l.xori r1,r0,-1',
      'l.sw 8(r26),r1',
    ];
    assert.deepEqual(trimmed(`${address}; ${value}; ${store}`), [
      address,
      `${address}; ${store}`,
      `${address}; ${value}`,
    ]);
  });

  it('keeps all before an address that may come from the accumulator', () => {
    assert.deepEqual(trimmed('l.mac r1,r2; l.macrc r26; l.lwz r1,0(r26)'), ['l.mac r1,r2; l.macrc r26']);
  });

  it('never parts a jump from its target or its delay slot', () => {
    const item = 'l.movhi r2,0x20; l.lwz r1,0(r2); l.movhi r26,hi(1f); l.jr r26; l.add r1,r1,r1; 1:';
    assert.deepEqual(trimmed(item), ['l.movhi r2,0x20; l.add r1,r1,r1', 'l.movhi r2,0x20; l.lwz r1,0(r2)']);
  });

  it("follows the item's own shrinking", () => {
    const item = new Trimmable(fc.nat(99).map((n) => `l.ori r1,r0,1; l.addi r2,r1,${n}; l.sub r3,r2,r2`));
    const { counterexample } = fc.check(
      fc.property(item, (text) => !/r1,\d\d/.test(text)),
      { seed: 1 },
    );
    assert.deepEqual(counterexample, ['l.addi r2,r1,10']);
  });
});
