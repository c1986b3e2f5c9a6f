import { z } from 'zod';

/** The file, in a failed run's folder, that holds its last cycles. */
export const TIMING_FILE = 'timing.json';

export const timingSchema = z.object({
  /** The picoseconds of each rising edge of any clock, in order. */
  times: z.array(z.number()),
  clocks: z.array(z.object({ name: z.string(), rising: z.array(z.number()), falling: z.array(z.number()) })),
  /** Each other port, with its value in hex (a digit may be x or z) from just before each of `times`. */
  signals: z.array(z.object({ name: z.string(), width: z.int(), values: z.array(z.string()) })),
});

export type Timing = z.infer<typeof timingSchema>;
