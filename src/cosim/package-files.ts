import { dirname, join } from 'node:path';

const packageRoot = dirname(require.resolve('tsuvm/package.json'));

/** A file that ships with tsuvm, found the same way from its sources and from its compiled form. */
export function packageFile(path: string): string {
  return join(packageRoot, path);
}
