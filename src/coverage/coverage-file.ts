import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { z } from 'zod';
import { writeFileAtomically } from '../cosim/text-file';
import { type CodeFile, isEncodedPoint, pointKeys } from './code-point';
import type { GroupCounts } from './functional-coverage';
import { countsLength, layoutOf } from './group-shape';
import type { Coverage } from './run-coverage';

const FORMAT = 1;
const MAX_BYTES = 256 << 20;

// One loop instead of a schema an element: these arrays are nearly all of a file.
const counts = z.custom<number[]>(
  (value) => Array.isArray(value) && value.every((count) => Number.isInteger(count) && count >= 0),
  'expected a list of counts',
);
const count = z.int().min(0);
const item = { name: z.string(), weight: z.number().min(0), atLeast: z.int().min(1) };
const schema = z.object({
  groups: z.array(
    z.object({
      shape: z.object({
        name: z.string(),
        signature: z.string(),
        weight: z.number().min(0),
        mergeInstances: z.boolean(),
        points: z.array(z.object({ ...item, bins: z.array(z.string()) })),
        crosses: z.array(z.object({ ...item, points: counts, excluded: counts })),
      }),
      instances: z.array(z.object({ path: z.string(), counts })),
    }),
  ),
  assertions: z.array(
    z.object({ name: z.string(), kind: z.enum(['assert', 'cover']), passes: count, failures: count }),
  ),
  code: z.array(
    z.object({
      path: z.string(),
      digest: z.string(),
      scopes: z.array(z.string()),
      points: z.string(),
      counts,
    }),
  ),
});

function fitsShape({ shape, instances }: GroupCounts): boolean {
  if (shape.crosses.some((cross) => cross.points.some((point) => point >= shape.points.length))) return false;
  const length = countsLength(layoutOf(shape));
  return instances.every((instance) => instance.counts.length === length);
}

/** Runs of one build repeat their points, so the last list checked is remembered for each source file. */
const checked = new Map<string, { points: string; count: number }>();

/** -1 if one is malformed. */
function countValidPoints({ path, points }: CodeFile): number {
  if (checked.get(path)?.points !== points) {
    const keys = pointKeys({ points });
    checked.set(path, { points, count: keys.every(isEncodedPoint) ? keys.length : -1 });
  }
  return checked.get(path)!.count;
}

function parse(bytes: Buffer): Coverage {
  let data: { format?: unknown } | null;
  try {
    // gzip's checksum catches a damaged or truncated file.
    data = JSON.parse(gunzipSync(bytes, { maxOutputLength: MAX_BYTES }).toString()) as typeof data;
  } catch (error) {
    throw new Error(`it is corrupt (${(error as Error).message})`, { cause: error });
  }
  if (typeof data?.format === 'number' && data.format > FORMAT) {
    throw new Error(`it has format ${data.format}, from a newer tsuvm; this one reads format ${FORMAT}`);
  }
  if (data?.format !== FORMAT) throw new Error('it is not a coverage file');
  const { data: coverage, error } = schema.safeParse(data);
  if (error) throw new Error(`it is corrupt (${error.issues[0].path.join('.')}: ${error.issues[0].message})`);
  const group = coverage.groups.find((group) => !fitsShape(group));
  if (group)
    throw new Error(`it is corrupt (the counts of covergroup ${group.shape.name} do not fit its bins)`);
  for (const file of coverage.code) {
    if (countValidPoints(file) !== file.counts.length) {
      throw new Error(`it is corrupt (the counts of ${file.path} do not fit its points)`);
    }
  }
  return coverage;
}

/** Writes gzipped JSON. A reader sees the whole file or none of it. */
export function writeCoverage(file: string, coverage: Coverage): void {
  writeFileAtomically(file, gzipSync(JSON.stringify({ format: FORMAT, ...coverage })));
}

/** Throws an error that names the file if it is missing, corrupt or of a newer format. */
export function readCoverage(file: string): Coverage {
  try {
    return parse(readFileSync(file));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(`cannot read ${file}: ${code === 'ENOENT' ? 'it does not exist' : message}`, {
      cause: error,
    });
  }
}
