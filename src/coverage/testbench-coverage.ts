import { relative, resolve } from 'node:path';
import { InputError } from '../cosim/errors';
import { readTextFile } from '../cosim/text-file';
import type { TestbenchCoverage } from './analysis-types';
import { ratio } from './figures';

/** Reads the totals of an lcov file that nyc wrote. */
export function readTestbenchCoverage(file: string, root: string): TestbenchCoverage {
  const records = readTextFile(file)
    .split(/^end_of_record$/m)
    .flatMap((record) => {
      const path = /^SF:(.*)$/m.exec(record)?.[1];
      const total = (key: string): number =>
        Number(new RegExp(`^${key}:(\\d+)$`, 'm').exec(record)?.[1] ?? 0);
      return path === undefined
        ? []
        : [{ path, LH: total('LH'), LF: total('LF'), BRH: total('BRH'), BRF: total('BRF') }];
    });
  const sum = (key: 'LH' | 'LF' | 'BRH' | 'BRF'): number =>
    records.reduce((total, record) => total + record[key], 0);
  const lines = ratio(sum('LH'), sum('LF'));
  if (!lines) throw new InputError(`${file} is not an lcov file with line counts`);
  return {
    source: relative(root, file),
    lines,
    branches: ratio(sum('BRH'), sum('BRF')),
    files: records.flatMap(({ path, LH, LF }) =>
      LF > 0 ? [{ path: relative(root, resolve(root, path)), lines: ratio(LH, LF)! }] : [],
    ),
  };
}
