import assert from 'node:assert/strict';
import { enumeratePci, pciConfigAddress, pciPattern, randomPciPlans } from 'tsuvm/pci';
import { packArbiter } from '../../src/vip/pci/arbiter';
import { configTables } from '../../src/vip/pci/config-space';
import { InitiatorRows } from '../../src/vip/pci/initiator-rows';
import { packPlan } from '../../src/vip/pci/target-rows';

describe('PCI data patterns', () => {
  const second = {
    constant: '80000000000001ff',
    ones: 'ffffffffffffffff',
    invert: '7ffffffffffffe00',
    increment: '8000000000000200',
    decrement: '80000000000001fe',
    'increment-bytes': '8101010101010200',
    'decrement-bytes': '7fffffffffff00fe',
    'increment-bytes-by-8': '8808080808080907',
    'decrement-bytes-by-8': '78f8f8f8f8f8f9f7',
    'rotate-bytes-left': '000000000001ff80',
    'rotate-bytes-right': 'ff80000000000001',
    'rotate-left': '00000000000003ff',
    'rotate-right': 'c0000000000000ff',
    'invert-even-bytes': '80ff00ff00ff0100',
    'swap-nibbles': '08000000000010ff',
    'xor-halves': '80000000800001ff',
    crc: '42f0e1eba9ea356d',
  };
  for (const [pattern, beat] of Object.entries(second)) {
    it(pattern, () => {
      const bytes = Buffer.from(pciPattern(pattern, 0x8000_0000_0000_01ffn, 16).reverse());
      assert.equal(bytes.toString('hex'), `${beat}80000000000001ff`);
    });
  }
});

describe('PCI bad input', () => {
  const request = (fields) => () =>
    new InitiatorRows({}).pack({ command: 'memory-read', address: 0, ...fields });
  const write = (fields) => request({ command: 'memory-write', data: [1, 2], ...fields });
  const bar = (fields) => () => configTables({ bars: [{ space: 'memory', size: 16, ...fields }] });
  for (const [attempt, message] of [
    [request({ command: 'read' }), /"read" is not a PCI command/],
    [request({ command: 'dual-address' }), /give addressHigh/],
    [request({ address: -4 }), /address must be a whole number from 0 to 4294967295, got -4/],
    [request({ length: 0 }), /length must be .* from 1 to 1048576/],
    [request({ data: [1] }), /takes a length, not data/],
    [request({ badParity: 0 }), /the target drives the data parity/],
    [request({ lock: true }), /lock must be one of hold, release, got true/],
    [request({ retryLimit: 65535 }), /retryLimit must be .* to 65534/],
    [write({ data: undefined }), /needs data/],
    [write({ data: [] }), /the number of words of a memory-write/],
    [write({ data: [1.5] }), /a word of data .* got 1.5/],
    [write({ length: 3 }), /length is 3, but data has 2 words/],
    [write({ waits: [1] }), /waits has 1 values for 2 words/],
    [write({ byteEnables: 16 }), /byteEnables must be .* to 15/],
    [write({ badParity: 2 }), /badParity must be .* to 1/],
    [() => packPlan({ termination: 'stop' }), /termination must be one of/],
    [() => packPlan({ waits: Array(9).fill(0) }), /the number of waits/],
    [() => packArbiter({ park: 8 }), /park must be .* to 7/],
    [bar({ size: 24 }), /power of two, got 24/],
    [bar({ base: 8 }), /base 0x8 of a BAR is not a multiple of its size 16/],
    [bar({ space: 'io', prefetchable: true }), /an I\/O BAR can be neither/],
    [
      () => configTables({ bars: Array(4).fill({ space: 'memory', size: 16, baseHigh: 0 }) }),
      /take 8 registers/,
    ],
    [() => pciConfigAddress(21, 0), /device must be .* to 20/],
    [() => pciConfigAddress(0, 6), /multiple of 4/],
    [() => pciPattern('walk', 0n, 8), /pattern must be one of constant/],
    [() => randomPciPlans({ retry: 0.9 }), /must be shares of 1/],
  ]) {
    it(`says ${message.source}`, () => assert.throws(attempt, message));
  }

  it('is not put out of step by a refused request', () => {
    const rows = new InitiatorRows({ retryLimit: 3 });
    assert.throws(() => rows.pack({ command: 'memory-read', address: -1 }));
    const heads = [0, 1].map(() => rows.pack({ command: 'memory-read', address: 0 }).head.length);
    assert.deepEqual(heads, [2, 1]);
  });

  it('refuses BARs that do not fit', async () => {
    const device = (bar0) => ({
      readConfig: async (_, offset) => (offset === 0x10 ? bar0 : 0),
      writeConfig: async () => undefined,
    });
    await assert.rejects(
      enumeratePci(device(0x8000_0000), { devices: [0, 1] }),
      /no room below 4 GiB .* device 1/,
    );
    await assert.rejects(enumeratePci(device(4)), /BAR 0 of device 0 asks for 4 GiB or more/);
  });
});
