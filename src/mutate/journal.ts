// Each finished run is a line of a file, so that an interruption loses only the runs under way.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { z } from 'zod';
import { writeFileAtomically } from '../cosim/text-file';
import { type Job, jobKey } from '../regress/plan';

const FORMAT = 1;

const entrySchema = z.object({
  /** A mutant's id; `none` for the copy with no mutant selected; `original` for the design itself. */
  subject: z.string(),
  test: z.string(),
  seed: z.number(),
  outcome: z.enum(['passed', 'killed', 'timeout']),
  cycles: z.number(),
  digest: z.string(),
  message: z.string().optional(),
  /** With none selected: for each mutant, about how often it would have acted otherwise. */
  differences: z.array(z.number()).optional(),
});

export type Entry = z.infer<typeof entrySchema>;

function parsed(line: string): Entry[] {
  try {
    return [entrySchema.parse(JSON.parse(line))];
  } catch {
    return []; // It was cut short, and its run is done again.
  }
}

export class Journal {
  private readonly entries = new Map<string, Entry>();

  /** Keeps what the file holds only if that was written under the same `key`. */
  constructor(
    private readonly path: string,
    key: string,
  ) {
    const header = JSON.stringify({ format: FORMAT, key });
    const [first, ...lines] = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
    const kept = first === header ? lines.flatMap(parsed) : [];
    for (const entry of kept) this.entries.set(`${entry.subject} ${jobKey(entry)}`, entry);
    writeFileAtomically(path, `${[header, ...kept.map((entry) => JSON.stringify(entry))].join('\n')}\n`);
  }

  get size(): number {
    return this.entries.size;
  }

  find(subject: string, job: Job): Entry | undefined {
    return this.entries.get(`${subject} ${jobKey(job)}`);
  }

  add(entry: Entry): void {
    appendFileSync(this.path, `${JSON.stringify(entry)}\n`);
    this.entries.set(`${entry.subject} ${jobKey(entry)}`, entry);
  }
}
