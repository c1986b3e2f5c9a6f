import { z } from 'zod';
import { InputError } from '../cosim/errors';
import { readTextFile } from '../cosim/text-file';

export const RESULTS_FORMAT = 1;

const count = z.int().nonnegative();

/** Names become folder names, so they hold nothing that a path or a shell gives meaning to. */
export const NAME = /^\w[\w.-]*$/;
export const testNameSchema = z
  .string()
  .refine(
    (name) => name.split('/').length === 2 && name.split('/').every((part) => NAME.test(part)),
    'expected <bench>/<test>',
  );
export const seedSchema = z.uint32();
export const simulatorSchema = z.string().regex(/^[\w:-]+$/);

export const runResultSchema = z.looseObject({
  test: testNameSchema,
  seed: seedSchema,
  /** Absent for Verilator. */
  simulator: simulatorSchema.optional(),
  status: z.enum(['passed', 'failed', 'error']),
  cycles: count,
  /** Empty if the run did not get far enough to have one. */
  digest: z.string(),
  /** Simulated picoseconds. */
  time: count,
  comparisons: count,
  transactions: count,
  /** Only for Verilator over ZeroMQ. */
  roundTrips: count.optional(),
  /** Wall-clock seconds. */
  seconds: z.number(),
  failure: z
    .object({
      message: z.string(),
      signature: z.string(),
      time: count,
      stack: z.string().optional(),
      waiting: z.array(z.string()).optional(),
    })
    .optional(),
  /** The last transactions before a failure. */
  recent: z.array(z.string()).optional(),
});

/** For each bench, the hash of each of its files by path. */
export const sourcesSchema = z.record(z.string(), z.record(z.string(), z.string()));

export const resultsSchema = z.looseObject({
  suite: z.string(),
  /** The base from which the runs' seeds derive. */
  seed: seedSchema,
  /** Every run passed, there was at least one, and all their files were readable. */
  passed: z.boolean(),
  /** What went wrong besides the runs. */
  problems: z.array(z.string()),
  sources: sourcesSchema,
  runs: z.array(runResultSchema),
});

export type RunResult = z.infer<typeof runResultSchema>;
export type Results = z.infer<typeof resultsSchema>;
export type Sources = z.infer<typeof sourcesSchema>;

/** Reads a stored JSON file, and names it if it is damaged or from a newer release. */
export function readStored<T>(path: string, schema: z.ZodType<T>): T {
  let stored: unknown;
  try {
    stored = JSON.parse(readTextFile(path));
  } catch (error) {
    throw error instanceof SyntaxError
      ? new InputError(`${path} is not valid JSON: ${error.message}`)
      : error;
  }
  const { format, ...content } = (stored ?? {}) as { format?: unknown };
  if (format !== RESULTS_FORMAT) {
    const newer = typeof format === 'number' && format > RESULTS_FORMAT;
    throw new InputError(
      newer ? `${path} has format ${format}, which needs a newer tsuvm` : `${path} has no "format": 1`,
    );
  }
  const parsed = schema.safeParse(content);
  if (parsed.success) return parsed.data;
  const [{ path: where, message }] = parsed.error.issues;
  throw new InputError(`${path}: ${where.join('.')}: ${message}`);
}

export function storedText(content: object): string {
  return `${JSON.stringify({ format: RESULTS_FORMAT, ...content }, undefined, 2)}\n`;
}
