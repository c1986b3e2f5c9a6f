import assert from 'node:assert/strict';
import { PCI_RULES } from '../../src/vip/pci/monitor/rules';
import { watch } from './clocks';

const W = 'memory-write@1000';
const R = 'memory-read@1000';
const times = (count, clock) => Array(count).fill(clock).join(' | ');
const LOCKED_READ = `${R} | I D L | I D T L`;
const WIDE = { 1: { dualAddress: true } };
const REPORTS = { 0: { parityResponse: true }, 1: { parityResponse: true } };
const SMALL = { 1: { regions: [{ space: 'memory', base: 0xff8, size: 16 }] } };

/** A rule, clocks that break it, clocks that just keep it, and rules that the breach must also break. */
const CASES = [
  ['MP1', `${W} | I D T | irdy.by=-`, `${W} | I D T`],
  ['MP2', 'memory-write-invalidate@0 | I D T be=7', 'memory-write-invalidate@0 | I D T'],
  ['MP3', 'memory-write-invalidate@2 | I D T', 'memory-write@2 | I D T'],
  ['MP4', `${W} | I D T ad.by=-`, `${W} | I D T`],
  ['MP5', `${W} | I D ad=1 | I D T ad=2`, `${W} | F D ad=1 | I D T ad=2`],
  ['MP6', `${W} | F I D | I D T`, `${W} | F I D T | I D T`],
  ['MP7', `${W} | F I D | F D | I D T`, `${W} | F I D T | F D | I D T`],
  ['MP8', 'memory-write@1 | I D T', 'io-write@1 | I D T be=2'],
  ['MP9', 'memory-read@3 | I D | I D T', 'memory-read@2 | I D | I D T'],
  ['MP10', `${W} by=1 | I D T to=2 | | | config-write@0 | I D T to=1`, 'config-write@1000 | I D T'],
  ['MP11', `${W} partial | I D T`, `${W} | I D T`],
  ['MP11', `${W} | F D ad.by=- | I D T`, `${W} | F D | I D T`],
  ['MP12', `${W} | I D cbe.by=- | I D T`, `${W} | I D | I D T`],
  ['MP13', `${W} | F D be=1 | I D T be=3`, `${W} | F I D T be=1 | I D T be=3`],
  ['MP14', `${W} | F`, `${W} | F D | I D T`],
  ['MP15', `${W} | F I D T`, `${W} | F I D T | I D T`],
  ['MP16', `${W} | I D | F I D T | I D T`, `${W} | I D T | ${W} | I D T`],
  ['MP17', `${W} | ${times(5, 'I D')}`, `${W} | ${times(5, 'I')}`],
  ['MP18', `${W} | ${times(3, 'I')}`, `${W} | ${times(4, 'I')}`],
  ['MP18', `${W} | ${times(3, 'F I')} | I`, `${W} | ${times(4, 'F I')} | I`],
  [
    'MP19',
    `${W} | I D S ad=1 | | | ${W} | I D T ad=2`,
    `${W} | I D S ad=1 be=2 | | | ${W} | I D T ad=2 be=2`,
  ],
  ['MP19', `${W} | I D S | | | memory-write@4 | I D T`, `${W} | I D S | gaveUp | | memory-write@4 | I D T`],
  [
    'MP19',
    `${W} | I D S | | | memory-write@4 | I D T | ${times(300, '')}`,
    `${W} | I D S | | | memory-write@4 | I D T | | ${W} | I D T | ${times(300, '')}`,
    { facts: { 0: { interleavesRetries: true } } },
  ],
  ['MP20', `gnt=4 | ${W} | I D T`, `gnt=1 | ${W} | I D T`],
  [
    'MP20',
    `${R} | I D | I D T | ${W} | I D T`,
    `${R} | I D | I D T | | ${W} | I D T`,
    { also: ['turnaround'] },
  ],
  ['MP21', 'gnt=1 | ad.by=0 | ad.by=0', 'gnt=1 | ad.by=0'],
  ['MP22', times(9, 'gnt=1'), `${times(8, 'gnt=1')} | gnt=1 ad.by=0 cbe.by=0`],
  ['MP23', `${W} | ${times(8, 'F D')} | I D T`, `${W} | ${times(7, 'F D')} | I D T`],
  ['MP24', `${W} | I D T L`, `${LOCKED_READ} | L | ${W} | I D T L`],
  ['MP25', `${R} | I D L | I S L | L`, `${R} | I D L | I S L`],
  ['MP25', `${R} | I D L | I D S L | L`, `${LOCKED_READ} | L | ${R} | I D L | I D S L | L`],
  [
    'MP26',
    `${LOCKED_READ} | L | ${W} | I D L | I D T | ${LOCKED_READ}`,
    `${LOCKED_READ} | L | ${W} | I D L | I D T | | ${LOCKED_READ}`,
  ],
  ['MP27', `config-write@1002 | ${times(4, 'I')}`, `config-write@1001 | ${times(4, 'I')}`],
  ['MP28', `${W} | I D T | par.by=-`, `${W} | I D T`],
  ['MP29', `${W} | I D T bad-par`, `${W} | F D | I D T bad-par`],
  ['MP29', `${W} | I D T | bad-par`, `${W} | I D T | | bad-par`],
  ['MP30', `${R} | I D | I D T | | P`, `${W} | I D T | | P`],
  ['MP30', `${R} | I D | I D T | P`, `${R} | I D | I D T`],
  [
    'MP31',
    `${R} | I D | I D T | bad-par`,
    `${R} | I D | I D T | bad-par | P`,
    { facts: REPORTS, both: ['TP32'] },
  ],
  [
    'MP32',
    'dual-address@0 | memory-write@1 no-frame | I D T',
    'dual-address@0 | memory-write@1 | I D T',
    { facts: WIDE },
  ],
  [
    'MP33',
    'dual-address@0 | memory-write@0 | I D T',
    'dual-address@0 | memory-write@1 | I D T',
    { facts: WIDE },
  ],
  ['TP1', `${W} | I D T | trdy.by=-`, `${W} | I D T`],
  ['TP1', `${W} | I D T | | P | perr.by=-`, `${W} | I D T | | P`],
  ['TP2', `${W} | I D | I D | I D T P`, `${W} | F I D T | I D | I D T P`],
  ['TP3', 'reserved-5@0 | I D T', `reserved-5@0 | ${times(4, 'I')}`],
  ['TP4', 'dual-address@0 | memory-write@1 | I D T', `dual-address@0 | memory-write@1 | ${times(4, 'I')}`],
  [
    'TP4',
    'dual-address@0 | memory-write@1 D | I D T',
    'dual-address@0 | memory-write@1 | I D T',
    { facts: WIDE },
  ],
  ['TP5', `${W} | F D T | I D | I D T`, `${W} | F I D T | I D | I D T`],
  ['TP6', `${W} | F D T | I T`, `${W} | F D T | I D T`, { also: ['TP29'] }],
  ['TP7', `${W} | F D T | I D T S`, `${W} | F D T S | I D T S`],
  ['TP8', `${W} | F D S | I D | I D S`, `${W} | F D S | I D S`, { also: ['TP23'] }],
  ['TP9', `${W} | F D S | I D T S`, `${W} | F D S | I D S`],
  ['TP10', `${W} | F D S | I S`, `${W} | F D | I S`],
  ['TP11', `${R} | F D | F D T ad=1 | I D T ad=2`, `${R} | F D | F D ad=1 | I D T ad=2`],
  ['TP12', `${R} | I D | I D T ad.by=-`, `${R} | I D | I D T`],
  ['TP13', 'io-write@1 | I D T be=3', 'io-write@1 | I D be=3 | I S be=3'],
  ['TP14', 'config-write@1003 | I D T', `config-write@1003 | ${times(4, 'I')}`, { both: ['MP27'] }],
  ['TP15', 'config-write@2000 | I D T', 'config-write@1000 | I D T'],
  ['TP15', 'config-write@1001 | I D T', 'config-write@1 | I D T to=2', { facts: { 2: { type1: true } } }],
  ['TP16', 'memory-write@1 | F I D T | I D T', 'memory-write@1 | F I D T S | I D S', { both: ['MP8'] }],
  ['TP17', `${R} | I D | I D ad.by=- | I D T`, `${R} | I | I | I D T`],
  ['TP18', `${R} | I D | I D T cbe.by=14 clash=3`, `${R} | I D | I D T`, { also: ['MP12', 'contention'] }],
  ['TP19', `${R} | I D T`, `${W} | I D T`],
  ['TP20', `${W} | I D T | D`, `${W} | I D T`],
  ['TP21', `${W} | F I D T | F I D T | I D T`, `${W} | F I D T | F I D T S | I D S`, { facts: SMALL }],
  ['TP22', `${W} | F I D T S | I D S | S`, `${W} | F I D T S | I D S`],
  ['TP23', `${W} | F I D T S | F D | I D S`, `${W} | F I D T S | F D S | I D S`],
  ['TP24', `${W} | I D | I T S`, `${W} | I D | I S`],
  ['TP25', `${W} | F I D T S | I D T S`, `${W} | F I D T S | I D S`],
  ['TP26', `${W} | ${times(16, 'I D')} | I D T`, `${W} | ${times(15, 'I D')} | I D T`],
  [
    'TP27',
    `${LOCKED_READ} | L | memory-write@100c by=2 L | I D T L | L`,
    `${LOCKED_READ} | L | memory-write@1010 by=2 L | I D T L | L`,
  ],
  ['TP28', `${W} | I T`, `${W} | I D T`],
  ['TP28', `${W} | ${times(4, 'I')} | I D T`, `${W} | ${times(3, 'I')} | I D T`],
  ['TP29', `${W} | I D | I | I D T`, `${W} | I D | I S`],
  ['TP30', 'special-cycle@0 | I D T', `special-cycle@0 | ${times(4, 'I')}`],
  ['TP31', `${R} | I D | I D T | par.by=-`, `${R} | I D | I D T`],
  ['TP32', `${R} | I D | I D T | bad-par`, `${R} | I D | I D | I D T bad-par`],
  [
    'data-latency',
    `${W} | F I D T | ${times(8, 'I D')} | I D T`,
    `${W} | F I D T | ${times(7, 'I D')} | I D T`,
  ],
  [
    'missing-perr',
    `${W} | I D T | bad-par`,
    `${W} | I D T | bad-par | P`,
    { facts: REPORTS, both: ['MP29'] },
  ],
  ['ignored-stop', `${W} | F I D S | F I D S | I D S`, `${W} | F I D S | I D S`],
  ['request-pause', `${W} | I D S req=1 | | req=1`, `${W} | I D S | | req=1`],
  ['request-pause', `${W} | I D S | req=1`, `${W} | I D S req=1 | | | req=1`],
  ['double-grant', 'gnt=3', 'gnt=1 | | gnt=2'],
  ['contention', `${W} | I D T devsel.by=14 clash=6`, `${W} | I D T`],
  ['turnaround', `${R} | I D ad.by=1 | I D T`, `${R} | I D | I D T`],
  ['turnaround', `${W} | I D T | ${W} | I D T to=2`, `${W} | I D T | ${W} | I | I D T to=2`],
];

