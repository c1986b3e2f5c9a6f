import { setImmediate } from 'node:timers/promises';
import type { Build } from '../cosim/build/build';
import { createDut } from '../cosim/dut';
import { CheckFailure, InputError } from '../cosim/errors';
import { launch } from '../cosim/launch';
import type { LaunchOptions, Link } from '../cosim/link';
import { DesignStopped, Hang, Session } from '../cosim/session';
import { Cancelled } from '../cosim/task';
import type { FunctionalSnapshot } from '../coverage/functional-coverage';
import type { TestDefinition } from './bench';
import type { Component } from './component';
import { describeFailure, type Failure, statusOf } from './failure';
import { logLine } from './log';
import { type ContextOptions, RunContext } from './run-context';
import { type Parameters, Test } from './test-root';

export const DEFAULT_MAX_CYCLES = 1_000_000;
const WAITS_KEPT = 20;
const LONGEST_DESIGN_LINE = 65_536;

export interface RunOptions extends ContextOptions, Omit<LaunchOptions, 'plusargs' | 'onOutput'> {
  parameters?: Parameters;
  /** Stands between the session and its link, as to record the requests. */
  wrapLink?: (link: Link) => Link;
  /** Called before the test starts, to watch its ports. */
  observe?: (session: Session, dut: object) => void;
}

export interface RunOutcome {
  status: 'passed' | 'failed' | 'error';
  cycles: number;
  /** The simulated time at the end, in picoseconds. */
  time: number;
  digest: string;
  comparisons: number;
  transactions: number;
  /** How often the simulator was asked to run. */
  exchanges: number;
  failure?: Failure;
  /** The last lines of the transaction log. */
  recent: string[];
  coverage: FunctionalSnapshot;
}

/** Runs one test on a fresh simulator. Whatever goes wrong once it has started is in the outcome. */
export async function runTest<Ports>(
  build: Build,
  test: TestDefinition<Ports>,
  options: RunOptions,
): Promise<RunOutcome> {
  const link = await launch(build, {
    ...options,
    plusargs: test.plusargs,
    onOutput: (text) => options.onLog?.(text.trimEnd()),
  });
  try {
    return await new Run(options.wrapLink?.(link) ?? link, build, test, options).execute();
  } finally {
    await link.close();
  }
}

function childrenFirst(component: Component<unknown>): Component<unknown>[] {
  return [...component.children.flatMap(childrenFirst), component];
}

class Run<Ports> {
  private readonly session: Session;
  private readonly context: RunContext;
  private readonly root: Test<Ports>;
  private status: RunOutcome['status'] = 'passed';
  private failure?: Failure;
  private unfinishedLine = '';

  constructor(
    link: Link,
    build: Build,
    private readonly test: TestDefinition<Ports>,
    private readonly options: RunOptions,
  ) {
    this.session = new Session(link, build.bridge !== undefined);
    this.context = new RunContext(this.session, options);
    const dut = createDut(this.session, build.top, build.ports, build.layout) as Ports;
    options.observe?.(this.session, dut as object);
    this.root = new Test(this.context, dut, options.parameters ?? {});
    this.session.onText = (text) => this.logDesignText(text);
  }

  async execute(): Promise<RunOutcome> {
    const { session, context } = this;
    // An async function that nobody awaits can still fail, and that must fail this run.
    const onRejection = (error: unknown): void => {
      if (!(error instanceof Cancelled)) session.scheduler.fail(error);
    };
    process.on('unhandledRejection', onRejection);
    await this.attempt(() => this.simulate());
    await this.attempt(() => session.finish());
    if (this.unfinishedLine !== '') await this.attempt(() => this.logDesignText('\n'));
    if (this.failure === undefined) await this.attempt(() => this.check());
    await this.attempt(() => this.lastPhase('report'));
    process.off('unhandledRejection', onRejection);
    return {
      status: this.status,
      cycles: session.cycles,
      time: session.now,
      digest: context.transactions.digest.toString(),
      comparisons: context.comparisons,
      transactions: context.transactions.count,
      exchanges: session.exchanges,
      failure: this.failure,
      recent: context.transactions.recent(),
      coverage: context.coverage.snapshot(),
    };
  }

  private async simulate(): Promise<void> {
    const { session, context, root } = this;
    await session.open();
    const drop = root.raiseObjection('its function has not returned');
    const main = session.scheduler.fork('test', async () => {
      await this.test.run(root);
      if (main.waits.length > 0) return; // An await is missing, which the task's end reports.
      drop();
      main.background = true;
      await context.objections.quiet(context.sim);
    });
    try {
      await session.run(() => main.done, this.test.maxCycles ?? DEFAULT_MAX_CYCLES);
    } catch (error) {
      if (error instanceof Hang)
        error.message += context.objections.reasons.map((reason) => `\n  objection from ${reason}`).join('');
      throw error;
    }
  }

  private async check(): Promise<void> {
    const { failure } = this.session.scheduler;
    if (failure) throw failure.error;
    const [unplayed] = this.context.tape?.unplayed() ?? [];
    if (unplayed !== undefined) {
      throw new InputError(`the test took nothing from the saved stream ${unplayed}; was it renamed?`);
    }
    await this.lastPhase('check');
    this.context.factory.checkAllUsed();
    if (this.context.comparisons === 0) {
      throw new CheckFailure(
        'the test compared nothing, so it shows nothing; use a scoreboard, expectEqual or expectTrue',
      );
    }
  }

  private async lastPhase(phase: 'check' | 'report'): Promise<void> {
    for (const component of childrenFirst(this.root)) await component[phase]?.();
    await setImmediate(); // For rejections that nobody has handled.
    const { failure } = this.session.scheduler;
    if (failure) throw failure.error;
  }

  /** Keeps the first error as the run's failure; later ones are most likely its consequences. */
  private async attempt(phase: () => Promise<void> | void): Promise<void> {
    try {
      await phase();
    } catch (error) {
      if (this.failure) return;
      this.status = statusOf(error);
      this.failure = describeFailure(error, this.session.now);
      const waiting = this.session.scheduler.describeWaits().slice(0, WAITS_KEPT);
      if (waiting.length > 0 && (this.status === 'error' || error instanceof DesignStopped))
        this.failure.waiting = waiting;
      this.logFailure(this.failure);
    }
  }

  private logFailure({ message, stack, waiting = [] }: Failure): void {
    const lines = [message, ...(stack ? [stack] : []), ...waiting.map((wait) => `  ${wait}`)];
    try {
      this.options.onLog?.(logLine(this.session.now, 'FAIL', this.status, lines.join('\n')));
    } catch {
      // The log may be what failed. The outcome has the failure all the same.
    }
  }

  private logDesignText(text: string): void {
    const lines = (this.unfinishedLine + text).split('\n');
    const tooLong = lines[lines.length - 1].length > LONGEST_DESIGN_LINE;
    this.unfinishedLine = tooLong ? '' : (lines.pop() ?? '');
    for (const line of lines) this.options.onLog?.(logLine(this.session.now, 'RTL', 'design', line));
  }
}
