import { type BenchAnalysis, METRICS, type Metric } from '../coverage/analysis-types';
import { formatPercent } from '../coverage/figures';
import type { FailureReport, ReportData } from './html/data';
import { counted } from './verdict';

// With these limits the summary fits a pull request's comment, which holds 65,536 characters.
const LISTED = 10;
const LINE_LENGTH = 200;
const MESSAGE_LINES = 8;
const BENCHES = 50;
const MARKS = { good: '✅', warn: '⚠️', bad: '❌' };

function clipped(line: string): string {
  const plain = line.replace(/\p{Cc}/gu, ' ');
  return plain.length > LINE_LENGTH ? `${plain.slice(0, LINE_LENGTH)}…` : plain;
}

/** In a code span, text makes no markup, link or mention. */
function code(text: string): string {
  const line = clipped(text);
  const fence = '`'.repeat(Math.max(0, ...(line.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return line.includes('`') ? `${fence} ${line} ${fence}` : `${fence}${line || ' '}${fence}`;
}

function some<T>(things: readonly T[], show: (thing: T) => string, limit = LISTED): string[] {
  const rest = things.length - limit;
  return [...things.slice(0, limit).map(show), ...(rest > 0 ? [`\nAnd ${rest} more in the report.`] : [])];
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [`### ${title}`, lines.join('\n').trimEnd()];
}

function failureBlock({ count, run, text }: FailureReport): string {
  // Unlike a fence, indentation cannot be closed by the text inside it.
  const lines = [...text.split('\n').slice(0, MESSAGE_LINES).map(clipped), '', run.replay];
  const block = lines.map((line) => `    ${line}`.trimEnd()).join('\n');
  return `**${counted(count, 'run')}**, shortest ${code(run.test)} seed ${run.seed}:\n\n${block}\n`;
}

function figureCell({ figures, goals, baseline }: BenchAnalysis, metric: Metric): string {
  const percent = figures[metric]?.percent;
  const goal = goals.find(({ name }) => name === metric);
  const change = percent === undefined ? 0 : percent - (baseline?.before[metric] ?? percent);
  return [
    formatPercent(percent),
    ...(change === 0 ? [] : [`(${change > 0 ? '+' : ''}${change.toFixed(2)})`]),
    ...(goal && !goal.met ? [MARKS.bad] : []),
  ].join(' ');
}

function coverageTable(benches: readonly BenchAnalysis[]): string[] {
  const metrics = METRICS.filter((metric) => benches.some(({ figures }) => figures[metric]));
  if (metrics.length === 0) return [];
  const row = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  return [
    row(['bench', ...metrics]),
    row([':--', ...metrics.map(() => '--:')]),
    ...some(
      benches,
      (bench) => row([code(bench.name), ...metrics.map((metric) => figureCell(bench, metric))]),
      BENCHES,
    ),
  ];
}

/** The first screen of the report in GitHub's Markdown, for a pull request or a job's summary. */
export function markdownSummary(data: ReportData): string {
  const { verdict, compliance } = data;
  const { benches } = data.coverage;
  const missed = benches.flatMap(({ name: bench, goals }) =>
    goals
      .filter(({ met }) => !met)
      .map(
        ({ name, goal, percent }) =>
          `${code(`${bench} ${name}`)}: ${percent === undefined ? 'not measured' : formatPercent(percent)}, goal ${goal}%`,
      ),
  );
  const changes = (kind: 'lost' | 'gained'): string[] =>
    benches.flatMap(
      ({ name, baseline }) => baseline?.[kind].map(({ metric, label }) => `${name} ${metric} ${label}`) ?? [],
    );
  const bullet = (text: string): string => `- ${code(text)}`;
  const items = (status: string): number =>
    compliance?.items.filter((item) => item.status === status).length ?? 0;
  const blocks = [
    `## ${MARKS[verdict.tone]} ${verdict.headline}`,
    `${verdict.detail}. Suite ${code(data.suite)}, base seed ${data.seed}.`,
    ...section('Problems', some(data.problems, bullet)),
    ...section('Failures', some(data.failures, failureBlock)),
    ...section('Coverage', coverageTable(benches)),
    ...section(
      'Goals missed',
      some(missed, (line) => `- ${line}`),
    ),
    ...section('Lost since the baseline', some(changes('lost'), bullet)),
    ...section('Gained since the baseline', some(changes('gained'), bullet)),
    ...section(
      'PCI compliance',
      compliance
        ? [`${items('passed')} passed, ${items('failed')} failed, ${items('not-applicable')} not applicable.`]
        : [],
    ),
  ];
  return `${blocks.join('\n\n')}\n`;
}