const broken = (clocks, facts) =>
  [...new Set(watch(clocks, facts).violations.map(({ rule }) => rule))].sort();

describe('PCI rules', () => {
  for (const [rule, breach, sound, { facts, also = [], both = [] } = {}] of CASES) {
    it(`${rule}: ${breach.slice(0, 90)}`, () => {
      assert.deepEqual(broken(breach, facts), [rule, ...also, ...both].sort());
      assert.deepEqual(broken(sound, facts), both);
    });
  }

  it('has a case for every rule', () => {
    assert.deepEqual([...new Set(CASES.map(([rule]) => rule))], Object.keys(PCI_RULES));
  });

  it('names the rule and the device, and shows the last clocks', () => {
    const [violation, ...rest] = watch(`${W} | F D T | I D | I D T`, { 1: { name: 'ram' } }).violations;
    assert.deepEqual([violation.slot, violation.time, rest], [1, 90, []]);
    const lines = violation.message.split('\n').map((line) => line.trim().replace(/ +/g, ' '));
    assert.equal(
      lines[0],
      'PCI rule TP5 (TRDY# holds to the end of the phase) broken by ram: TRDY# was withdrawn',
    );
    assert.equal(lines[1], 'time AD C/BE# PAR FRAME# IRDY# TRDY# STOP# DEVSEL# PERR# LOCK# REQ# GNT#');
    assert.equal(lines[3], '30 00001000@0 0111@0 . 0@0 . . . . . . . .');
    assert.equal(lines[5], '90 0000cafe@0 0000@0 1@0 1@0 0@0 1@1 1@1 0@1 . . . .');
  });

  it('names both drivers in a contention', () => {
    const [{ message }] = watch(`${W} | I D T devsel.by=14 clash=6`, { 1: { name: 'ram' } }).violations;
    assert.match(message, /ram and slot 2 drive DEVSEL#/);
  });

  it('reports a lasting breach once a transaction', () => {
    const burst = 'memory-write-invalidate@0 | F I D T be=1 | I D T be=1';
    assert.equal(watch(`${burst} | | ${burst}`).violations.length, 2);
  });

  it('forgets a retry and a lock at reset', () => {
    assert.deepEqual(broken(`${LOCKED_READ} | L | ${W} | I D S L | reset | | memory-write@8 | I D T`), []);
  });
});

describe('an excused violation', () => {
  it('does not hide the next on a bus that has stayed idle', () => {
    let excuses = 1;
    const { violations } = watch('gnt=3 | | | gnt=3', {}, () => excuses-- > 0);
    assert.deepEqual(
      violations.map(({ rule }) => rule),
      ['double-grant'],
    );
  });
});
