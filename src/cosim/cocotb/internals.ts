import { InputError } from '../errors';
import type { PortInfo } from '../signal';
import type { Job } from './back-end';

const LIMIT = 4096;
const NAMES_SHOWN = 30;

/** `*` stands for any text within one name of the path. */
function matcher(pattern: string): RegExp {
  return new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '[^.]*')}$`);
}

/** The signals that the design's `internals` name, of those that the simulator shows. They can only be read. */
export function chooseInternals({ design, simulator }: Job, reachable: readonly PortInfo[]): PortInfo[] {
  const chosen = Object.entries(design.internals ?? {}).flatMap(([pattern, access]) => {
    if (access !== 'read')
      throw new InputError(
        `internals: ${pattern}: only Verilator can ${access} one; ${simulator} reads them`,
      );
    const matches = matcher(pattern);
    const found = reachable.filter(({ name }) => matches.test(name));
    if (found.length > 0) return found;
    const names = reachable.slice(0, NAMES_SHOWN).map(({ name }) => name);
    const shown = names.join(', ') + (reachable.length > NAMES_SHOWN ? ', ...' : '');
    throw new InputError(
      `internals: ${pattern}: ${simulator} shows no such signal; it shows ${shown || 'none'}`,
    );
  });
  const internals = [...new Set(chosen)];
  if (internals.length <= LIMIT) return internals;
  throw new InputError(`internals: they match ${internals.length} signals; the limit is ${LIMIT}`);
}
