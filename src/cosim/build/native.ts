// The user's own C and C++, for DPI.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isNative } from './arguments';
import type { DesignSources } from './file-list';

export interface NativeCode {
  sources: string[];
  flags: string[];
  libraries: string[];
  /** The sources, and the user's headers that they include. */
  inputs: string[];
}

export function nativeCodeOf({ files, includeDirs, verilatorArgs }: DesignSources): NativeCode {
  const after = (option: string): string[] =>
    verilatorArgs
      .filter((_, at) => verilatorArgs[at - 1] === option)
      .flatMap((text) => text.match(/\S+/g) ?? []);
  const sources = files.filter(isNative);
  const flags = [...includeDirs.map((folder) => `-I${folder}`), ...after('-CFLAGS')];
  const folders = flags.filter((flag) => flag.startsWith('-I')).map((flag) => flag.slice(2));
  const inputs = new Set(sources);
  for (const path of inputs) {
    for (const [, name] of readFileSync(path, 'utf8').matchAll(/^\s*#\s*include\s*["<](.+?)[">]/gm)) {
      const candidates = [dirname(path), ...folders].map((folder) => resolve(folder, name));
      const header = candidates.find((candidate) => existsSync(candidate) && statSync(candidate).isFile());
      if (header !== undefined) inputs.add(header);
    }
  }
  return {
    sources,
    flags: sources.length > 0 ? flags : [],
    libraries: after('-LDFLAGS'),
    inputs: [...inputs],
  };
}
