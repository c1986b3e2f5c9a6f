// `tsuvm regress --watch`. Each regression is a process of its own, so none sees the modules of the one before.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Stats } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { resolveSources } from '../cosim/build/sources';
import { messageOf } from '../cosim/errors';
import { packageFile } from '../cosim/package-files';
import { forgetModules } from '../regress/modules';
import { Project } from '../regress/project';
import { RegressionStore } from '../regress/store';
import { printable } from '../report/run-text';

const SOURCE = /\.([cm]?[jt]s|s?vh?|vhdl?|inc|f|c|cc|cpp|h|ya?ml)$/i;
/** Editors save in several steps, and several files at once. */
const SETTLING_MS = 150;

/** What `find` gives, or nothing: the regression itself reports a bench that does not load. */
function ifReadable(find: () => string[]): string[] {
  try {
    return find();
  } catch {
    return [];
  }
}

function designPaths(project: Project, name: string): string[] {
  const bench = project.bench(name);
  forgetModules(bench.file);
  const design = bench.design(bench.variants[0]);
  const listed = design.sources.map((source) => resolve(bench.directory, source));
  const read = ifReadable(() => {
    const { files, includeDirs, libraryDirs, libraryFiles } = resolveSources(
      design,
      project.buildContext(bench),
    );
    return [...files, ...includeDirs, ...libraryDirs, ...libraryFiles];
  });
  return [...listed, ...read];
}

/** What the benches name and the latest regression read, which may be outside the project or have any extension. */
function namedPaths(root: string): string[] {
  const project = new Project(root);
  const recorded = ifReadable(() =>
    Object.values(RegressionStore.open(root).plan().sources).flatMap((hashes) => Object.keys(hashes)),
  );
  const designs = ifReadable(() => project.benchNames).flatMap((name) =>
    ifReadable(() => designPaths(project, name)),
  );
  return [...recorded, ...designs].map((path) => resolve(root, path));
}

class Watch {
  private readonly named = new Set<string>();
  private readonly files: FSWatcher;
  private regression?: ChildProcess;
  private changed?: string;
  private settling?: NodeJS.Timeout;
  private wake = (): void => undefined;
  private stopped = false;

  constructor(
    private readonly root: string,
    private readonly args: readonly string[],
  ) {
    this.files = watch(root, { ignoreInitial: true, ignored: (path, stats) => this.ignores(path, stats) });
  }

  async run(): Promise<void> {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => this.stop());
    this.files.on('all', (event, path) => event.endsWith('Dir') || this.onChange(path));
    this.files.on('error', (error) => console.error(`tsuvm: cannot watch: ${messageOf(error)}`));
    await new Promise<void>((ready) => this.files.once('ready', ready));
    while (!this.stopped) {
      if (this.changed !== undefined) console.log(printable(`\n${this.changed} changed`));
      this.changed = undefined;
      this.watchNamed();
      await this.regress();
      this.watchNamed();
      if (this.changed !== undefined || this.stopped) continue;
      console.log('\nwaiting for a change; Ctrl-C ends');
      await new Promise<void>((wake) => (this.wake = wake));
    }
    clearTimeout(this.settling);
    await this.files.close();
  }

  private async regress(): Promise<void> {
    const command = [...process.execArgv, packageFile('bin/tsuvm.js'), ...this.args];
    this.regression = spawn(process.execPath, command, { stdio: ['ignore', 'inherit', 'inherit'] });
    await once(this.regression, 'exit');
  }

  private watchNamed(): void {
    const fresh = namedPaths(this.root).filter((path) => !this.named.has(path));
    for (const path of fresh) this.named.add(path);
    if (fresh.length > 0) this.files.add(fresh);
  }

  private ignores(path: string, stats?: Stats): boolean {
    if (this.named.has(path)) return false;
    const parts = relative(this.root, path).split(sep);
    const generated = parts[0] === 'build' || parts.some((part) => /^(node_modules$|\.[^.])/.test(part));
    return generated || (stats?.isFile() === true && !SOURCE.test(path));
  }

  private onChange(path: string): void {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => {
      this.changed = relative(this.root, path);
      this.interrupt();
    }, SETTLING_MS);
  }

  private stop(): void {
    this.stopped = true;
    this.interrupt();
  }

  /** The results of a regression under way would be of files that are no more. */
  private interrupt(): void {
    if (this.regression?.killed === false) this.regression.kill('SIGTERM');
    this.wake();
  }
}

/** Runs tsuvm with `args`, and again after each change of a source, until it is interrupted. */
export function watchAndRun(root: string, args: readonly string[]): Promise<void> {
  return new Watch(root, args).run();
}
