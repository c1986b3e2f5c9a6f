import type { MutantKind } from '../report/mutation-results';
import type { SourceFile } from './syntax';

/** One place in the source, and what stands there while its mutant is selected. */
export interface Site {
  file: SourceFile;
  start: number;
  end: number;
  form: 'expression' | 'statement';
  /** As a person would write it. */
  replacement: string;
  /** The same, where the width or the sign of the original needs other words to be kept. */
  code?: string;
  /** A condition that holds whenever the replacement may act otherwise than the original. By default, always. */
  differs?: string;
}

export interface Mutant {
  /** The same for as long as its line reads the same. */
  id: string;
  kind: MutantKind;
  module: string;
  /** Only a patch has more than one. */
  sites: Site[];
  /** What tells it from the file's other mutants, in a waiver's words. */
  target?: WaiverTarget;
}

export interface WaiverTarget {
  file: string;
  line: string;
  from: string;
  to: string;
  /** Which of several that are otherwise alike, counted from 1. */
  nth?: number;
}
