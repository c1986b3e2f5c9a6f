import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPciLoadScenario } from 'tsuvm/pci-load';
import { parse } from 'yaml';
import { scratchDirectory } from '../support/system';
import { FIXTURE } from './scenarios';

const text = readFileSync(FIXTURE, 'utf8');
const folder = scratchDirectory();

function read(content) {
  writeFileSync(join(folder, 'bus.yaml'), content);
  return readPciLoadScenario(join(folder, 'bus.yaml'));
}

describe('a scenario file', () => {
  it('of format 1 is read in full', () => {
    const camera = { name: 'camera', direction: 'write', priority: 2, buffer: 1000, rate: 1.5e8, start: 10 };
    const disk = { name: 'disk', direction: 'read', priority: 0, buffer: 512, rate: 1.2e8 };
    assert.deepEqual(read(text), {
      title: 'Caméra and disk',
      clocks: 20_000,
      loads: [0.25, 1],
      seed: 7,
      seeds: 2,
      slot: 5000,
      bins: 4,
      bus: { mhz: 66, bits: 64, arbitration: 'rotating', grant: 'instant' },
      masters: [
        { ...camera, waits: 1, randomWaits: false, latencyTimer: 32 },
        { ...disk, waits: 3, randomWaits: true, latencyTimer: 16 },
      ],
    });
  });

  it('has defaults', () => {
    const { masters, ...rest } = read(
      '{format: 1, clocks: 1000, bus: {arbitration: fixed}, masters: [{direction: read, buffer: 4, rate: 9, latency-timer: 0}]}',
    );
    const bus = { mhz: 33, bits: 32, arbitration: 'fixed', grant: 'clocked' };
    const loads = [0.2, 0.4, 0.6, 0.8, 1];
    assert.deepEqual(rest, { title: 'bus', clocks: 1000, loads, seed: 1, seeds: 10, slot: 5, bins: 10, bus });
    assert.deepEqual([masters[0].name, masters[0].waits, masters[0].randomWaits], ['master 1', 0, false]);
  });

  it('may be JSON, UTF-16 with CRLF, or in capitals', () => {
    const forms = [
      JSON.stringify(parse(text), null, '\t'),
      Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
      text.replace(/[\w-]+:|read|write|rotating/g, (word) => word.toUpperCase()),
    ];
    for (const form of forms) assert.deepEqual(read(form), read(text));
  });

  const manyMasters = `masters:\n${'  - { direction: read, buffer: 4, rate: 1, latency-timer: 0 }\n'.repeat(33)}`;
  const mistakes = [
    ['format: 1', 'format: 2\nlanes: 4', /:1: format: expected 1, the format that this tsuvm reads, got "2"/],
    ['format: 1\n', '', /format: missing/],
    ['clocks: 20_000', 'clocks: 2e9', /:3: clocks: .* from 1 to 1000000000, got "2e9"/],
    ['[0.25, 1]', '[0.25, 50%]', /:4: loads: expected a fraction of the rates.*got "50%"/],
    ['[0.25, 1]', '0.5', /:4: loads: expected a list of loads/],
    ['[0.25, 1]', '[]', /:4: loads: expected at least one/],
    ['slot: 5000', 'slot: 1', /:7: slot: the limit is 10000 slots in a trial, so a slot needs 2 clocks/],
    ['bits: 64', 'bits: 12', /:11: bits: expected a multiple of 8/],
    ['rotating', 'fair', /:12: arbitration: expected fixed or rotating, got "fair"/],
    ['buffer: 1000', 'buffer: 1.000', /:18: buffer: expected bytes, as a whole number/],
    ['buffer: 1000', 'buffer: [1]', /:18: buffer: expected bytes/],
    ['1.5e8', '150 MB/s', /:19: rate: expected bytes a second, as a plain number/],
    ['1.5e8', '1e11', /:19: rate: this is more than a buffer a clock/],
    ['name: disk', 'name: camera', /:23: name: two masters are called "camera"/],
    ['name: disk', 'name: "a\\eb"', /:23: name: expected one line/],
    ['    buffer: 512\n', '', /:23: buffer: missing; expected bytes/],
    ['buffer: 512', 'bufer: 512', /:23: masters: unknown field "bufer"; the fields are name, direction/],
    ['0-3', '1-3', /:27: waits: expected 0 to 8 wait states/],
    ['0-3', '9', /:27: waits: /],
    [/masters:[^]*/, manyMasters, /masters: the limit is 32 masters/],
    [/masters:[^]*/, '', /masters: expected a list/],
    ['[0.25, 1]', '['.repeat(20_000), /nested more than 8 deep/],
    [/$/, `#${'x'.repeat(2 ** 16)}`, /larger than 64 KiB/],
  ];
  for (const [from, to, message] of mistakes) {
    it(`is refused with ${message.source}`, () => {
      assert.throws(() => read(text.replace(from, to)), { name: 'InputError', message });
    });
  }

  it('must be a file', () => {
    assert.throws(() => readPciLoadScenario(folder), /cannot read .*: not a file/);
    assert.throws(() => readPciLoadScenario(join(folder, 'absent.yaml')), /absent.yaml: no such file/);
  });
});
