import { init } from 'echarts';

export interface Measured {
  name: string;
  ours: number;
  baseline: number;
  ratio: number;
  unit: string;
  against: string;
  target: number;
  oursRange?: [number, number];
  baselineRange?: [number, number];
}

/** What something costs a user, with no peer to set it against. */
export interface Cost {
  what: string;
  value: number;
  unit: string;
  aim?: string;
}

const rounded = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

function withRange(value: number, range?: [number, number]): string {
  return range ? `${rounded(value)} (${range.map(rounded).join(' to ')})` : rounded(value);
}

/** As Markdown, for docs/performance.md. */
export function table(workloads: readonly Measured[]): string {
  return markdown([
    ['Workload', 'Unit', 'tsuvm', 'Against', 'Its rate', 'Ratio', 'Aim'],
    ...workloads.map((each) => [
      each.name,
      each.unit,
      withRange(each.ours, each.oursRange),
      each.against,
      withRange(each.baseline, each.baselineRange),
      rounded(each.ratio),
      `${each.target}${each.ratio < each.target ? ', missed' : ''}`,
    ]),
  ]);
}

export function costTable(costs: readonly Cost[]): string {
  const rows = costs.map(({ what, value, unit, aim }) => [what, `${rounded(value)} ${unit}`, aim ?? '']);
  return markdown([['What', 'Measured', 'Aim'], ...rows]);
}

function markdown(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  rows.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  return rows
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
}

/** Each ratio beside its aim, as SVG. */
export function plot(workloads: readonly Measured[]): string {
  const chart = init(null, null, {
    renderer: 'svg',
    ssr: true,
    width: 760,
    height: 110 + 40 * workloads.length,
  });
  const label = {
    show: true,
    position: 'top',
    formatter: ({ value }: { value: unknown }) => rounded(Number(value)),
  };
  chart.setOption({
    animation: false,
    backgroundColor: 'white',
    legend: { top: 8 },
    grid: { left: 190, right: 32, top: 44, bottom: 44 },
    xAxis: { type: 'log', name: "tsuvm's rate over the other's", nameLocation: 'middle', nameGap: 28 },
    yAxis: {
      type: 'category',
      inverse: true,
      data: workloads.map(({ name, against }) => `${name}\nagainst ${against}`),
    },
    series: [
      {
        name: 'aim',
        type: 'scatter',
        symbol: 'rect',
        symbolSize: [3, 18],
        color: '#888',
        data: workloads.map(({ target }) => target),
      },
      {
        name: 'measured',
        type: 'scatter',
        symbolSize: 11,
        color: '#1f66b5',
        label,
        data: workloads.map(({ ratio }) => ratio),
      },
    ],
  });
  const svg = chart.renderToSVGString();
  chart.dispose();
  return svg;
}
