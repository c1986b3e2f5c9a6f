import { Component } from './component';
import type { ComponentType } from './factory';
import { pathPattern } from './path-pattern';
import type { RunContext } from './run-context';

export type Parameters = Readonly<Record<string, string | number>>;

/** The root of the component tree, which a test's function is given. */
export class Test<Ports = unknown> extends Component {
  /** @internal */
  constructor(
    context: RunContext,
    readonly dut: Ports,
    /** The parameters that the design was built with, as far as the bench set them. */
    readonly parameters: Parameters,
  ) {
    // The root stands on the context where other components stand on a parent.
    super(context as unknown as Component, 'test');
  }

  get seed(): number {
    return this.context.random.seed;
  }

  /** Makes a component with all below it, connects them, and starts their run phase. */
  override create<C extends Component<unknown>, Config = void>(
    type: ComponentType<C, Config>,
    name: string,
    ...config: undefined extends Config ? [config?: NoInfer<Config>] : [config: NoInfer<Config>]
  ): C {
    const component = super.create<C, Config>(type, name, ...config);
    this.context.startComponents();
    return component;
  }

  /** From now on `create` makes `replacement` instead of `original`, at the paths that match (`*` is any text). */
  override<C extends Component<unknown>, Config>(
    original: ComponentType<C, Config>,
    replacement: ComponentType<NoInfer<C>, NoInfer<Config>>,
    paths = '*',
  ): void {
    this.context.factory.add(original, replacement, paths);
  }

  /**
   * Leaves out of the run's coverage the covergroups of components made from now on at the paths that match.
   * Their illegal bins still fail the test.
   */
  omitCovergroups(paths: string): void {
    this.context.coverage.omit(pathPattern(paths));
  }
}
