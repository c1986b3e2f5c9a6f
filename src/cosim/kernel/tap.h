// Records chosen signals on the clock edges where a condition holds.
#pragma once

#include "row_sampler.h"

namespace tsuvm {

struct Tap {
  void on_edge(View view, uint64_t time, uint64_t cycle, Words& events) {
    const bool trailing = and_next && held;
    held = when.absent_or_holds(view);
    if (!held && !trailing) return;
    const size_t values = sampler.append(view, events, Event::kTapRow, id, time, cycle);
    if (!changes_only) return;
    if (std::equal(events.begin() + values, events.end(), last.begin(), last.end())) {
      events.resize(values - RowSampler::kHeadWords);
    } else {
      last.assign(events.begin() + values, events.end());
    }
  }

  uint32_t id = 0;
  bool changes_only = false;
  bool and_next = false;  // Also the first edge at which the condition no longer holds.
  bool held = false;
  Condition when;
  RowSampler sampler;
  Words last;
};

}  // namespace tsuvm
