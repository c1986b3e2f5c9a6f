import { existsSync, lstatSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import type { Design } from '../cosim/build/design';
import { isFileList } from '../cosim/build/file-list';
import { InputError } from '../cosim/errors';
import { benchSource } from './bench-source';
import { envSource } from './env-source';
import { harnessSource } from './harness';
import { PROJECT_FILES } from './project-files';
import { readBoundary } from './read-boundary';
import { type Survey, survey, type WishboneAgent } from './survey';

const LIST_OF_LISTS = 'sources.f';

export interface InitOptions {
  root: string;
  /** The bench's name. */
  name: string;
  /** Its paths are relative to `root`. */
  design: Design;
  /** File lists, which come before the design's own sources. */
  lists: readonly string[];
}

export interface Initialised {
  survey: Survey;
  /** The buses that have been given a responder. */
  answered: readonly WishboneAgent[];
  written: string[];
  /** The project's own files that were there already, each with what to see to in it. */
  kept: { file: string; instead: string }[];
}

/** A link to nowhere counts too: writing through it would make a file elsewhere. */
const isThere = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

const holds = (path: string, text: string): boolean =>
  existsSync(path) && readFileSync(path, 'utf8') === text;

/** The design with paths from the bench's folder, and any file that this takes. */
function fromBench({ root, name, design, lists }: InitOptions): [Design, Record<string, string>] {
  const moved = (path: string): string => {
    if (!existsSync(resolve(root, path))) throw new InputError(`there is no ${path}`);
    return relative(join(root, 'tb', name), resolve(root, path)) || '.';
  };
  // A bench knows a list by its extension, so one with another is named in a list of ours.
  const direct = lists.every(isFileList);
  const sources = [...(direct ? lists.map(moved) : [LIST_OF_LISTS]), ...design.sources.map(moved)];
  const text = lists.map((list) => `-f "${moved(list)}"\n`).join('');
  return [
    { ...design, sources, includeDirs: design.includeDirs?.map(moved) },
    direct ? {} : { [LIST_OF_LISTS]: text },
  ];
}

/** Reads the design as the bench will, from a folder as deep as the bench's that is then removed. */
async function readAsBench(
  root: string,
  design: Design,
  files: Record<string, string>,
): ReturnType<typeof readBoundary> {
  mkdirSync(join(root, 'build'), { recursive: true });
  const directory = mkdtempSync(join(root, 'build', 'init-'));
  try {
    for (const [file, text] of Object.entries(files)) writeFileSync(join(directory, file), text);
    return await readBoundary(design, { root, directory });
  } catch (error) {
    if (error instanceof InputError && error.message.includes('name a modport'))
      error.message += '\nThere is no bench yet: give init --modport <port>=<modport>.';
    throw error;
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

function refuseToOverwrite(root: string, files: readonly string[]): void {
  const taken = files.find((file) => isThere(join(root, file)));
  if (taken)
    throw new InputError(
      `${taken} is there already, so nothing was written; --name gives the bench another name`,
    );
}

/** Writes a bench for a design. It writes nothing unless the design can be read, and overwrites nothing. */
export async function initialise(options: InitOptions): Promise<Initialised> {
  const { root, name } = options;
  const inBench = (file: string): string => join('tb', name, file);
  refuseToOverwrite(root, ['bench.ts', 'env.ts'].map(inBench));
  const [design, files] = fromBench(options);
  const { pins, hints, wrappable } = await readAsBench(root, design, files);
  const found = survey(pins, hints);

  const answered = wrappable
    ? found.buses.filter(({ role, unsupported }) => role === 'master' && !unsupported)
    : [];
  let simulated = design;
  if (answered.length > 0) {
    const top = `${name.replace(/\W/g, '_').replace(/^\d/, '_$&')}_harness`;
    files[`${top}.sv`] = harnessSource(top, design, found, answered);
    simulated = { ...design, top, sources: [...design.sources, `${top}.sv`], parameters: {} };
  }
  files['bench.ts'] = benchSource(simulated, found, answered.length > 0);
  files['env.ts'] = envSource(simulated.top, found, answered);

  const texts = new Map(Object.entries(files).map(([file, text]) => [inBench(file), text]));
  refuseToOverwrite(root, [...texts.keys()]);
  const kept: Initialised['kept'] = [];
  for (const [file, { text, instead }] of Object.entries(PROJECT_FILES)) {
    // Make would read its lower-case names first, and never ours.
    const own = [file, ...(file === 'Makefile' ? ['makefile', 'GNUmakefile'] : [])].find((other) =>
      isThere(join(root, other)),
    );
    if (own === undefined) texts.set(file, text);
    else if (!holds(join(root, own), text)) kept.push({ file: own, instead });
  }
  mkdirSync(join(root, inBench('')), { recursive: true });
  for (const [file, text] of texts) writeFileSync(join(root, file), text, { flag: 'wx' });
  return { survey: found, answered, written: [...texts.keys()], kept };
}
