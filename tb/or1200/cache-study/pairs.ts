import { join } from 'node:path';
import { CheckFailure, codePoints, type CommandContext } from 'tsuvm';
import { SR } from 'tsuvm/or1k';
import { compileWithRuntime } from '../../../sequences/or1200/c-runtime';
import type { Or1200Env } from '../env';
import type { MemoryProfile } from '../memory-profile';
import { type ProgramRun, runProgram } from '../program/run-program';

const PROGRAMS = join(__dirname, '../../../sequences/or1200/cache-study');
const DATA_CACHE = 'hdl/or1200/or1200_dcache.sv';

export interface Pair {
  pair: number;
  /** What the second version does differently. */
  change: string;
  access: 'load' | 'store';
  /** The hits of the two versions in the thesis. */
  published: readonly number[];
}

export interface PairResult extends Pair {
  hits: number[];
  misses: number[];
  /** Of the computation alone. */
  profiles: MemoryProfile[];
}

export const PAIRS: readonly Pair[] = [
  { pair: 1, change: 'fuse two loops', access: 'load', published: [768, 384] },
  { pair: 2, change: 'swap nested loops', access: 'load', published: [0, 3072] },
  { pair: 3, change: 'write what was read last', access: 'store', published: [0, 508] },
  { pair: 4, change: 'reread what was read last', access: 'load', published: [0, 127] },
  { pair: 5, change: 'write its neighbour', access: 'store', published: [0, 127] },
  { pair: 6, change: 'read its neighbour', access: 'load', published: [0, 127] },
];

/** How often a cover property of the data cache's RTL held. */
function coverageCount({ coverage }: ProgramRun, label: string): number {
  const points = coverage.code.filter(({ path }) => path === DATA_CACHE).flatMap(codePoints);
  const point = points.find(({ kind, name }) => kind === 'user' && name === label);
  if (point === undefined) throw new CheckFailure(`${DATA_CACHE} has no cover property ${label}`);
  return point.count;
}

interface Measurement {
  hits: number;
  misses: number;
  profile: MemoryProfile;
  checksum: string;
}

async function measureVersion(
  context: CommandContext,
  { pair, access }: Pair,
  version: number,
): Promise<Measurement> {
  const flags = ['-O2', '-Wall', '-Wextra', '-Werror', '-DCACHES_OFF', `-DVERSION=${version}`];
  const program = compileWithRuntime(join(PROGRAMS, `pair${pair}.c`), flags);
  let checksum = '';
  let sinceCacheOn: (() => MemoryProfile) | undefined;
  let profile: MemoryProfile | undefined;
  const watch = (env: Or1200Env): void => {
    env.output.connect((text) => (checksum += text));
    env.lockStep.checked.connect(({ row }) => {
      if (row.sr & SR.DCE) sinceCacheOn ??= env.profiler.mark();
      else profile ??= sinceCacheOn?.();
    });
  };
  const name = `pair${pair}.${version}`;
  const run = await runProgram(context, name, program, { waits: 1, maxCycles: 1_000_000, watch });
  if (run.result.failure) throw new CheckFailure(`${name}: ${run.result.failure.message}`);
  if (run.exitStatus !== 0 || profile === undefined)
    throw new CheckFailure(`${name} did not finish its computation: ${checksum.trim()}`);
  const [hits, misses] = ['hit', 'miss'].map((outcome) => coverageCount(run, `${access}_${outcome}`));
  return { hits, misses, profile, checksum };
}

/** Runs both versions in lock-step. Throws a `CheckFailure` if one fails, or if they compute different things. */
export async function measurePair(context: CommandContext, pair: Pair): Promise<PairResult> {
  const versions = [await measureVersion(context, pair, 1), await measureVersion(context, pair, 2)];
  if (versions[0].checksum !== versions[1].checksum)
    throw new CheckFailure(`the two versions of pair ${pair.pair} leave different data`);
  return {
    ...pair,
    hits: versions.map(({ hits }) => hits),
    misses: versions.map(({ misses }) => misses),
    profiles: versions.map(({ profile }) => profile),
  };
}

export function matchesThesis({ hits, published }: PairResult): boolean {
  return hits.every((count, version) => count === published[version]);
}
