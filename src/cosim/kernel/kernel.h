// Owns time and clocks, and runs the design alone until the testbench is needed.
// kernel.cpp advances time; requests.cpp and internals.cpp decode requests and build replies.
#pragma once

#include <functional>
#include <map>
#include <set>

#include "feed.h"
#include "model.h"
#include "slice.h"
#include "sparse_memory.h"
#include "tap.h"

namespace tsuvm {

// The design cannot go on, as when its logic does not converge.
struct DesignFault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Kernel {
 public:
  using ModelFactory = std::unique_ptr<Model> (*)(const Options&);

  Kernel(const Options& options, ModelFactory make);
  ~Kernel();

  // The reply stays valid until the call after the next, so that it can be sent while the design runs on.
  const Reply& handle(const uint32_t* request, size_t bytes);
  // Whether the last reply only handed over rows: no wait has ended, and all is well.
  bool paused() const { return paused_; }

  // For the design's calls back into the kernel: $display, $finish and the memory functions.
  static Kernel& current() { return *current_; }
  void print(const std::string& text);
  void end(Status status, const std::string& message);
  SparseMemory& memory(uint32_t id);

  // For the report of a crash.
  uint64_t time() const { return time_; }
  const std::string& last_text() const { return last_text_; }

 private:
  static constexpr size_t kSliceLimit = 65536;
  static constexpr size_t kAccessLimit = 1 << 22;  // In words.

  struct EdgeWait {
    uint32_t id;
    uint64_t edges_left;
    Condition when;
  };

  // Everything that happens on one edge of one signal.
  struct Edge {
    uint64_t count = 0;
    std::vector<Tap> taps;
    std::vector<Feed*> feeds;
    std::vector<EdgeWait> waits;
    bool used() const { return !taps.empty() || !feeds.empty() || !waits.empty(); }
  };

  // A one-bit signal whose edges matter: a clock of the kernel's, or one that it only watches.
  struct Clock {
    const Signal* signal = nullptr;
    bool level = false;
    bool driven = false;
    uint64_t next_toggle = kNever;
    uint64_t duration[2] = {};  // By level.
    Edge edge[2];               // By the level that the edge leads to.
    bool watched() const { return !driven && (edge[0].used() || edge[1].used()); }
  };

  struct LevelWait {
    uint32_t id;
    Condition when;  // If absent and there is no signal, the wait is for logic to settle.
    const Signal* changes;
    Words from;
  };

  struct FeedWait {
    uint32_t id;
    const Feed* feed;
    uint64_t completed;
  };

  void run();
  void prepare_first_edges();
  void step(uint64_t time);
  void evaluate();
  void evaluate_model();
  void settle();
  void on_edge(Edge& edge, View view);
  void wake_feed_waits();
  void wake_level_waits();
  void fire_timers();
  void snapshot(Words& to) const;
  void show_values_if_woken(const Words* saved) {
    if (!woken_.empty() && !shown_ready_) show_values(saved);
  }
  void show_values(const Words* saved);
  uint64_t next_time();
  void update_slices() {
    if (!slices_.empty()) exchange_with_slices();
  }
  void exchange_with_slices();

  void apply(Op op, Reader& request);
  void start_clock(Reader& request);
  void add_tap(Reader& request);
  void add_feed(Reader& request);
  void access_memory(Op op, Reader& request);
  void add_slice(Reader& request);
  void access_variable(Op op, Reader& request);
  void once_started(std::function<void()> access);
  uint32_t* append_words(uint32_t id, size_t count);
  void cancel(uint32_t id);
  void finish();
  void close_reply();
  const Signal& read_signal(Reader& request);
  const Signal& read_input(Reader& request);
  const Signal* read_optional_bit(Reader& request);
  Signals read_signals(Reader& request, bool inputs);
  Condition read_condition(Reader& request);
  uint64_t read_duration(Reader& request, const char* what);
  Clock& read_clock(Reader& request);
  Edge& read_edge(Reader& request);
  Feed& read_feed(Reader& request);

  static Kernel* current_;

  Reply reply_, previous_reply_;
  bool paused_ = false;
  Status status_ = Status::kOk;
  std::string message_, last_text_;
  bool finished_ = false;
  bool waves_;
  bool has_delays_ = false;
  uint64_t printed_at_ = 0;
  size_t printed_bytes_ = 0;  // At that time.

  uint64_t time_ = 0;
  uint64_t steps_ = 0;
  uint64_t next_pause_ = 0;
  bool inputs_changed_ = true;
  bool watching_ = false;
  bool started_ = false;
  std::set<const Signal*> first_written_bits_;
  std::vector<std::function<void()>> after_initial_blocks_;

  std::vector<Signal> signals_;  // The design's, then one for each slice.
  std::vector<std::unique_ptr<Slice>> slices_;
  std::vector<Variable> variables_;
  Words before_;  // All signals just before the evaluation in progress, while any clock is watched.
  Words shown_;   // All signals as the woken tasks will read them.
  bool shown_ready_ = false;

  std::vector<std::unique_ptr<Clock>> clocks_;
  std::vector<std::unique_ptr<Feed>> feeds_;
  std::map<uint32_t, SparseMemory> memories_;
  uint32_t tap_count_ = 0;

  std::set<std::pair<uint64_t, uint32_t>> timers_;
  std::vector<LevelWait> level_waits_;
  std::vector<FeedWait> feed_waits_;
  Words woken_;

  std::unique_ptr<Model> model_;
};

// Removes the elements that `done` picks, calling it once on each, in order.
template <typename T, typename Done>
inline void remove_where(std::vector<T>& elements, Done done) {
  for (size_t index = 0; index < elements.size();) {
    if (done(elements[index])) {
      elements.erase(elements.begin() + index);
    } else {
      ++index;
    }
  }
}

}  // namespace tsuvm
