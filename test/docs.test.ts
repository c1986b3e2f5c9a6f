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
const anchorsOf = (text) =>
  Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function exportedNames(source) {
  assert.doesNotMatch(source, /^export (type )?\*/m);
  const lists = Array.from(
    source.matchAll(/^export (?:type )?\{([^}]*)\}|^export \w+ (\w+)/gm),
    ([, list, one]) => list ?? one,
  );
  return lists.flatMap((list) => list.match(/\w+(?=\s*(,|$))/g));
}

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

    it(`${page} links to files, headings and make targets that exist`, () => {
      for (const [, file, heading] of text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
        const target = file === '' ? page : join(dirname(page), file);
        assert.ok(existsSync(join(root, target)), `there is no ${target}`);
        if (heading) assert.ok(anchorsOf(read(target)).includes(heading), `${target} has no #${heading}`);
      }
      for (const [, target] of text.matchAll(/(?:`|^)make ([a-z-]+)(?=`| [A-Z]+=| +#|$)/gm)) {
        assert.match(read('Makefile'), new RegExp(`^${target}:`, 'm'), `there is no target ${target}`);
      }
    });
  }

  it('list what each entry point exports, and nothing else', () => {
    const sections = read('docs/api.md').split(/^## /m).slice(1);
    const listed = sections.map((text) => [text.split('\n')[0], text.match(/(?<=`)\w+(?=`)/g).sort()]);
    const exported = Object.entries(JSON.parse(read('package.json')).exports)
      .filter(([, entry]) => entry['tsuvm-source'])
      .map(([path, entry]) => [join('tsuvm', path), exportedNames(read(entry['tsuvm-source'])).sort()]);
    assert.deepEqual(Object.fromEntries(listed), Object.fromEntries(exported));
  });

  it('are all listed in the README', () => {
    assert.deepEqual(
      pages.slice(1).filter((page) => !read('README.md').includes(`(${page})`)),
      [],
    );
  });
});
