import { defineBench } from 'tsuvm';
import { wishboneSources } from 'tsuvm/wishbone';
import * as mixes from '../../sequences/or1200/mixes';
import { LARGEST, SMALLEST } from './configurations';
import { resetValues, timing } from './directed-tests';
import {
  compiledInQemu,
  compiledPrograms,
  operandSweep,
  randomInQemu,
  randomPrograms,
  resetMidway,
  soak,
  systemSweep,
} from './tests';

const PLAIN_C = ['sort', 'crc', 'matrix', 'strings'] as const;
const OPTIMISATIONS = ['-O0', '-O2', '-Os'];
const OPTIONAL_INSTRUCTIONS = '-O2 -mcmov -mror -mrori -msext -msfimm -mshftimm';
const maxCycles = 5_000_000;
const size = { programs: 3, items: 600, passes: 3 };

export default defineBench({
  top: 'or1200_harness',
  sources: [...wishboneSources, '../../hdl/or1200/or1200.f', '../../hdl/or1200/harness/or1200_harness.sv'],
  variants: { default: {}, smallest: { parameters: SMALLEST }, largest: { parameters: LARGEST } },
  tests: {
    /** About 2,000 instructions. */
    random: { suites: { smoke: 2, full: 4 }, run: randomPrograms({ items: 560, passes: 4 }) },
    operands: operandSweep,
    pipeline: { suites: { smoke: 1, full: 5 }, run: randomPrograms({ ...size, ...mixes.pipeline }) },
    caches: { suites: { smoke: 1, full: 6 }, run: randomPrograms({ ...size, ...mixes.caches }) },
    translation: {
      suites: { smoke: 1, full: 4 },
      maxCycles,
      run: randomPrograms({ ...size, ...mixes.translation }),
    },
    exceptions: {
      suites: { smoke: 1, full: 5 },
      maxCycles,
      run: randomPrograms({ ...size, ...mixes.exceptions }),
    },
    system: { suites: { smoke: 1, full: 6 }, maxCycles, run: randomPrograms({ ...size, ...mixes.system }) },
    'bus-errors': {
      suites: { smoke: 1, full: 4 },
      run: randomPrograms({
        ...mixes.unreliableBus,
        programs: 3,
        items: 150,
        passes: 20,
        buses: [{ errorRate: 0.01 }, { waits: [0, 4], retryRate: 0.05, errorRate: 0.02 }],
      }),
    },
    debug: {
      suites: { smoke: 1, full: 4 },
      run: randomPrograms({ ...mixes.exceptions, items: 600, passes: 3, debugEvery: 150 }),
    },
    sweep: { suites: { full: 1 }, run: systemSweep },
    reset: { suites: { full: 2 }, run: resetMidway },
    'reset-values': { suites: { full: 2 }, run: resetValues },
    timing: { suites: { full: 1 }, run: timing(0) },
    'timing-waits': { suites: { full: 1 }, run: timing(2) },
    compiled: { suites: { smoke: 1 }, run: compiledPrograms(['strings', 'tasks'], ['-O2']) },
    'compiled-plain': {
      suites: { full: 1 },
      maxCycles,
      run: compiledPrograms(PLAIN_C, [...OPTIMISATIONS, OPTIONAL_INSTRUCTIONS]),
    },
    'compiled-tasks': { suites: { full: 1 }, maxCycles, run: compiledPrograms(['tasks'], OPTIMISATIONS) },

    /** Over 50 million instructions. */
    soak: { suites: { soak: 50 }, maxCycles: 20_000_000, run: soak(1_000_000) },

    'qemu-random': { suites: { full: 2 }, tags: ['no-mutants'], run: randomInQemu(250_000) },
    'qemu-compiled': {
      suites: { full: 1 },
      tags: ['no-mutants'],
      run: compiledInQemu(PLAIN_C, [...OPTIMISATIONS, OPTIONAL_INSTRUCTIONS]),
    },

    smallest: { variant: 'smallest', suites: { full: 2 }, maxCycles, run: randomPrograms(size) },
    'smallest-compiled': {
      variant: 'smallest',
      suites: { full: 1 },
      run: compiledPrograms(['crc', 'strings'], ['-O2 -msoft-mul -msoft-div']),
    },
    largest: { variant: 'largest', suites: { full: 2 }, run: randomPrograms({ ...size, debugEvery: 1000 }) },
    'largest-caches': {
      variant: 'largest',
      suites: { full: 2 },
      run: randomPrograms({ ...size, ...mixes.caches }),
    },
    'largest-compiled': {
      variant: 'largest',
      suites: { full: 1 },
      run: compiledPrograms(['sort', 'tasks'], ['-O2']),
    },
  },
});
