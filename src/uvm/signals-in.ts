import { InputError } from '../cosim/errors';

/** The members of `Ports` whose names start with `Path` and a dot, without that start. */
export type SignalsIn<Ports, Path extends string> = {
  readonly [Name in keyof Ports as Name extends `${Path}.${infer Own}` ? Own : never]: Ports[Name];
};

/**
 * The `internals` of one instance, under the names that they have in its module. So what checks a block in its
 * own bench takes the same ports from within a larger design.
 */
export function signalsIn<Ports extends object, Path extends string>(
  dut: Ports,
  path: Path,
): SignalsIn<Ports, Path> {
  const prefix = `${path}.`;
  const found = Object.entries(dut).filter(([name]) => name.startsWith(prefix));
  if (found.length === 0) throw new InputError(`the bench's internals name no signal in ${path}`);
  const signals = found.map(([name, signal]: [string, unknown]) => [name.slice(prefix.length), signal]);
  return Object.fromEntries(signals) as SignalsIn<Ports, Path>;
}
