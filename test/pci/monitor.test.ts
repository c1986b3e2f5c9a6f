import assert from 'node:assert/strict';
import { formatPciTransaction } from '../../src/vip/pci/monitor/format';
import { watch } from './clocks';

const W = 'memory-write@1000';
const only = (clocks) => {
  const { settled } = watch(clocks);
  assert.equal(settled.length, 1);
  return settled[0];
};

describe('PCI monitor', () => {
  it('gives each word its address, time and waits', () => {
    const { phases, decode, initiator, target, startTime, endTime } = only(
      'memory-read@1000 by=2 | F I be=c | F I D be=c | F I D T ad=11 be=c | F D | F D T ad=22 | I D T ad=22',
    );
    assert.deepEqual([decode, initiator, target, startTime, endTime], ['medium', 2, 1, 30, 210]);
    assert.deepEqual(
      phases.map((phase) => Object.values(phase)),
      [
        [0x1000, 0x11, 0xc, 120, 3, 0, 2, false, false],
        [0x1004, 0x22, 0xf, 210, 6, 2, 1, false, false],
      ],
    );
  });

  for (const [termination, words, clocks] of [
    ['completed', 2, 'F I D T | I D T'],
    ['retry', 0, 'F I D S | I D S'],
    ['disconnect-with-data', 1, 'F D T S | I D T S'],
    ['disconnect-without-data', 1, 'F I D T | F I D S | I D S'],
    ['target-abort', 1, 'F I D T | I S'],
    ['master-abort', 0, 'I | I | I | I'],
    ['reset', 1, 'F I D T | reset'],
  ]) {
    it(`recognises ${termination}`, () => {
      const transaction = only(`${W} | ${clocks}`);
      assert.deepEqual([transaction.termination, transaction.phases.length], [termination, words]);
    });
  }

  it('keeps the word that was refused', () => {
    assert.deepEqual(only(`${W} | F I D T | F I D S ad=7 be=3 | I D S`).refused, { byteEnables: 3, data: 7 });
    assert.equal(only(`${W} | F I D T S | I D S`).refused, undefined);
  });

  it('joins the halves of a dual address cycle', () => {
    const { command, address, addressHigh, decode } = only('dual-address@10 | memory-write@5 | I D T');
    assert.deepEqual([command, address, addressHigh, decode], ['memory-write', 0x10, 5, 'fast']);
  });

  it('takes the message of a special cycle once', () => {
    const { phases } = only('special-cycle@0 | F | I ad=2 | I ad=2 | I ad=2');
    assert.deepEqual(
      phases.map(({ data }) => data),
      [2],
    );
  });

  it('publishes at the clock on which each thing happens', () => {
    assert.deepEqual(watch(`${W} | F I D T | I D T`).calls, [
      'started 1 at 30',
      'transferred 1 at 60',
      'transferred 1 at 90',
      'ended 1 at 90',
    ]);
  });

  it('puts late parity, PERR# and SERR# on the right word, across back-to-back transactions', () => {
    const { settled } = watch(`${W} | I D T ad=1 be=3 | ${W} bad-par | I D T P bad-par | E`);
    assert.deepEqual(
      settled.map((transaction) => formatPciTransaction(transaction, [{ name: 'host' }])),
      [
        '#1 host -> slot 1 memory-write 0x00001000 [----0001(bad parity)(PERR#)] fast, completed',
        '#2 host -> slot 1 memory-write 0x00001000 [0000cafe] fast, completed, back-to-back, bad address parity, SERR#',
      ],
    );
  });

  it('reports interrupts, SERR# and reset', () => {
    assert.deepEqual(watch('int=1 | int=1 E | reset').events, [
      { kind: 'interrupt', time: 30, asserted: 1 },
      { kind: 'serr', time: 60, slot: 1 },
      { kind: 'reset', time: 90, asserted: true },
      { kind: 'interrupt', time: 90, asserted: 0 },
      { kind: 'reset', time: 120, asserted: false },
    ]);
  });
});
