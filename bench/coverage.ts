/** The cost of sampling a covergroup, and of merging and analysing 1,000 and 10,000 runs. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bins, covergroup, Random } from 'tsuvm';
import { analyseCoverage } from '../src/coverage/analyse';
import { type CodeFile, encodePoint, packPoints } from '../src/coverage/code-point';
import { writeCoverage } from '../src/coverage/coverage-file';
import { FunctionalCoverage } from '../src/coverage/functional-coverage';

/** The larger merge reads each of these files ten times. */
const DISTINCT_RUNS = 1000;
const SOURCE_FILES = 40;
const POINTS_A_FILE = { line: 40, branch: 40, toggle: 400 } as const;

interface Packet {
  kind: string;
  port: number;
  length: number;
  tag: number;
}

const KINDS = ['read', 'write', 'swap', 'flush'];
const packets = covergroup<Packet>('packets', {
  points: {
    kind: { value: (packet) => packet.kind, bins: KINDS },
    port: { value: (packet) => packet.port, bins: bins.each(0, 15) },
    length: { value: (packet) => packet.length, bins: bins.split(1, 4096, 16) },
    tag: { value: (packet) => packet.tag, width: 4 },
  },
  crosses: { kindByPort: ['kind', 'port'], route: ['port', 'length', 'tag'] },
});

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function anyPacket(random: Random): Packet {
  return {
    kind: random.pick(KINDS),
    port: random.int(0, 15),
    length: random.int(1, 4096),
    tag: random.int(0, 15),
  };
}

function samplesPerSecond(): number {
  const random = new Random(1);
  const samples = Array.from({ length: 4096 }, () => anyPacket(random));
  const instance = new FunctionalCoverage().instantiate(packets, 'env');
  const [rounds, start] = [2500, cpuSeconds()];
  for (let round = 0; round < rounds; round++) for (const sample of samples) instance.sample(sample);
  return (rounds * samples.length) / (cpuSeconds() - start);
}

function sourceFile(index: number): CodeFile {
  const module = `unit_${index}`;
  const keys = (['line', 'branch', 'toggle'] as const).flatMap((kind) =>
    Array.from({ length: POINTS_A_FILE[kind] }, (_, i): [string, number] => {
      const [line, name] =
        kind === 'toggle' ? [1 + (i >> 5), `signal_${i >> 5}_q[${i & 31}]`] : [20 + 3 * i, 'if'];
      return [encodePoint({ kind, line, column: 5, lines: [line, line + 1], module, name }), 0];
    }),
  );
  return { path: `hdl/${module}.sv`, digest: '', scopes: [`top.u_${index} ${module}`], ...packPoints(keys) };
}

const runFile = (directory: string, run: number): string => join(directory, `${run % DISTINCT_RUNS}.json.gz`);

function writeRuns(directory: string): void {
  const files = Array.from({ length: SOURCE_FILES }, (_, index) => sourceFile(index));
  for (let run = 0; run < DISTINCT_RUNS; run++) {
    const random = new Random(run);
    const functional = new FunctionalCoverage();
    const instance = functional.instantiate(packets, 'env');
    for (let i = 0; i < 500; i++) instance.sample(anyPacket(random));
    // One point in ten is rare, which gives the ranking real work.
    const count = (point: number): number =>
      random.chance(point % 10 === 0 ? 0.01 : 0.9) ? random.int(1, 50_000) : 0;
    const code = files.map((file) => ({ ...file, counts: file.counts.map((_, point) => count(point)) }));
    writeCoverage(runFile(directory, run), { ...functional.snapshot(), code });
  }
}

/** Runs in a process of its own, so that the peak memory is that of this merge. */
function merge(directory: string, count: number): void {
  const runs = Array.from({ length: count }, (_, seed) => ({
    test: 'bench/test',
    seed,
    passed: true,
    cycles: 1,
    file: runFile(directory, seed),
  }));
  const [start, began] = [cpuSeconds(), performance.now()];
  const { problems, benches } = analyseCoverage({ root: directory, runs });
  if (problems.length > 0) throw new Error(problems[0]);
  const [seconds, megabytes] = [cpuSeconds() - start, process.resourceUsage().maxRSS / 1024];
  console.log(
    `${count} runs: ${((performance.now() - began) / 1000).toFixed(1)} s, ${seconds.toFixed(1)} CPU seconds, ${megabytes.toFixed(0)} MB at the peak, smallest suite of ${benches[0].ranking.length}`,
  );
}

function main(): void {
  console.log(
    `sampling 4 points and 2 crosses: ${(samplesPerSecond() / 1e6).toFixed(1)} million a CPU second`,
  );
  const directory = mkdtempSync(join(tmpdir(), 'tsuvm-bench-'));
  try {
    writeRuns(directory);
    console.log(`a run's file: ${(statSync(runFile(directory, 0)).size / 1024).toFixed(0)} KiB`);
    for (const count of [1000, 10_000]) {
      execFileSync(process.execPath, [...process.execArgv, __filename, directory, `${count}`], {
        stdio: 'inherit',
      });
    }
  } finally {
    rmSync(directory, { recursive: true });
  }
}

if (process.argv.length > 2) merge(process.argv[2], Number(process.argv[3]));
else main();
