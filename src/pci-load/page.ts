import type { Chart, ChartsData, Figures } from '../report/html/charts-data';
import { chartsPage } from '../report/html/page';
import type { PciLoadScenario } from './scenario';
import type { LoadResult } from './sweep';
import { loadName, mastersTable, type Table, throughputTable } from './tables';
import { conditions, verdict } from './text';

const loadLabel = ({ load }: LoadResult): string => `load ${loadName(load)}`;

function throughputChart({ clocks, bus }: PciLoadScenario, results: readonly LoadResult[]): Chart {
  const rates = (bytes: (result: LoadResult) => number): number[] => [
    0,
    ...results.map((result) => (bytes(result) * bus.mhz) / clocks),
  ];
  return {
    title: 'Throughput against load',
    x: { label: 'load', values: [0, ...results.map(({ load }) => load)] },
    y: 'MB/s',
    series: [
      { label: 'generated', values: rates(({ generated }) => generated) },
      { label: 'transmitted', values: rates(({ transmitted }) => transmitted) },
    ],
  };
}

function utilisationChart(results: readonly LoadResult[]): Chart {
  return {
    title: 'Utilisation over time',
    x: { label: 'clock', values: results[0].slots.map(({ end }) => end) },
    y: '% of clocks with data',
    series: results.map((result) => ({
      label: loadLabel(result),
      values: result.slots.map(({ utilisation }) => 100 * utilisation),
    })),
  };
}

function transferTimeChart(scenario: PciLoadScenario, results: readonly LoadResult[], master: number): Chart {
  const { bins, masters } = scenario;
  const histograms = results.map((result) => result.masters[master].transferTimes);
  // A starved master's bins lie far apart. Those in use and their neighbours draw the same line as all would.
  const used = [bins, ...histograms.flatMap((histogram) => [...histogram.keys()])];
  const drawn = [...new Set(used.flatMap((bin) => [bin - 1, bin, bin + 1]))].sort((a, b) => a - b);
  return {
    title: masters[master].name,
    x: { label: 'transfer time', values: drawn.map((bin) => bin / bins) },
    y: 'buffers',
    series: results.map((result, index) => ({
      label: loadLabel(result),
      values: drawn.map((bin) => histograms[index].get(bin) ?? 0),
    })),
  };
}

function scenarioTable({ masters }: PciLoadScenario): Table {
  return {
    columns: ['master', 'direction', 'priority', 'buffer', 'rate', 'waits', 'latency_timer'],
    rows: masters.map(({ name, direction, priority, buffer, rate, waits, randomWaits, latencyTimer }) => [
      name,
      direction,
      priority,
      buffer,
      rate,
      randomWaits ? `0 to ${waits}` : `${waits}`,
      latencyTimer,
    ]),
  };
}

const figures = ({ columns, rows }: Table): Figures => ({
  columns: columns.map((column) => column.replaceAll('_', ' ')),
  rows,
});

/** The plots and the tables of a sweep, as one HTML file. */
export function sweepPage(scenario: PciLoadScenario, results: readonly LoadResult[]): string {
  const data: ChartsData = {
    title: scenario.title,
    lines: [conditions(scenario), verdict(scenario, results)],
    sections: [
      {
        heading: 'Throughput',
        charts: [throughputChart(scenario, results)],
        table: figures(throughputTable(results)),
      },
      {
        heading: 'Utilisation',
        note: `Seed ${scenario.seed}, in slots of ${scenario.slot} clocks. Drag to zoom; click a load to hide it.`,
        charts: [utilisationChart(results)],
      },
      {
        heading: 'Transfer times',
        note: 'The buffers of all seeds, from first address phase to last data phase. 1 is the time with no waits and no pre-emption.',
        charts: scenario.masters.map((_, master) => transferTimeChart(scenario, results, master)),
      },
      { heading: 'Each master', table: figures(mastersTable(scenario, results)) },
      { heading: 'Scenario', table: figures(scenarioTable(scenario)) },
    ],
  };
  return chartsPage(data);
}
