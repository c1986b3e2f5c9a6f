#include "kernel.h"

#include <utility>

namespace tsuvm {

namespace {

// The kernel pauses now and then to hand over tap rows. The pauses depend on the step count alone, so that
// another tap cannot move them, and grow with it, so that a short test is not kept running for long.
constexpr uint64_t kShortestStretch = 256;
constexpr uint64_t kLongestStretch = 16384;
constexpr int kSettleLimit = 1000;
constexpr size_t kPrintLimit = 64 << 20;
constexpr uint64_t kEndOfTime = uint64_t{1} << 53;

}  // namespace

Kernel* Kernel::current_ = nullptr;

Kernel::Kernel(const Options& options, ModelFactory make) : waves_(!options.waves_path.empty()) {
  current_ = this;
  model_ = make(options);
  signals_ = model_->signals();
  signals_.reserve(signals_.size() + kSliceLimit);  // Much points into it.
  variables_ = model_->variables();
  has_delays_ = model_->has_delays();
  uint32_t words = 0;
  for (Signal& signal : signals_) {
    signal.offset = words;
    words += signal.words;
    if (signal.writable) signal.write(Words(signal.words).data());
  }
  before_.resize(words);
  shown_.resize(words);
}

Kernel::~Kernel() { model_.reset(); }

void Kernel::print(const std::string& text) {
  last_text_ = text;
  if (reply_.size() == 0) return;  // The model is still being constructed.
  printed_bytes_ = (printed_at_ == time_ ? printed_bytes_ : 0) + text.size() + 16;
  printed_at_ = time_;
  if (printed_bytes_ > kPrintLimit) {
    printed_bytes_ = 0;
    throw DesignFault("it printed 64 MiB without time passing: an endless loop?");
  }
  reply_.add_event(Event::kText, 0, time_, 0);
  reply_.add_text(text);
}

void Kernel::end(Status status, const std::string& message) {
  if (status_ != Status::kOk && status_ != Status::kStalled) return;
  status_ = status;
  // $error, $fatal and assertions print their text and then call $stop.
  const auto printed = [&](const char* word) { return last_text_.find(word) != std::string::npos; };
  message_ = status == Status::kFault && (printed("%Error") || printed("%Fatal")) ? last_text_ : message;
}

SparseMemory& Kernel::memory(uint32_t id) {
  const auto found = memories_.find(id);
  if (found != memories_.end()) return found->second;
  throw DesignFault("the design used memory " + std::to_string(id) + ", which the testbench has not made");
}

// In four-state Verilog an input's first value is an edge from X, and an asynchronous reset relies on it.
// Verilator sees no edge at its first evaluation, so that one gets the opposite levels.
void Kernel::prepare_first_edges() {
  started_ = true;
  for (const auto& clock : clocks_) {
    if (clock->driven) first_written_bits_.erase(clock->signal);
  }
  if (first_written_bits_.empty() && after_initial_blocks_.empty()) return;
  for (const Signal* bit : first_written_bits_) bit->write_bit(!bit->low_word());
  update_slices();
  evaluate_model();
  for (const Signal* bit : first_written_bits_) bit->write_bit(!bit->low_word());
  for (const auto& access : std::exchange(after_initial_blocks_, {})) access();
}

void Kernel::run() {
  if (!started_) prepare_first_edges();
  watching_ = std::any_of(clocks_.begin(), clocks_.end(), [](const auto& clock) { return clock->watched(); });
  for (const auto& feed : feeds_) feed->rouse();
  wake_feed_waits();
  settle();
  if (steps_ == next_pause_) next_pause_ += std::clamp(steps_ / 8, kShortestStretch, kLongestStretch);
  while (woken_.empty() && status_ == Status::kOk && steps_ < next_pause_) {
    const uint64_t time = next_time();
    if (time == kNever) return end(Status::kStalled, "");
    if (time >= kEndOfTime) throw BadRequest("simulated time ends at 2^53 ps, about 9,000 s");
    step(time);
  }
}

inline uint64_t Kernel::next_time() {
  uint64_t time = has_delays_ ? model_->next_event() : kNever;
  if (!timers_.empty()) time = std::min(time, timers_.begin()->first);
  for (const auto& clock : clocks_) time = std::min(time, clock->next_toggle);
  return time;
}

inline void Kernel::step(uint64_t time) {
  if (waves_ && time != time_) model_->dump_waves(time_);
  time_ = time;
  ++steps_;
  for (const auto& clock : clocks_) {
    if (clock->next_toggle != time) continue;
    clock->level = !clock->level;
    clock->signal->write_bit(clock->level);
  }
  update_slices();
  // Nothing is evaluated yet, so all but the clocks still have their values from before the edge.
  for (const auto& clock : clocks_) {
    if (clock->next_toggle != time) continue;
    clock->next_toggle += clock->duration[clock->level];
    Edge& edge = clock->edge[clock->level];
    ++edge.count;
    if (edge.used()) on_edge(edge, View());
  }
  if (!timers_.empty()) fire_timers();
  show_values_if_woken(nullptr);
  evaluate();
  // Tasks woken by the edge write first; their writes and the feeds' then settle together.
  if (woken_.empty()) settle();
}

void Kernel::fire_timers() {
  while (!timers_.empty() && timers_.begin()->first == time_) {
    woken_.push_back(timers_.begin()->second);
    timers_.erase(timers_.begin());
  }
}

inline void Kernel::evaluate_model() {
  model_->evaluate(time_);
  update_slices();
}

inline void Kernel::evaluate() {
  update_slices();
  if (watching_) snapshot(before_);
  inputs_changed_ = false;
  evaluate_model();
  if (!watching_) return;
  for (const auto& clock : clocks_) {
    if (!clock->watched() || clock->level == clock->signal->low_word()) continue;
    clock->level = !clock->level;
    before_[clock->signal->offset] = clock->level;
    ++clock->edge[clock->level].count;
    on_edge(clock->edge[clock->level], View(before_.data()));
  }
  show_values_if_woken(&before_);
}

inline void Kernel::settle() {
  for (int round = 0; round < kSettleLimit; ++round) {
    if (!woken_.empty()) return;
    for (const auto& feed : feeds_) inputs_changed_ |= feed->drive();
    if (inputs_changed_) {
      evaluate();
      if (watching_) continue;
    }
    if (!level_waits_.empty()) wake_level_waits();
    return;
  }
  throw DesignFault("a feed and its clock keep changing each other without time passing");
}

inline void Kernel::on_edge(Edge& edge, View view) {
  for (Tap& tap : edge.taps) tap.on_edge(view, time_, edge.count, reply_);
  for (Feed* feed : edge.feeds) feed->on_edge(view, time_);
  if (!edge.feeds.empty()) wake_feed_waits();
  remove_where(edge.waits, [&](EdgeWait& wait) {
    if (!wait.when.absent_or_holds(view) || --wait.edges_left > 0) return false;
    woken_.push_back(wait.id);
    return true;
  });
}

inline void Kernel::wake_feed_waits() {
  remove_where(feed_waits_, [&](const FeedWait& wait) {
    if (wait.feed->completed() < wait.completed) return false;
    woken_.push_back(wait.id);
    return true;
  });
}

void Kernel::wake_level_waits() {
  remove_where(level_waits_, [&](const LevelWait& wait) {
    if (wait.changes) {
      Words now(wait.from.size());
      wait.changes->read(now.data());
      if (now == wait.from) return false;
    } else if (!wait.when.absent_or_holds(View())) {
      return false;
    }
    woken_.push_back(wait.id);
    return true;
  });
}

void Kernel::snapshot(Words& to) const {
  for (const Signal& signal : signals_) signal.read(&to[signal.offset]);
}

void Kernel::show_values(const Words* saved) {
  shown_ready_ = true;
  if (saved) {
    shown_ = *saved;
  } else {
    snapshot(shown_);
  }
}

}  // namespace tsuvm
