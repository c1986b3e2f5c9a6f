import type { Component } from './component';
import { pathPattern } from './path-pattern';

export type ComponentType<C extends Component<unknown>, Config> = new (
  parent: Component<unknown>,
  name: string,
  config: Config,
) => C;

interface Override {
  original: unknown;
  replacement: unknown;
  pattern: string;
  paths: RegExp;
  used: boolean;
}

/** Decides which class `create` really makes. */
export class Factory {
  private readonly overrides: Override[] = [];

  add(original: unknown, replacement: unknown, pattern: string): void {
    this.overrides.push({ original, replacement, pattern, paths: pathPattern(pattern), used: false });
  }

  /** The latest override that matches wins, and its replacement may be overridden in turn. */
  resolve<Type>(type: Type, path: string, applied: readonly Override[] = []): Type {
    const matches = this.overrides.filter(
      (override) => override.original === type && override.paths.test(path) && !applied.includes(override),
    );
    for (const match of matches) match.used = true;
    const winner = matches.at(-1);
    return winner ? this.resolve(winner.replacement as Type, path, [...applied, winner]) : type;
  }

  /** An override that matched nothing means the test did not test what it says. */
  checkAllUsed(): void {
    const unused = this.overrides.find(({ used }) => !used);
    if (unused === undefined) return;
    const { name } = unused.original as { name: string };
    throw new Error(`the override of ${name} at "${unused.pattern}" matched no component created after it`);
  }
}
