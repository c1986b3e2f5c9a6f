// A queue of rows applied to chosen inputs, one row a handshake.
#pragma once

#include <utility>

#include "row_sampler.h"

namespace tsuvm {

struct FeedPorts {
  const Signal* valid = nullptr;
  const Signal* frame = nullptr;  // High from a group's first row to its last, through idle cycles.
  Condition ready, retry, abort, reset;
  uint32_t retry_idle = 0;
  uint32_t retry_limit = 0;
  Signals drive;
  RowSampler capture;
};

class Feed {
 public:
  Feed(uint32_t id, FeedPorts ports, Reply& events);

  uint64_t completed() const { return completed_; }
  void push(Reader& request, uint64_t time);
  void clear(uint64_t time);
  // Sees the handshake, on the values from just before the edge.
  void on_edge(View view, uint64_t time) {
    if (!at_rest_) follow_handshake(view, time);
  }
  // Sets the inputs for the cycle after the edge. Returns whether any changed.
  bool drive() { return std::exchange(must_drive_, false) && set_inputs(); }
  // A request may have given it rows, or written to its inputs.
  void rouse() {
    at_rest_ = false;
    must_drive_ = true;
  }

 private:
  bool empty() const { return head_ == rows_.size(); }
  void follow_handshake(View view, uint64_t time);
  bool set_inputs();
  void complete(Outcome outcome, View view, uint64_t time);
  void end_group(Outcome outcome, View view, uint64_t time);
  void drop_rest_of_group(View view, uint64_t time);

  uint32_t id_;
  FeedPorts ports_;
  Reply& events_;
  size_t row_words_ = 1;
  Words rows_;
  size_t head_ = 0;
  uint64_t completed_ = 0;
  uint32_t idle_left_ = 0;
  uint32_t retries_ = 0;
  bool loaded_ = false;     // The head row's values are on the inputs.
  bool presented_ = false;  // And valid is high.
  bool framing_ = false;
  bool group_open_ = false;  // Begun and not ended. Unlike framing_, it lasts through a retry.
  bool dropping_ = false;
  bool needs_gap_ = false;
  bool in_reset_;
  bool at_rest_ = false;  // No edge can change anything.
  bool must_drive_ = true;
};

}  // namespace tsuvm
