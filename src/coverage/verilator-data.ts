import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import {
  CODE_KINDS,
  type CodeFile,
  type CodeKind,
  compareText,
  encodePoint,
  isEncodedPoint,
  packPoints,
} from './code-point';

const HEADER = '# SystemC::Coverage-3';
const RECORD = /^C '(.*)' (\d+)$/;
const MAX_LINE = 10_000_000;

/** The same for a checkout with LF and one with CRLF. */
export function sourceDigest(text: string): string {
  return createHash('sha256').update(text.replaceAll('\r\n', '\n')).digest('hex').slice(0, 16);
}

/** Verilator writes bytes that are not printable ASCII, and `%` and `"`, as `%XX`. */
function unquote(value: string): string {
  // A byte above 127 is sign-extended on its way through printf.
  return value.replace(/(?:%(?:FFFFFF)?[0-9A-F]{2})+/gi, (run) =>
    Buffer.from(run.replace(/%(?:FFFFFF)?/gi, ''), 'hex').toString(),
  );
}

/** Expands `3-5,9`. */
function expandLines(list: string): number[] {
  return list.split(',').flatMap((part) => {
    const [first, last = first] = part.split('-').map(Number);
    if (!(first >= 1 && last >= first && last <= MAX_LINE))
      throw new Error(`"${list}" is not a list of lines`);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
}

function parseRecord(
  record: string,
): { file: string; key: string; scope?: string; count: number } | undefined {
  const match = RECORD.exec(record);
  if (!match) throw new Error('it is not a coverage record');
  const fields = new Map(match[1].split('\x01').map((field) => field.split('\x02') as [string, string]));
  const [page, instanceOf = ''] = (fields.get('page') ?? '').split('/');
  const kind = page.replace(/^v_/, '') as CodeKind;
  if (!CODE_KINDS.includes(kind)) return undefined;
  const [file, line, column] = [fields.get('f'), Number(fields.get('l')), Number(fields.get('n') ?? 0)];
  if (!file || !Number.isInteger(line) || !Number.isInteger(column))
    throw new Error('it has no source position');

  // verilator_coverage 5.006 counts a point twice on its own line when the point also lists that line.
  // Data of that age, which has no type field, keeps the repeat so that the two tools agree.
  const listed = [line, ...(fields.get('S') ? expandLines(fields.get('S')!) : [])];
  const lines = fields.has('t') ? [...new Set(listed)] : listed;
  // Each set of parameters makes a module of its own, named like `fifo__W8`.
  const module = instanceOf.replace(/__.*/, '');
  const hierarchy = unquote(fields.get('h') ?? '').replace(/^TOP\.(tsuvm_top\.)?/, '');
  const key = encodePoint({ kind, line, column, lines, module, name: unquote(fields.get('o') ?? '') });
  if (!isEncodedPoint(key)) throw new Error('its source position or module is malformed');
  return {
    file,
    key,
    // A cover point's hierarchy ends in its label, not in an instance.
    scope: kind === 'user' ? undefined : `${hierarchy} ${module}`,
    count: Number(match[2]),
  };
}

/**
 * Reads a coverage.dat: its line, branch, toggle and user points. Relative paths in it are taken from
 * `verilatedIn`, the directory in which Verilator ran.
 */
export function readVerilatorData(dataPath: string, root: string, verilatedIn: string = root): CodeFile[] {
  const records = readFileSync(dataPath, 'utf8').split(/\r?\n/);
  if (records[0] !== HEADER)
    throw new Error(`${dataPath} is not Verilator coverage data: it lacks "${HEADER}"`);
  if (records.at(-1) !== '') throw new Error(`${dataPath} is cut short`);

  type Counters = { counts: Map<string, number>; scopes: Set<string> };
  const files = new Map<string, Counters>();
  const resolved = new Map<string, string>();
  records.forEach((record, index) => {
    if (record === '' || record.startsWith('#')) return;
    let parsed;
    try {
      parsed = parseRecord(record);
    } catch (error) {
      throw new Error(`${dataPath}:${index + 1}: ${(error as Error).message}`, { cause: error });
    }
    if (!parsed) return;
    if (!resolved.has(parsed.file))
      resolved.set(parsed.file, path.resolve(verilatedIn, unquote(parsed.file)));
    const source = resolved.get(parsed.file)!;
    if (!files.has(source)) files.set(source, { counts: new Map(), scopes: new Set() });
    const { counts, scopes } = files.get(source)!;
    counts.set(parsed.key, (counts.get(parsed.key) ?? 0) + parsed.count);
    if (parsed.scope) scopes.add(parsed.scope);
  });

  return Array.from(files, ([source, { counts, scopes }]) => ({
    path: path.relative(root, source).split(path.sep).join('/'),
    digest: existsSync(source) ? sourceDigest(readFileSync(source, 'utf8')) : '',
    scopes: [...scopes].sort(),
    ...packPoints(counts),
  })).sort((a, b) => compareText(a.path, b.path));
}
