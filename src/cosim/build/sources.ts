import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../errors';
import type { BuildContext, Design } from './design';
import { type DesignSources, isFileList, noSources, readFileList } from './file-list';

/** A design's sources with its lists read. The design's own include folders come first, and its own defines win. */
export function resolveSources(
  design: Design,
  { root, directory }: Pick<BuildContext, 'root' | 'directory'>,
): DesignSources {
  const sources = noSources();
  sources.includeDirs.push(...(design.includeDirs ?? []).map((path) => resolve(directory, path)));
  for (const source of design.sources) {
    const path = resolve(directory, source);
    if (!existsSync(path))
      throw new InputError(`the design ${design.top} lists ${source}, and there is no ${path}`);
    if (isFileList(path)) readFileList(path, { root, into: sources });
    else if (!sources.files.includes(path)) sources.files.push(path);
  }
  for (const [name, value] of Object.entries(design.defines ?? {})) sources.defines[name] = `${value}`;
  sources.verilatorArgs.push(...(design.verilatorArgs ?? []));
  return sources;
}

/** The names in the folders that are searched, where a new file can hide one that was found further on. */
export function searchable({ includeDirs, libraryDirs, libraryExtensions }: DesignSources): string[][] {
  const isHdl = (name: string): boolean =>
    /\.(s?vh?|h|inc)$/i.test(name) || libraryExtensions.some((extension) => name.endsWith(extension));
  return [...includeDirs, ...libraryDirs].map((folder) =>
    existsSync(folder) ? readdirSync(folder).filter(isHdl) : [],
  );
}
