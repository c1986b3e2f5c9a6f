// What `tsuvm mutate` leaves in build/mutate/<bench>/results.json.
import { z } from 'zod';

const count = z.int().nonnegative();

const mutantSchema = z.object({
  id: z.string(),
  file: z.string(),
  line: count,
  module: z.string(),
  kind: z.enum(['operator', 'condition', 'constant', 'assignment', 'reset', 'patch']),
  status: z.enum(['killed', 'timeout', 'survived', 'unreached', 'waived']),
  /** The whole lines around the change: `before + from + after` became `before + to + after`. */
  diff: z.object({ before: z.string(), from: z.string(), to: z.string(), after: z.string() }),
  /** How many runs reach it, and how many of them it was tried in. */
  reaching: count,
  tried: count,
  killedBy: z.object({ test: z.string(), seed: count, message: z.string() }).optional(),
  /** Why it is waived. */
  reason: z.string().optional(),
  /** For one that is alive, the entry that would waive it, less the reason. */
  waiver: z.string().optional(),
});

export const mutationSchema = z.object({
  bench: z.string(),
  suite: z.string(),
  seed: count,
  /** How many mutants the design has, of which `mutants` is a sample. */
  population: count,
  /** The runs with no mutant selected, and how many of their digests were compared with the original design's. */
  runs: count,
  compared: count,
  problems: z.array(z.string()),
  mutants: z.array(mutantSchema),
});

export type MutantResult = z.infer<typeof mutantSchema>;
export type MutantKind = MutantResult['kind'];
export type MutationResults = z.infer<typeof mutationSchema>;
