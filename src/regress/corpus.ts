// Stimulus files in tb/<bench>/corpus run as tests of that bench, in every suite.
import { existsSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { InputError } from '../cosim/errors';
import { readStimulusFile, type SavedStimulus } from '../random/shrink/stimulus-file';
import type { Bench, BenchTest } from './bench';

export function corpusFiles({ directory }: Bench): string[] {
  const folder = join(directory, 'corpus');
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return names.filter((name) => /^[^.].*\.ya?ml$/i.test(name)).map((name) => join(folder, name));
}

/** The test that a stimulus file names, as `<bench>/<name>`, with the file in place of its generators. */
export function testPlaying(bench: Bench, file: string, saved: SavedStimulus, name: string): BenchTest {
  if (saved.bench !== bench.name)
    throw new InputError(`${file} is for the bench ${saved.bench}, not ${bench.name}`);
  const own = bench.tests.filter((test) => test.saved === undefined);
  const test = own.find((candidate) => candidate.name === `${bench.name}/${saved.test}`);
  if (test) return { ...test, name: `${bench.name}/${name}`, saved };
  const names = own.map((other) => other.name).join(', ');
  throw new InputError(`${file} is for the test ${saved.test}, but the bench has ${names}`);
}

export function corpusTests(bench: Bench): BenchTest[] {
  const suites = Object.fromEntries(
    bench.tests.flatMap((test) => Object.keys(test.suites).map((suite) => [suite, 1])),
  );
  const taken = new Set(bench.tests.map(({ name }) => name));
  return corpusFiles(bench).map((file) => {
    const name = `corpus.${parse(file).name.replace(/[^\w.-]/g, '_')}`;
    const test = testPlaying(bench, file, readStimulusFile(file), name);
    if (taken.has(test.name)) throw new InputError(`${file} would be a second test ${test.name}; rename it`);
    taken.add(test.name);
    return { ...test, suites: { ...suites, smoke: 1, full: 1 }, tags: [...(test.tags ?? []), 'corpus'] };
  });
}
