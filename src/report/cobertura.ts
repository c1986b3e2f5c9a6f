import { posix } from 'node:path';
import { create } from 'xmlbuilder2';
import type { CoverageAnalysis } from '../coverage/analysis-types';
import { designFiles, type ExportedFile } from './design-files';
import { xmlText } from './xml-text';

function totals(files: readonly ExportedFile[]): Record<'line' | 'branch', { hit: number; all: number }> {
  const lines = files.flatMap((file) => file.lines);
  const tally = (counts: number[]): { hit: number; all: number } => ({
    hit: counts.filter(Boolean).length,
    all: counts.length,
  });
  return {
    line: tally(lines.map((line) => line.count)),
    branch: tally(lines.flatMap((line) => line.branches)),
  };
}

function rates(files: readonly ExportedFile[]): Record<string, number> {
  const { line, branch } = totals(files);
  const rate = ({ hit, all }: typeof line): number => (all === 0 ? 1 : Math.floor((1e4 * hit) / all) / 1e4);
  return { 'line-rate': rate(line), 'branch-rate': rate(branch), complexity: 0 };
}

/** Line and branch coverage in Cobertura's format: a package for each folder, a class for each file. */
export function cobertura(analysis: CoverageAnalysis, date: Date): string {
  const files = designFiles(analysis);
  const { line, branch } = totals(files);
  const root = create({ version: '1.0', encoding: 'UTF-8' }).ele('coverage', {
    ...rates(files),
    'lines-covered': line.hit,
    'lines-valid': line.all,
    'branches-covered': branch.hit,
    'branches-valid': branch.all,
    version: 'tsuvm',
    timestamp: date.getTime(),
  });
  root.ele('sources').ele('source').txt('.');
  const packages = root.ele('packages');
  for (const folder of new Set(files.map((file) => posix.dirname(file.path)))) {
    const own = files.filter((file) => posix.dirname(file.path) === folder);
    const classes = packages.ele('package', { name: xmlText(folder), ...rates(own) }).ele('classes');
    for (const file of own) {
      const names = { name: xmlText(posix.basename(file.path)), filename: xmlText(file.path) };
      const lines = classes
        .ele('class', { ...names, ...rates([file]) })
        .ele('methods')
        .up()
        .ele('lines');
      for (const { line, count, branches } of file.lines) {
        const element = lines.ele('line', { number: line, hits: count, branch: branches.length > 0 });
        const taken = branches.filter(Boolean).length;
        if (branches.length === 0) continue;
        element.att(
          'condition-coverage',
          `${Math.floor((100 * taken) / branches.length)}% (${taken}/${branches.length})`,
        );
      }
    }
  }
  return `${root.end({ prettyPrint: true })}\n`;
}
