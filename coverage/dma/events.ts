import { AnalysisPort } from 'tsuvm';
import type { Transfer } from '../../sequences/dma/accesses';

export type Answer = 'ack' | 'err' | 'rty';

/** A channel took a copy of its registers. */
export interface Start extends Transfer {
  restart: boolean;
  /** SZ, A0 or A1 changed during the transfer that this one follows at once. */
  reprogrammed: boolean;
}

export const ENDINGS = ['done', 'restart', 'empty', 'read-error', 'write-error', 'stop'] as const;

export interface Ending {
  channel: number;
  control: number;
  cause: (typeof ENDINGS)[number];
}

export const STOP_MOMENTS = [
  'unserved',
  'empty',
  'before-read',
  'before-write',
  'read',
  'write',
  'chunk-end',
  'last-word',
  'err',
  'rty',
] as const;

/** What a channel was doing at the edge at which STOP ended it. */
export interface Stop {
  control: number;
  moment: (typeof STOP_MOMENTS)[number];
}

export const CHANNEL_STATES = ['idle', 'busy', 'stopping', 'ending', 'restarting'] as const;

export interface ControlWrite {
  /** `ending` and `restarting` if the transfer ends at the edge of the write. */
  state: (typeof CHANNEL_STATES)[number];
  before: number;
  written: number;
}

export interface Arbitration {
  winner: number;
  priority: number;
  /** The level's last winner. */
  previous: number;
  /** Other channels that asked at the same priority, and at a lower one. */
  peers: number;
  outranked: number;
}

/** A strobe of the engine was answered. */
export interface Move {
  channel: number;
  port: number;
  write: boolean;
  address: number;
  answer: Answer;
  /** The address after this one is 0. */
  wraps: boolean;
}

export const CONTESTS = ['engine-wins', 'pass-through-wins', 'chunk-keeps'] as const;

/** The engine and pass-through both waited for a master. */
export interface Contest {
  port: number;
  outcome: (typeof CONTESTS)[number];
}

export const ACCESS_KINDS = ['register', 'direct', 'buffered', 'partial'] as const;

/** A strobe at a slave ended. */
export interface SlaveAccess {
  port: number;
  kind: (typeof ACCESS_KINDS)[number];
  write: boolean;
  select: number;
  answer: Answer | 'withdrawn';
  /** The accesses on their way to the far side when it came. */
  ahead: number;
}

/** The far side answered a buffered write. */
export interface Delivery {
  port: number;
  answer: Answer;
  /** Another write waits behind it. */
  followed: boolean;
}

export interface Interrupt {
  source: number;
  /** 0 for A, 1 for B. Each event is reported for both. */
  output: number;
  enabled: boolean;
  pending: boolean;
  /** The source register is read at this edge. */
  cleared: boolean;
}

export const ACTIVITIES = ['transfer', 'stopping', 'direct', 'buffered', 'interrupt', 'acknowledge'] as const;
export type Activity = (typeof ACTIVITIES)[number];

/** What the reference model reports as it follows the pins, for covergroups and other subscribers. */
export class DmaEvents {
  readonly starts = new AnalysisPort<Start>();
  readonly endings = new AnalysisPort<Ending>();
  readonly stops = new AnalysisPort<Stop>();
  readonly controlWrites = new AnalysisPort<ControlWrite>();
  readonly arbitrations = new AnalysisPort<Arbitration>();
  readonly moves = new AnalysisPort<Move>();
  readonly contests = new AnalysisPort<Contest>();
  readonly slaveAccesses = new AnalysisPort<SlaveAccess>();
  readonly deliveries = new AnalysisPort<Delivery>();
  readonly interrupts = new AnalysisPort<Interrupt>();
  /** Each thing that a reset cut short. */
  readonly resets = new AnalysisPort<Activity>();
}
