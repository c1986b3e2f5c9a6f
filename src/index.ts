export { Random } from './random/random';
export type { Drawn } from './random/constraints/member';
export { rand } from './random/constraints/rand';
export { bins } from './coverage/bins';
export { decodePoints as codePoints } from './coverage/code-point';
export type { CoverInstance, Hole } from './coverage/cover-instance';
export { type Covergroup, covergroup } from './coverage/covergroup';

export type { Dut } from './cosim/dut';
export { CheckFailure, InputError } from './cosim/errors';
export type { SimEvent } from './cosim/event';
export type { Feed, FeedResponse } from './cosim/feed';
export { unknownBits } from './cosim/four-state';
export type {
  DesignMemory,
  Enum,
  EnumInput,
  Forceable,
  Inout,
  PackedArray,
  ReadonlyDesignMemory,
  Struct,
  Writable,
} from './cosim/layout/signal-kinds';
export type { Memory } from './cosim/memory';
export type { SimQueue } from './cosim/queue';
export type { Condition, Input, Signal } from './cosim/signal';
export { type Clock, type Simulation, Timeout } from './cosim/simulation';
export type { Task, Trigger } from './cosim/task';
export { type Duration, formatTime } from './cosim/time';

export { Agent } from './uvm/agent';
export { AnalysisFifo, AnalysisPort } from './uvm/analysis';
export { defineBench, type TestDefinition } from './uvm/bench';
export { Component } from './uvm/component';
export { Driver, FeedDriver } from './uvm/driver';
export { describeMismatch } from './uvm/compare';
export { formatValue, hex } from './uvm/format';
export { type DigestWriter, Monitor } from './uvm/monitor';
export { InOrderScoreboard, KeyedScoreboard } from './uvm/scoreboard';
export { type Sequence, type SequenceContext, Sequencer } from './uvm/sequencer';
export { signalsIn } from './uvm/signals-in';
export type { Test } from './uvm/test-root';

export type { Field, Register } from './uvm/registers/register';
export { type FieldDefinition, registerBlock, type RegisterDefinition } from './uvm/registers/register-block';
export type { RegisterAccess, RegisterBus } from './uvm/registers/register-bus';
export { type RegisterModel, registerModel } from './uvm/registers/register-model';
export { type PropertyChecker, propertyChecker } from './uvm/temporal/property-checker';
export type { BenchCommand, CommandContext } from './regress/bench-command';
