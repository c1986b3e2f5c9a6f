/** Constrained-random items a CPU second, beside pyvsc and cocotb-coverage. Run it alone for the full table. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Random } from 'tsuvm';
import { pythonFor } from '../python';
import type { Measured } from '../results';
import { PLAIN, type Workload, WORKLOADS } from './workloads';

const SECONDS = 2;
const BATCH = 1000;
const TARGETS: Record<string, number> = { burst: 50, instruction: 50, regions: 1 };

interface PeerResult {
  workload: string;
  peer: string;
  rate: number;
  samples: unknown[];
}

export interface ConstraintResult extends Measured {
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
  const python = pythonFor('constraints');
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
    const against = results.find(({ rate }) => rate === baseline)!.peer;
    const labels = { name: `constraints-${name}`, unit: 'items/s', against, target: TARGETS[name] };
    return { ...labels, ours, baseline, ratio: ours / baseline, peers };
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
