// The wire protocol's constants. docs/protocol.md gives the layouts; kernel/protocol.h is the other side.

export const PROTOCOL = 0x5453_0001;
export const RUN_ON = 0x5453_0000;
export const LONGEST_STRETCH = 16_384;
export const NONE = 0xffff_ffff;
export const ROW_MORE = 1;
export const ROW_REPORT = 2;
export const ROW_NO_RETRY = 4;
export const ROW_IDLE_SHIFT = 8;
export const FIRST_VARIABLE_EVENT = 4096;

export enum Op {
  Write = 1,
  StartClock,
  StopClock,
  WaitTime,
  WaitEdges,
  WaitLevel,
  WaitChange,
  WaitSettled,
  WaitFeed,
  Cancel,
  AddTap,
  AddFeed,
  PushRow,
  ClearFeed,
  AddMemory,
  WriteMemory,
  ReadMemory,
  ForbidMemory,
  Run,
  Finish,
  AddSlice,
  WriteVariable,
  ReadVariable,
  // From 64 on, only simulators with four states have them.
  WriteBits = 64,
  WaitBitsChange,
}

export enum Status {
  Ok,
  Stalled,
  Finished,
  Fault,
  Rejected,
  Broken,
  Unknown = 64,
}

export enum EventKind {
  TapRow,
  Response,
  Text,
  MemoryWords,
}
