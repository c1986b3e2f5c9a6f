// What the page is given. Its client code shares these types.
import type { CoverageAnalysis } from '../../coverage/analysis-types';
import type { MutationResults } from '../mutation-results';
import type { RunResult } from '../results';
import type { Timing } from '../timing';
import type { Verdict } from '../verdict';

export interface RunRow extends Pick<
  RunResult,
  'test' | 'seed' | 'status' | 'cycles' | 'seconds' | 'digest'
> {
  /** The command that replays it. */
  replay: string;
  /** The index of its failure group. */
  group?: number;
  failedAt?: number;
  /** The first line of its own failure's message. */
  message?: string;
}

export interface FailureReport {
  signature: string;
  count: number;
  tests: string[];
  /** The shortest run. */
  run: RunRow;
  /** Its whole message and stack. */
  text: string;
  recent: string[];
  timing?: Timing;
}

export interface ComplianceReport {
  date: string;
  seed: number;
  builds: { name: string }[];
  items: { id: string; title: string; status: 'passed' | 'failed' | 'not-applicable'; reason: string }[];
}

export interface MutationReport extends MutationResults {
  date: string;
}

export interface ReportData {
  project: string;
  suite: string;
  seed: number;
  date: string;
  verdict: Verdict;
  problems: string[];
  runs: RunRow[];
  failures: FailureReport[];
  coverage: CoverageAnalysis;
  compliance?: ComplianceReport;
  mutation?: MutationReport[];
}

/** The page of `tsuvm mutate` has no regression behind it. */
export type PageData = ReportData | Pick<ReportData, 'project' | 'suite' | 'mutation'>;
