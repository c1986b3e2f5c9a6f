import type { Session } from '../cosim/session';
import { Simulation } from '../cosim/simulation';
import { FunctionalCoverage } from '../coverage/functional-coverage';
import { Random } from '../random/random';
import type { Tape } from '../random/shrink/tape';
import type { Component } from './component';
import { Factory } from './factory';
import { Logger, logLine, Verbosity } from './log';
import { Objections } from './objections';
import { TransactionLog } from './transaction-log';

export interface ContextOptions {
  seed: number;
  /** Records the stimulus, and may supply it. Only shrinking and saved stimulus use one. */
  tape?: Tape;
  verbosity?: string;
  onLog?: (line: string) => void;
  onTransaction?: (line: string) => void;
}

/** What the components of one run share. Nothing outlives it, so runs cannot affect each other. */
export class RunContext {
  readonly sim: Simulation;
  readonly random: Random;
  readonly tape: Tape | undefined;
  readonly factory = new Factory();
  readonly coverage = new FunctionalCoverage();
  readonly objections: Objections;
  readonly transactions: TransactionLog;
  /** How many comparisons have been made. A run that made none has shown nothing. */
  comparisons = 0;
  private readonly verbosity: Verbosity;
  private unstarted: Component<unknown>[] = [];

  constructor(
    readonly session: Session,
    private readonly options: ContextOptions,
  ) {
    this.sim = new Simulation(session);
    this.tape = options.tape;
    this.random = new Random(options.seed, '', options.tape);
    this.objections = new Objections(session.scheduler);
    this.transactions = new TransactionLog(options.onTransaction);
    this.verbosity = new Verbosity(options.verbosity);
  }

  logger(path: string): Logger {
    return new Logger(this.verbosity.levelOf(path), (label, text) =>
      this.options.onLog?.(logLine(this.sim.now, label, path, text)),
    );
  }

  /** Notes a component under construction. It starts, at the latest, once the running task waits. */
  adopt(component: Component<unknown>): void {
    if (this.unstarted.push(component) === 1)
      this.session.scheduler.forkBackground('start', () => this.startComponents());
  }

  /** The connect phase of the new components, children first, then the start of their run phase. */
  startComponents(): void {
    const { scheduler } = this.session;
    const components = this.unstarted;
    this.unstarted = [];
    for (const component of components.toReversed()) component.connect?.();
    for (const component of components) {
      if (component.run === undefined) continue;
      const task = scheduler.fork(
        component.path,
        async () => {
          await component.run?.();
          if (task.waits.length > 0) return; // An await is missing, which the task's end reports.
          // What the component forked lives as long as this task.
          task.background = true;
          await scheduler.suspend('the end of the run').promise;
        },
        scheduler.root,
      );
    }
  }
}
