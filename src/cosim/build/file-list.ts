// Reads `.f` file lists. docs/designs.md gives the rules.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../errors';
import { readTextFile } from '../text-file';
import { type Environment, splitWords, type Word } from './file-list-words';

const SIZE_LIMIT = 4 * 2 ** 20;
const DEPTH_LIMIT = 64;

/** Other simulators' switches that say nothing about the design, or only what tsuvm assumes. */
const IGNORED =
  /^(-(sv|sverilog|sv2k|v2k|full64|64bit|64|mfcu|quiet|nologo|kdb|lca|debug\w*(\+.*)?)|\+(v2k|sv|acc\b.*|librescan|notimingchecks?|nospecify|(system)?verilog\w*ext\+.*))$/;
const IGNORED_WITH_ARGUMENT = /^(--?top|--top-module|-work|-access|-l)$/;
const FOR_VERILATOR = /^(-W[\w-]+|--(no-)?timing|--relative-includes|\+1\d{3}-\d{4}ext\+.*)$/;
const FOR_VERILATOR_WITH_ARGUMENT = /^(--default-language|--language|--timescale-override)$/;

/** What a design is made of, in terms that every simulator has. Paths are absolute. */
export interface DesignSources {
  /** In order, each once: HDL, and C or C++. */
  files: string[];
  /** The file lists that were read. */
  lists: string[];
  includeDirs: string[];
  /** A macro that is defined without a value has the empty text. */
  defines: Record<string, string>;
  /** Searched for a file named as a missing module, with each of `libraryExtensions`. */
  libraryDirs: string[];
  /** Files whose modules count only where they are used. */
  libraryFiles: string[];
  libraryExtensions: string[];
  /** For files that have no `timescale` of their own, such as `1ns/1ps`. */
  timescale?: string;
  /** Options that mean something to Verilator alone. */
  verilatorArgs: string[];
}

export function noSources(): DesignSources {
  return {
    files: [],
    lists: [],
    includeDirs: [],
    defines: {},
    libraryDirs: [],
    libraryFiles: [],
    libraryExtensions: [],
    verilatorArgs: [],
  };
}

export function isFileList(path: string): boolean {
  return /\.(f|vc|vf|flist|lst|list|files)$/i.test(path);
}

export interface FileListOptions {
  /** Where a relative path is looked for when it is not beside the list. The working directory by default. */
  root?: string;
  environment?: Environment;
  /** Gets what the list names, after what it holds already. */
  into?: DesignSources;
}

