import { defineBench } from 'tsuvm';
import { pciSources } from 'tsuvm/pci';
import { wishboneSources } from 'tsuvm/wishbone';
import { anyJob } from '../../sequences/soc/jobs';
import { anyStep } from '../../sequences/soc/peer-traffic';
import { scenario } from './scenario';

const BLOCKS = ['u_soc.u_core', 'u_soc.u_crossbar', 'u_soc.u_dma', 'u_soc.u_bridge', 'u_card.u_bridge'];
const BLOCK_PORTS = [...BLOCKS.flatMap((block) => [`${block}.*_i`, `${block}.*_o`]), 'u_soc.u_core.rst_ni'];
const maxCycles = 5_000_000;

const byCore = anyJob.with(({ kind }) => kind.inside('exchange', 'copy'));
const byDma = anyJob.with(({ kind }) => kind.inside('dma', 'prioritise'));
const failing = anyJob.with(({ kind }) => kind.outside('exchange', 'copy'));
const messages = anyStep.with(({ kind }) => kind.inside('message', 'fault'));
const relentless = anyStep.with(({ kind, idle }) => [kind.inside('read', 'write'), idle.eq(0)]);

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
    short: {
      suites: { smoke: 1, full: 1 },
      maxCycles,
      run: scenario({ jobs: { item: anyJob, count: 20 }, steps: { item: anyStep, count: 25 } }),
    },
    traffic: {
      suites: { full: 6 },
      maxCycles,
      run: scenario({ jobs: { item: anyJob, count: 80 }, steps: { item: anyStep, count: 100 } }),
    },
    'byte-order': {
      suites: { full: 2 },
      maxCycles,
      run: scenario({ jobs: { item: byCore, count: 150 }, steps: { item: anyStep, count: 20 } }),
    },
    congestion: {
      suites: { full: 3 },
      maxCycles,
      run: scenario({ jobs: { item: byDma, count: 60 }, steps: { item: relentless, count: 200 } }),
    },
    interrupts: {
      suites: { full: 2 },
      maxCycles,
      run: scenario({ jobs: { item: failing, count: 60 }, steps: { item: messages, count: 15 } }),
    },
  },
});
