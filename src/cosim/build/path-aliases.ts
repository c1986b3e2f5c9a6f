// Verilator 5.006 ends a file's name at its first space: in messages, in coverage and when it looks for includes.
// So it gets links without spaces, and the real names are put back into all that it writes.
import { mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { isNative, projectPath } from './arguments';
import type { DesignSources } from './file-list';

export class PathAliases {
  private folder?: string;
  /** By the path from the project's root. */
  private readonly links = new Map<string, string>();

  constructor(private readonly root: string) {}

  apply(sources: DesignSources): DesignSources {
    const hdl = sources.files.filter((path) => !isNative(path));
    const beside = [...hdl, ...sources.libraryFiles].filter((path) => this.needsAlias(path)).map(dirname);
    const alias = (paths: string[]): string[] => [...new Set(paths)].map((path) => this.alias(path));
    return {
      ...sources,
      files: alias(hdl),
      includeDirs: alias([...sources.includeDirs, ...beside]),
      libraryDirs: alias(sources.libraryDirs),
      libraryFiles: alias(sources.libraryFiles),
    };
  }

  restore(text: string, quote = (path: string): string => path): string {
    return [...this.links].reduce(
      (restored, [path, link]) => restored.replaceAll(link, () => quote(path)),
      text,
    );
  }

  /** Restores the names in the C++ and in the list of files that were read. */
  restoreIn(directory: string): void {
    for (const name of this.links.size > 0 ? readdirSync(directory) : []) {
      if (!/\.(cpp|dat)$/.test(name)) continue;
      const quote = name.endsWith('.cpp')
        ? (path: string): string => JSON.stringify(path).slice(1, -1)
        : undefined;
      writeFileSync(join(directory, name), this.restore(readFileSync(join(directory, name), 'utf8'), quote));
    }
  }

  remove(): void {
    if (this.folder !== undefined) rmSync(this.folder, { recursive: true, force: true });
  }

  private needsAlias(path: string): boolean {
    return /\s/.test(projectPath(this.root, path));
  }

  private alias(path: string): string {
    if (!this.needsAlias(path)) return path;
    const name = projectPath(this.root, path);
    let link = this.links.get(name);
    if (link === undefined) {
      this.folder ??= mkdtempSync(join(/^[\w/.-]+$/.test(tmpdir()) ? tmpdir() : '/tmp', 'tsuvm-links-'));
      // An assertion's message shows the last part alone, so that stays recognisable.
      link = join(mkdtempSync(join(this.folder, 'link-')), basename(path).replace(/[^\w.-]/g, '_'));
      symlinkSync(path, link);
      this.links.set(name, link);
    }
    return link;
  }
}
