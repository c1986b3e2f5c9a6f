import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './workload';

/** The Python of a virtual environment that has the packages of `bench/<name>/requirements.txt`. */
export function pythonFor(name: string): string {
  const folder = execFileSync(
    join(ROOT, 'scripts/python-env'),
    [name, join(__dirname, name, 'requirements.txt')],
    {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  return join(folder.trim(), 'bin/python');
}
