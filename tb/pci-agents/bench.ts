import { defineBench } from 'tsuvm';
import { pciSources } from 'tsuvm/pci';
import { arbitration, lock, parity, randomResets, randomTraffic, reset } from './control-tests';
import { loadOfAnyMasters, loadOfShortBursts, loadOfTheManual, loadWithRandomWaits } from './load-tests';
import { enumeration, latencyTimer, otherCommands, pairs, terminations, timing } from './transfer-tests';

const suites = { smoke: 1, full: 10 };

export default defineBench({
  top: 'pci_agents_harness',
  sources: [
    ...pciSources,
    '../../hdl/pci_agents/pci_agents_pads.sv',
    '../../hdl/pci_agents/harness/pci_agents_harness.sv',
  ],
  tests: {
    pairs,
    enumeration,
    terminations,
    timing,
    'latency-timer': latencyTimer,
    'other-commands': otherCommands,
    lock,
    arbitration,
    parity: { suites, run: parity },
    reset: { suites, run: reset },
    'resets-and-locks': { suites, run: randomResets },
    'random-split-low': { suites, run: randomTraffic('split-low') },
    'random-split-high': { suites, run: randomTraffic('split-high') },
    'random-inout': { suites, run: randomTraffic('inout') },
    'load-short-bursts': loadOfShortBursts,
    'load-any-masters': { suites, run: loadOfAnyMasters },
    'load-manual': { suites: { full: 1 }, maxCycles: 2e6, run: loadOfTheManual },
    'load-random-waits': { suites: { full: 1 }, maxCycles: 5e6, run: loadWithRandomWaits },
  },
});
