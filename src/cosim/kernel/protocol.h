// The wire protocol's constants. docs/protocol.md gives the layouts; ../protocol.ts is the other side.
#pragma once

#include <cstdint>

namespace tsuvm {

constexpr uint32_t kProtocol = 0x54530001;  // "TS", version 1
constexpr uint32_t kRunOn =
    0x54530000;  // A message of its own: run again, if the last reply was a mere pause.
constexpr uint32_t kNone = 0xffffffff;
constexpr uint32_t kRowMore = 1;
constexpr uint32_t kRowReport = 2;
constexpr uint32_t kRowNoRetry = 4;
constexpr uint32_t kRowIdleShift = 8;
constexpr uint32_t kFirstVariableEvent = 4096;  // Above the ids of memories.

enum class Op : uint32_t {
  kWrite = 1,
  kStartClock,
  kStopClock,
  kWaitTime,
  kWaitEdges,
  kWaitLevel,
  kWaitChange,
  kWaitSettled,
  kWaitFeed,
  kCancel,
  kAddTap,
  kAddFeed,
  kPushRow,
  kClearFeed,
  kAddMemory,
  kWriteMemory,
  kReadMemory,
  kForbidMemory,
  kRun,
  kFinish,
  kAddSlice,
  kWriteVariable,
  kReadVariable,
};

enum class Status : uint32_t { kOk, kStalled, kFinished, kFault, kRejected, kBroken };
enum class Event : uint32_t { kTapRow, kResponse, kText, kMemoryWords };
enum class Outcome : uint32_t { kDone, kAborted, kGaveUp, kReset, kDropped };

}  // namespace tsuvm
