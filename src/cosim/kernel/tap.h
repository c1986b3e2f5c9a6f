// Records chosen signals on the clock edges where a condition holds.
#pragma once

#include "row_sampler.h"

namespace tsuvm {

struct Tap {
  void on_edge(View view, uint64_t time, uint64_t cycle, Reply& events) {
    const bool trailing = and_next && held;
    held = when.absent_or_holds(view);
    if (!held && !trailing) return;
    if (changes_only) {
      if (has_row && sampler.equals(view, last_row.data())) return;
      has_row = true;
      last_row.resize(sampler.words());
      sampler.sample(view, last_row.data());
    }
    sampler.append(events, Event::kTapRow, id, time, cycle, view);
  }

  uint32_t id = 0;
  bool changes_only = false;
  bool and_next = false;  // Also the first edge at which the condition no longer holds.
  bool held = false;
  bool has_row = false;
  Words last_row;
  Condition when;
  RowSampler sampler;
};

}  // namespace tsuvm
