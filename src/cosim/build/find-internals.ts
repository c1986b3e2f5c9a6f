// Finds the variables that a bench's `internals` name.
import { InputError, messageOf } from '../errors';
import { elementOffset } from '../layout/layout';
import type { Access } from './design';
import type { Scope, Variable } from './netlist';

const LIMIT = 4096;
const NAMES_SHOWN = 30;

export interface Internal {
  /** From the top module, with an element's indices. */
  path: string;
  access: Access;
  /** The instances and blocks that lead to it. */
  scopes: string[];
  moduleName: string;
  variable: Variable;
  /** Set if the path names one element of an array. */
  element?: { indices: number[]; offset: number };
}

function matcher(segment: string): (name: string) => boolean {
  const pattern = new RegExp(`^${segment.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*')}$`);
  return (name) => pattern.test(name);
}

function find(top: Scope, pattern: string, access: Access): Internal[] {
  const refuse = (cause: string): never => {
    throw new InputError(`internals: ${pattern}: ${cause}`);
  };
  const lacks = (scopes: string[], what: string, names: string[]): never => {
    const shown = names.slice(0, NAMES_SHOWN).join(', ') + (names.length > NAMES_SHOWN ? ', ...' : '');
    return refuse(`${scopes.join('.') || top.moduleName} has no ${what}; it has ${shown || 'none'}`);
  };
  const segments = pattern.split('.');
  const [, last, subscripts] = /^(.*?)((?:\[-?\d+\])*)$/s.exec(segments.pop() ?? '') as string[];

  let reached = [{ scope: top, scopes: [] as string[] }];
  for (const segment of segments) {
    const matches = matcher(segment);
    const next = reached.flatMap(({ scope, scopes }) =>
      scope.children
        .filter(([name]) => matches(name))
        .map(([name, open]) => ({ scope: open(), scopes: [...scopes, name] })),
    );
    const [{ scope, scopes }] = reached;
    if (next.length === 0)
      lacks(
        scopes,
        `instance or block ${segment}`,
        scope.children.map(([name]) => name),
      );
    reached = next;
  }

  const matches = matcher(last);
  // A wildcard takes what can be had; a name that is spelt out is refused with the reason.
  const objection = (
    { element, isParameter, direction, dimensions }: Variable,
    scopes: string[],
  ): string | undefined => {
    if (element === undefined) return 'its type is not made of bits';
    if (scopes.length === 0 && direction) return 'it is a port, which dut has already';
    if (access !== 'read' && direction === 'input') return `it is an input; ${access} what drives it`;
    if (access === 'force' && dimensions.length > 0)
      return "an unpacked array cannot be forced, but allows 'write'";
    return isParameter && (access !== 'read' || last.includes('*')) ? 'it is a constant' : undefined;
  };
  const found = reached.flatMap(({ scope, scopes }) =>
    scope.variables.flatMap((variable): Internal[] => {
      if (!matches(variable.name)) return [];
      const cause = objection(variable, scopes);
      if (cause !== undefined) return last.includes('*') ? [] : refuse(cause);
      const path = [...scopes, variable.name].join('.') + subscripts;
      const internal = { path, access, scopes, moduleName: scope.moduleName, variable };
      if (subscripts === '') return [internal];
      if (variable.dimensions.length === 0)
        refuse('only an unpacked array takes an index here; name the whole signal');
      const indices = (subscripts.match(/-?\d+/g) ?? []).map(Number);
      try {
        return [
          {
            ...internal,
            element: { indices, offset: elementOffset(variable.name, variable.dimensions, indices) },
          },
        ];
      } catch (error) {
        return refuse(messageOf(error));
      }
    }),
  );
  const [{ scope, scopes }] = reached;
  if (found.length === 0)
    lacks(
      scopes,
      `signal ${last}`,
      scope.variables.map(({ name }) => name),
    );
  return found;
}

/** Of two patterns that match one path, the later decides its access. */
export function findInternals(top: Scope, patterns: Readonly<Record<string, Access>>): Internal[] {
  const all = Object.entries(patterns).flatMap(([pattern, access]) => find(top, pattern, access));
  const internals = [...new Map(all.map((internal) => [internal.path, internal])).values()];
  if (internals.length > LIMIT)
    throw new InputError(`internals: they match ${internals.length} signals; the limit is ${LIMIT}`);
  return internals;
}
