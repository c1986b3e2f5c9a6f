import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from './support/simulate';

const CODE = ['ts', 'systemverilog', 'verilog', 'vhdl', 'c', 'python'];
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (path) => readFileSync(join(root, path), 'utf8');
/** Prettier lays out an excerpt anew at another depth, which moves line breaks and the commas before them. */
const withoutLayout = (code) => code.replace(/\s+/g, '').replace(/[,;]([)\]}]|$)/g, '$1');

describe('the docs', () => {
  for (const page of pages) {
    const text = read(page);

    it(`${page} shows only code that stands in a file that is run`, () => {
      for (const [, source, language, code] of text.matchAll(
        /^(?:<!-- from (\S+) -->\s+)?```(\w*)\n([^]*?)^```$/gm,
      )) {
        if (source === undefined) assert.ok(!CODE.includes(language), `no source is named for:\n${code}`);
        else
          assert.ok(
            withoutLayout(read(source)).includes(withoutLayout(code)),
            `${source} does not hold:\n${code}`,
          );
      }
    });

    it(`${page} links to files and make targets that exist`, () => {
      for (const [, target] of text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)) {
        assert.ok(existsSync(join(root, dirname(page), target)), `there is no ${target}`);
      }
      for (const [, target] of text.matchAll(/(?:`|^)make ([a-z-]+)(?=`| [A-Z]+=| +#|$)/gm)) {
        assert.match(read('Makefile'), new RegExp(`^${target}:`, 'm'), `there is no target ${target}`);
      }
    });
  }

  it('are all listed in the README', () => {
    assert.deepEqual(
      pages.slice(1).filter((page) => !read('README.md').includes(`(${page})`)),
      [],
    );
  });
});
