import { InputError } from './errors';

const PICOSECONDS = { s: 1e12, ms: 1e9, us: 1e6, ns: 1e3, ps: 1 };

/** A length of simulated time, such as `'7.5ns'`. */
export type Duration = `${number}${keyof typeof PICOSECONDS}`;

export function toPicoseconds(duration: Duration): number {
  const match = /^(\d[\d.e+-]*)\s*([munp]?s)$/.exec(duration);
  const exact = match ? Number(match[1]) * PICOSECONDS[match[2] as keyof typeof PICOSECONDS] : NaN;
  const picoseconds = Math.round(exact);
  if (!Number.isSafeInteger(picoseconds)) {
    throw new InputError(
      `${JSON.stringify(duration)} is not a duration; write it like '10ns' (ps, ns, us, ms or s)`,
    );
  }
  if (Math.abs(exact - picoseconds) > 1e-3) throw new InputError(`${duration} is finer than 1ps`);
  return picoseconds;
}

/** A simulated time, given in picoseconds, as logs show it. */
export function formatTime(picoseconds: number): string {
  return `${picoseconds / 1000}ns`;
}
