import { defineBench, type TestDefinition } from 'tsuvm';
import { pciSources } from 'tsuvm/pci';
import { wishboneSources } from 'tsuvm/wishbone';
import { ImageControl } from '../../sequences/pci-bridge/register-offsets';
import { anyJob } from '../../sequences/soc/jobs';
import { anyStep } from '../../sequences/soc/peer-traffic';
import type { Speeds } from '../../sequences/soc/setup';
import type { Ports } from './block-checks';
import { scenario } from './scenario';

const BLOCKS = ['u_soc.u_core', 'u_soc.u_crossbar', 'u_soc.u_dma', 'u_soc.u_bridge', 'u_card.u_bridge'];
const BLOCK_PORTS = [...BLOCKS.flatMap((block) => [`${block}.*_i`, `${block}.*_o`]), 'u_soc.u_core.rst_ni'];
const maxCycles = 5_000_000;

const byCore = anyJob.with(({ kind }) => kind.inside('exchange', 'copy'));
const byDma = anyJob.with(({ kind }) => kind.inside('dma', 'prioritise'));
/** The copies are slow, so that other interrupts come while they run. */
const interrupting = anyJob.with(({ kind, words, chunk, handshake }) => [
  kind.outside('exchange', 'copy'),
  words.gt(16),
  chunk.eq(1),
  handshake.eq(true),
]);
const faults = anyStep.with(({ kind, words, idle }) => [kind.eq('fault'), words.lt(8), idle.gt(20)]);
const relentless = anyStep.with(({ kind, idle }) => [kind.inside('read', 'write'), idle.eq(0)]);

const short = (faster?: Speeds): TestDefinition<Ports> => ({
  suites: { full: 1 },
  maxCycles,
  run: scenario({ jobs: { item: anyJob, count: 20 }, steps: { item: anyStep, count: 25 }, faster }),
});

export default defineBench({
  top: 'soc_harness',
  sources: [
    ...wishboneSources,
    ...pciSources,
    '../../hdl/soc/soc.f',
    '../../hdl/soc/harness/soc_card.sv',
    '../../hdl/soc/harness/soc_harness.sv',
  ],
  internals: {
    ...Object.fromEntries(BLOCK_PORTS.map((path) => [path, 'read'] as const)),
    'u_soc.u_ram.words_q': 'write',
  },
  tests: {
    short: { ...short(), suites: { smoke: 1, full: 1 } },
    'fast-system': short({ system: true, card: false }),
    'fast-card': short({ system: false, card: true }),
    'fast-both': short({ system: true, card: true }),
    traffic: {
      suites: { full: 8 },
      maxCycles,
      run: scenario({ jobs: { item: anyJob, count: 80 }, steps: { item: anyStep, count: 100 } }),
    },
    'byte-order': {
      suites: { full: 2 },
      maxCycles,
      run: scenario({ jobs: { item: byCore, count: 150 }, steps: { item: anyStep, count: 20 } }),
    },
    congestion: {
      suites: { full: 4 },
      maxCycles,
      run: scenario({ jobs: { item: byDma, count: 60 }, steps: { item: relentless, count: 200 } }),
    },
    'short-fetches': {
      suites: { full: 1 },
      maxCycles,
      run: scenario({
        jobs: { item: anyJob, count: 20 },
        steps: { item: relentless, count: 60 },
        settings: { cacheLine: 8, cardOutbound: ImageControl.prefetch, hostInbound: 0 },
      }),
    },
    interrupts: {
      suites: { full: 5 },
      maxCycles,
      run: scenario({ jobs: { item: interrupting, count: 90 }, steps: { item: faults, count: 20 } }),
    },
  },
});
