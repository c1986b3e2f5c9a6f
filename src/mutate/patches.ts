// tb/<bench>/bugs/*.patch: faults that people make, as unified diffs. Each becomes a mutant, so that all share one build.
import { existsSync, readdirSync } from 'node:fs';
import { basename, join, parse, relative } from 'node:path';
import { applyPatch, parsePatch } from 'diff';
import { InputError, messageOf } from '../cosim/errors';
import { readTextFile } from '../cosim/text-file';
import type { Bench } from '../regress/bench';
import { NAME } from '../report/results';
import type { Mutant, Site } from './mutant';
import { DESIGN_UNIT, enclosing, nameOf, SourceFile, type SyntaxNode } from './syntax';

const MAX_PATCH_BYTES = 2 ** 20;
/** Editors strip the blank lines of context that end a patch. */
const BLANK_CONTEXT = '\n'.repeat(8);
const CONTINUOUS = /^(net_assignment|net_decl_assignment|named_port_connection|ordered_port_connection)$/;

export class BugPatch {
  readonly name: string;
  /** The tests that should catch it, in any bench. */
  readonly tests: string[];
  readonly text: string;
  private readonly shownAs: string;
  /** The bench in whose folder it is. */
  private readonly home: string;

  constructor(root: string, path: string) {
    this.name = parse(path).name;
    this.home = basename(join(path, '../..'));
    this.shownAs = relative(root, path);
    if (!NAME.test(this.name))
      throw new InputError(`${this.shownAs}: a bug's name has only letters, digits, _, . and -`);
    this.text = readTextFile(path, MAX_PATCH_BYTES);
    this.tests = testsNamedIn(this.text);
  }

  /** Those of its tests that are a bench's. None means any. */
  testsIn(bench: string): string[] {
    return this.tests.filter((test) =>
      test.includes('/') ? test.startsWith(`${bench}/`) : bench === this.home,
    );
  }

  /** The patched text of each file, by its path from the project's root. */
  apply(read: (path: string) => string | undefined): Map<string, string> {
    const patched = new Map<string, string>();
    try {
      for (const part of parsePatch(this.text + BLANK_CONTEXT).filter(({ hunks }) => hunks.length > 0)) {
        const path = (part.newFileName ?? '').replace(/^b\//, '');
        const original = patched.get(path) ?? read(path);
        if (original === undefined) throw new Error(`${path} is not among the design's sources`);
        const text = applyPatch(original, part);
        if (text === false) throw new Error(`it no longer applies to ${path}`);
        patched.set(path, text);
      }
      if (patched.size === 0) throw new Error('it holds no unified diff');
    } catch (error) {
      throw new InputError(`${this.shownAs}: ${messageOf(error)}`);
    }
    return patched;
  }

  async asMutant(files: readonly SourceFile[]): Promise<Mutant> {
    const fileAt = (path: string): SourceFile | undefined => files.find((file) => file.path === path);
    const sites: Site[] = [];
    let module: string | undefined;
    for (const [path, text] of this.apply((name) => fileAt(name)?.text)) {
      const [file, patched] = [fileAt(path)!, await SourceFile.parse(path, text)];
      if (patched.root.broken && !file.root.broken)
        throw new InputError(`${this.shownAs} leaves a syntax error in ${path}`);
      const changes = changesBetween(file, file.root, patched, patched.root);
      if (changes === undefined) {
        throw new InputError(
          `${this.shownAs}: a bug may change statements, the right side of an assign, and input connections; this changes more of ${path}`,
        );
      }
      for (const [node, replacement] of changes) {
        sites.push({
          file,
          start: node.start,
          end: node.end,
          form: node.type === 'expression' ? 'expression' : 'statement',
          replacement,
        });
        module ??= nameOf(file, enclosing(node, DESIGN_UNIT) ?? node);
      }
    }
    if (module === undefined) throw new InputError(`${this.shownAs} changes only comments and spacing`);
    return { id: `bug-${this.name}`, kind: 'patch', module, sites };
  }
}

/** The smallest parts that can be chosen at run time and hold all that differs, each with its new text. */
function changesBetween(
  file: SourceFile,
  old: SyntaxNode,
  patched: SourceFile,
  now: SyntaxNode,
): [SyntaxNode, string][] | undefined {
  if (file.flat(old) === patched.flat(now)) return [];
  if (old.type !== now.type) return undefined;
  if (old.children.length > 0 && old.children.length === now.children.length) {
    const inner = old.children.map((child, index) =>
      changesBetween(file, child, patched, now.children[index]),
    );
    if (inner.every((changes) => changes !== undefined)) return inner.flat();
  }
  const isStatement =
    old.type === 'statement_item' && old.children[0].type !== 'procedural_timing_control_statement';
  const isDriver = old.type === 'expression' && CONTINUOUS.test(old.parent!.type);
  return isStatement || isDriver ? [[old, patched.flat(now)]] : undefined;
}

function patchFilesIn(benchDirectory: string): string[] {
  const folder = join(benchDirectory, 'bugs');
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return names.filter((name) => /^[^.].*\.(patch|diff)$/i.test(name)).map((name) => join(folder, name));
}

function testsNamedIn(patch: string): string[] {
  const [header] = patch.split(/^(?:---|diff) /m, 1);
  return [...header.matchAll(/^tests?:(.*)$/gim)].flatMap(([, names]) => names.match(/[^\s,]+/g) ?? []);
}

/** A bench's own bugs, then those of other benches that name one of its tests as `<bench>/<test>`. */
export function readBugs({ root, directory }: Bench): BugPatch[] {
  const { dir: benches, base: bench } = parse(directory);
  const borrowed = readdirSync(benches)
    .sort()
    .flatMap((other) => (other === bench ? [] : patchFilesIn(join(benches, other))))
    .filter((path) =>
      testsNamedIn(readTextFile(path, MAX_PATCH_BYTES)).some((test) => test.startsWith(`${bench}/`)),
    );
  return [...patchFilesIn(directory), ...borrowed].map((path) => new BugPatch(root, path));
}
