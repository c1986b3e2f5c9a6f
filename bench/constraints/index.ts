/** Constrained-random items a CPU second, beside pyvsc and cocotb-coverage. Run it alone for the full table. */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from 'tsuvm';
import { PLAIN, type Workload, WORKLOADS } from './workloads';

const SECONDS = 2;
const BATCH = 1000;
const VENV = join(__dirname, '../../build/venv');

interface PeerResult {
  workload: string;
  peer: string;
  rate: number;
  samples: unknown[];
}

export interface ConstraintResult {
  name: string;
  /** Items a CPU second. */
  ours: number;
  /** The same of the fastest peer. */
  baseline: number;
  ratio: number;
  peers: Record<string, number>;
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function checkItems(who: string, workload: Workload, items: unknown[]): void {
  const wrong = items.find((item) => !workload.isValid(item as never));
  if (wrong) throw new Error(`${who} made an item that breaks the constraints: ${JSON.stringify(wrong)}`);
}

/** Includes planning and warming up, as a test would pay for them. */
function measure(workload: Workload): number {
  const make = workload.start(new Random(1));
  const start = cpuSeconds();
  let count = 0;
  for (; cpuSeconds() - start < SECONDS; count += BATCH) for (let n = 0; n < BATCH; n++) make();
  const rate = count / (cpuSeconds() - start);
  checkItems('tsuvm', workload, Array.from({ length: BATCH }, make));
  return rate;
}

function runPeers(): PeerResult[] {
  const python = join(VENV, 'bin/python');
  const requirements = join(__dirname, 'requirements.txt');
  const installed = join(VENV, 'constraint-peers.txt');
  const wanted = readFileSync(requirements, 'utf8');
  if (!existsSync(python)) execFileSync('python3', ['-m', 'venv', VENV], { stdio: 'inherit' });
  if (!existsSync(installed) || readFileSync(installed, 'utf8') !== wanted) {
    execFileSync(python, ['-m', 'pip', 'install', '--quiet', '-r', requirements], { stdio: 'inherit' });
    writeFileSync(installed, wanted);
  }
  const output = execFileSync(python, [join(__dirname, 'peers.py'), `${SECONDS}`], { encoding: 'utf8' });
  return JSON.parse(output) as PeerResult[];
}

export function constraintWorkloads(): ConstraintResult[] {
  const peerResults = runPeers();
  return Object.entries(WORKLOADS).map(([name, workload]) => {
    const results = peerResults.filter((result) => result.workload === name);
    for (const { peer, samples } of results) checkItems(peer, workload, samples);
    const ours = measure(workload);
    const baseline = Math.max(...results.map(({ rate }) => rate));
    const peers = Object.fromEntries(results.map(({ peer, rate }) => [peer, Math.round(rate)]));
    return { name: `constraints: ${name}`, ours, baseline, ratio: ours / baseline, peers };
  });
}

if (require.main === module) {
  const rows = constraintWorkloads().map(({ name, ours, peers, ratio }) => ({
    name,
    tsuvm: Math.round(ours),
    ...peers,
    ratio: Math.round(ratio),
  }));
  console.table([...rows, { name: 'plain record', tsuvm: Math.round(measure(PLAIN)) }]);
}
