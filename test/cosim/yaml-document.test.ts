import assert from 'node:assert/strict';
import { parseYaml } from '../../src/cosim/yaml-document';

describe('parseYaml', () => {
  const errorsAt = (text) => parseYaml(text, {}).errors.map(({ code, pos }) => [code, pos[0]]);

  it('finds a repeated key at any depth, and only within one mapping', () => {
    assert.deepEqual(errorsAt('a: { a: 1, b: 2 }\nb: [{ a: 1 }, { a: 1 }]'), []);
    assert.deepEqual(errorsAt('a: [{ b: 1, "b": 2 }]'), [['DUPLICATE_KEY', 12]]);
  });

  it('finds one at the end of a long mapping', () => {
    const text = Array.from({ length: 20_000 }, (_, index) => `k${index}: 1\n`).join('');
    assert.deepEqual(errorsAt(`${text}k0: 2`), [['DUPLICATE_KEY', text.length]]);
  });
});