/** Everything that a list and the lists in it name. */
export function readFileList(path: string, options: FileListOptions = {}): DesignSources {
  const { root = '.', environment = process.env, into = noSources() } = options;
  const list = resolve(path);
  new ListReader(into, [dirname(list), resolve(root)], environment).read(list, 'outermost');
  for (const key of ['files', 'includeDirs', 'libraryDirs', 'libraryFiles', 'libraryExtensions'] as const)
    into[key] = [...new Set(into[key])];
  return into;
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** The files of one folder that a name with `*` or `?` stands for. */
function matching(path: string): string[] {
  if (isFile(path)) return [path];
  const [folder, name] = [dirname(path), basename(path)];
  if (!/[*?]/.test(name) || !existsSync(folder) || isFile(folder)) return [];
  const pattern = name
    .replace(/[^\w*?]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const names = readdirSync(folder).filter((other) => new RegExp(`^(?!\\.)${pattern}$`).test(other));
  return names
    .sort()
    .map((other) => join(folder, other))
    .filter(isFile);
}

/** One list's words, and the folders in which its relative paths are looked for. */
class Cursor {
  private next = 0;

  constructor(
    private readonly words: Word[],
    private readonly bases: string[],
  ) {}

  take(): Word | undefined {
    return this.words[this.next++];
  }

  argumentOf(option: Word): Word {
    return this.take() ?? refuse(option, `${option.text} needs an argument`);
  }

  files(word: Word): string[] {
    const candidates = this.candidates(word.text);
    for (const candidate of candidates) {
      const found = matching(candidate);
      if (found.length > 0) return found;
    }
    return refuse(word, `there is no file ${word.text} (looked for ${candidates.join(' and ')})`);
  }

  /** A folder that does not exist is harmless, and common in lists that have a history. */
  folder(name: string): string {
    const candidates = this.candidates(name);
    return candidates.find((path) => existsSync(path)) ?? candidates[0];
  }

  private candidates(name: string): string[] {
    return [...new Set(this.bases.map((base) => resolve(base, name.replaceAll('\\', '/'))))];
  }
}

function refuse({ place }: Word, cause: string): never {
  throw new InputError(`${place}: ${cause}`);
}

class ListReader {
  private readonly open: string[] = [];
  private readonly done = new Set<string>();

  constructor(
    private readonly sources: DesignSources,
    /** What stands for the folder that another tool would have been started in. */
    private readonly workingDirectories: string[],
    private readonly environment: Environment,
  ) {}

  read(list: string, how: 'outermost' | '-f' | '-F'): void {
    const words = splitWords(readTextFile(list, SIZE_LIMIT), list, this.environment);
    const cursor = new Cursor(words, [...(how === '-F' ? [] : this.workingDirectories), dirname(list)]);
    this.sources.lists.push(list);
    this.open.push(realpathSync(list));
    for (let word = cursor.take(); word; word = cursor.take()) {
      if (word.text.startsWith('-')) this.dashOption(word, cursor);
      else if (word.text.startsWith('+')) this.plusOption(word, cursor);
      else this.sources.files.push(...cursor.files(word));
    }
    this.open.pop();
  }

  private nest(name: Word, how: '-f' | '-F', cursor: Cursor): void {
    for (const list of cursor.files(name)) {
      const real = realpathSync(list);
      if (this.open.includes(real)) {
        const cycle = [...this.open.slice(this.open.indexOf(real)), real].map((path) => basename(path));
        refuse(name, `the lists include each other: ${cycle.join(' > ')}`);
      }
      if (this.open.length === DEPTH_LIMIT) refuse(name, `lists nest more than ${DEPTH_LIMIT} deep`);
      if (this.done.has(how + real)) continue;
      this.done.add(how + real);
      this.read(list, how);
    }
  }

  private dashOption(word: Word, cursor: Cursor): void {
    const { sources } = this;
    const { text } = word;
    const [, option = text, attached] = /^(-I|-D|--?timescale(?==))=?(.+)$/s.exec(text) ?? [];
    const argument = (): string => attached ?? cursor.argumentOf(word).text;
    if (option === '-f' || option === '-F') this.nest(cursor.argumentOf(word), option, cursor);
    else if (option === '-v') sources.libraryFiles.push(...cursor.files(cursor.argumentOf(word)));
    else if (option === '-y') sources.libraryDirs.push(cursor.folder(argument()));
    else if (option === '-I' || option === '-incdir') sources.includeDirs.push(cursor.folder(argument()));
    else if (option === '-D' || option === '-define') this.define(word, argument());
    else if (option === '-timescale' || option === '--timescale') sources.timescale = argument();
    else if (IGNORED_WITH_ARGUMENT.test(option)) argument();
    else if (FOR_VERILATOR_WITH_ARGUMENT.test(option)) sources.verilatorArgs.push(option, argument());
    else this.otherOption(word);
  }

  private plusOption(word: Word, cursor: Cursor): void {
    const [option, ...values] = word.parts.filter((part) => part !== '');
    const name = option?.toLowerCase();
    if (name === 'incdir') this.sources.includeDirs.push(...values.map((value) => cursor.folder(value)));
    else if (name === 'libext') this.sources.libraryExtensions.push(...values);
    else if (name === 'define') values.forEach((value) => this.define(word, value));
    else this.otherOption(word);
  }

  private otherOption(word: Word): void {
    if (FOR_VERILATOR.test(word.text)) this.sources.verilatorArgs.push(word.text);
    else if (!IGNORED.test(word.text))
      refuse(word, `the option ${word.text} is unknown; Verilator's own go in the bench's verilatorArgs`);
  }

  private define(word: Word, definition: string): void {
    const [, name, value = ''] =
      /^([A-Za-z_][\w$]*)(?:=(.*))?$/s.exec(definition) ??
      refuse(word, `${definition} does not define a macro`);
    this.sources.defines[name] = value;
  }
}
