// Decodes and validates requests, and builds replies.
#include "kernel.h"

namespace tsuvm {

namespace {

constexpr size_t kHeaderWords = 6;  // Status, time, cycles and the events' length.
constexpr uint32_t kListLimit = 4096;
constexpr size_t kReplyLimit = 1 << 28;  // In words.

}  // namespace

const Reply& Kernel::handle(const uint32_t* words, size_t bytes) {
  std::swap(reply_, previous_reply_);
  reply_.clear();
  reply_.extend(kHeaderWords);
  shown_ready_ = false;
  if (status_ == Status::kStalled) status_ = Status::kOk;
  try {
    if (bytes == 0 || bytes % 4 != 0) throw BadRequest("a request is a whole number of 32-bit words");
    Reader request(words, bytes / 4);
    if (request.word() != kProtocol) throw BadRequest("the request is of another protocol version");
    while (!request.empty()) {
      if (finished_) throw BadRequest("the simulation has finished");
      apply(static_cast<Op>(request.word()), request);
    }
  } catch (const BadRequest& error) {
    status_ = Status::kRejected;
    message_ = error.what();
  } catch (const DesignFault& error) {
    end(Status::kFault, error.what());
  } catch (const SystemFault& error) {
    status_ = Status::kBroken;
    message_ = error.what();
  }
  close_reply();
  return reply_;
}

void Kernel::close_reply() {
  uint64_t cycles = 0;
  for (const auto& clock : clocks_) cycles = std::max(cycles, clock->edge[1].count);
  uint32_t* header = reply_.data();
  header[0] = static_cast<uint32_t>(status_);
  *put_wide(put_wide(header + 1, time_), cycles) = static_cast<uint32_t>(reply_.size() - kHeaderWords);

  paused_ = woken_.empty() && status_ == Status::kOk;
  if (woken_.size() > 1) std::sort(woken_.begin(), woken_.end());
  if (!shown_ready_) snapshot(shown_);
  uint32_t* to = reply_.extend(3 + woken_.size() + 2 * feeds_.size() + shown_.size());
  *to++ = static_cast<uint32_t>(woken_.size());
  for (const uint32_t id : woken_) *to++ = id;
  woken_.clear();
  *to++ = static_cast<uint32_t>(feeds_.size());
  for (const auto& feed : feeds_) to = put_wide(to, feed->completed());
  *to++ = static_cast<uint32_t>(shown_.size());
  std::copy(shown_.begin(), shown_.end(), to);
  reply_.add_text(message_);
}

void Kernel::apply(Op op, Reader& request) {
  switch (op) {
    case Op::kWrite: {
      const Signal& signal = read_input(request);
      const uint32_t* value = request.take(signal.words);
      if (!signal.fits(value)) throw BadRequest("a written value is wider than its signal");
      inputs_changed_ |= signal.write(value);
      update_slices();
      if (!started_ && signal.width == 1) first_written_bits_.insert(&signal);
      return;
    }
    case Op::kStartClock:
      return start_clock(request);
    case Op::kStopClock: {
      Clock& clock = read_clock(request);
      clock.driven = false;
      clock.next_toggle = kNever;
      return;
    }
    case Op::kWaitTime: {
      const uint32_t id = request.word();
      timers_.emplace(time_ + read_duration(request, "a timer"), id);
      return;
    }
    case Op::kWaitEdges: {
      const uint32_t id = request.word();
      Edge& edge = read_edge(request);
      const uint64_t count = request.wide();
      if (count == 0) throw BadRequest("a wait for edges needs at least one");
      return edge.waits.push_back({id, count, read_condition(request)});
    }
    case Op::kWaitLevel:
      return level_waits_.push_back({request.word(), read_condition(request), nullptr, {}});
    case Op::kWaitChange: {
      LevelWait wait{request.word(), {}, &read_signal(request), {}};
      const uint32_t* from = request.take(wait.changes->words);
      wait.from.assign(from, from + wait.changes->words);
      return level_waits_.push_back(std::move(wait));
    }
    case Op::kWaitSettled:
      return level_waits_.push_back({request.word(), {}, nullptr, {}});
    case Op::kWaitFeed:
      return feed_waits_.push_back({request.word(), &read_feed(request), request.wide()});
    case Op::kCancel:
      return cancel(request.word());
    case Op::kAddTap:
      return add_tap(request);
    case Op::kAddFeed:
      return add_feed(request);
    case Op::kPushRow:
      return read_feed(request).push(request, time_);
    case Op::kClearFeed:
      return read_feed(request).clear(time_);
    case Op::kAddMemory:
    case Op::kWriteMemory:
    case Op::kReadMemory:
    case Op::kForbidMemory:
      return access_memory(op, request);
    case Op::kAddSlice:
      return add_slice(request);
    case Op::kWriteVariable:
    case Op::kReadVariable:
      return access_variable(op, request);
    case Op::kRun:
      if (!request.empty()) throw BadRequest("run must be a request's last operation");
      if (status_ == Status::kOk) run();
      return;
    case Op::kFinish:
      return finish();
  }
  throw BadRequest("operation " + std::to_string(static_cast<uint32_t>(op)) + " is unknown");
}

void Kernel::start_clock(Reader& request) {
  Clock& clock = read_clock(request);
  if (!clock.signal->writable) throw BadRequest("a clock must be an input");
  const uint64_t low = read_duration(request, "a clock's low time");
  const uint64_t high = read_duration(request, "a clock's high time");
  const uint64_t first = read_duration(request, "a clock's delay");
  clock.duration[0] = low;
  clock.duration[1] = high;
  clock.next_toggle = time_ + first;
  clock.level = clock.signal->low_word();
  clock.driven = true;
}

void Kernel::add_tap(Reader& request) {
  Edge& edge = read_edge(request);
  Tap tap;
  tap.changes_only = request.below(2, "a flag");
  tap.and_next = request.below(2, "a flag");
  tap.when = read_condition(request);
  tap.sampler = RowSampler(read_signals(request, false));
  if (tap_count_ == kListLimit) throw BadRequest("too many taps");
  tap.id = tap_count_++;
  edge.taps.push_back(std::move(tap));
}

void Kernel::add_feed(Reader& request) {
  Edge& edge = read_edge(request);
  FeedPorts ports;
  ports.valid = read_optional_bit(request);
  ports.frame = read_optional_bit(request);
  for (Condition* condition : {&ports.ready, &ports.retry, &ports.abort, &ports.reset}) {
    *condition = read_condition(request);
  }
  ports.retry_idle = request.word();
  ports.retry_limit = request.word();
  ports.drive = read_signals(request, true);
  ports.capture = RowSampler(read_signals(request, false));
  if (feeds_.size() == kListLimit) throw BadRequest("too many feeds");
  feeds_.push_back(std::make_unique<Feed>(feeds_.size(), std::move(ports), reply_));
  edge.feeds.push_back(feeds_.back().get());
}

void Kernel::access_memory(Op op, Reader& request) {
  const uint32_t id = request.below(kListLimit, "memory");
  if (op == Op::kAddMemory) {
    const uint32_t fill = request.word();
    const bool scrambled = request.below(2, "a flag");
    if (!memories_.try_emplace(id, fill, scrambled).second) throw BadRequest("the memory exists already");
    return;
  }
  if (!memories_.count(id)) throw BadRequest("the memory does not exist");
  SparseMemory& target = memory(id);
  const uint32_t first = request.below(SparseMemory::kWords, "word address");
  const uint32_t count = request.below(SparseMemory::kWords - first + 1, "word count");
  if (op == Op::kForbidMemory) return target.forbid(first, count, request.below(2, "a flag"));
  if (count > kAccessLimit) throw BadRequest("a memory access is longer than 16 MiB");
  if (op == Op::kWriteMemory) {
    const uint32_t byte_mask = request.below(16, "byte mask");
    const uint32_t* words = request.take(count);
    for (uint32_t index = 0; index < count; ++index) target.write(first + index, words[index], byte_mask);
    return;
  }
  uint32_t* words = append_words(id, count);
  for (uint32_t index = 0; index < count; ++index) words[index] = target.read(first + index);
}

// Appends an event with room for words that were asked for.
uint32_t* Kernel::append_words(uint32_t id, size_t count) {
  if (reply_.size() + count > kReplyLimit) throw BadRequest("a request reads more than 1 GiB");
  uint32_t* words = reply_.add_event(Event::kMemoryWords, id, time_, 1 + count);
  words[0] = static_cast<uint32_t>(count);
  return words + 1;
}

void Kernel::cancel(uint32_t id) {
  const auto has_id = [id](const auto& wait) { return wait.id == id; };
  remove_where(level_waits_, has_id);
  remove_where(feed_waits_, has_id);
  for (const auto& clock : clocks_) {
    for (Edge& edge : clock->edge) remove_where(edge.waits, has_id);
  }
  const auto timer = std::find_if(timers_.begin(), timers_.end(), [id](auto t) { return t.second == id; });
  if (timer != timers_.end()) timers_.erase(timer);
}

void Kernel::finish() {
  finished_ = true;
  try {
    if (waves_) model_->dump_waves(time_);
  } catch (const SystemFault&) {
    model_->finish();
    throw;
  }
  model_->finish();
}

const Signal& Kernel::read_signal(Reader& request) {
  return signals_[request.below(signals_.size(), "signal")];
}

const Signal& Kernel::read_input(Reader& request) {
  const Signal& signal = read_signal(request);
  if (!signal.writable) throw BadRequest("only an input can be driven");
  return signal;
}

const Signal* Kernel::read_optional_bit(Reader& request) {
  if (Reader(request).word() == kNone) {
    request.word();
    return nullptr;
  }
  const Signal& signal = read_input(request);
  if (signal.width != 1) throw BadRequest("a feed's valid and frame are one bit wide");
  return &signal;
}

Signals Kernel::read_signals(Reader& request, bool inputs) {
  Signals signals(request.below(kListLimit + 1, "signal count"));
  for (const Signal*& signal : signals) signal = inputs ? &read_input(request) : &read_signal(request);
  return signals;
}

Condition Kernel::read_condition(Reader& request) {
  Condition condition;
  for (uint32_t left = request.below(kListLimit + 1, "term count"); left > 0; --left) {
    condition.add({&read_signal(request), request.word(), request.word(), request.below(2, "a flag") != 0});
  }
  return condition;
}

uint64_t Kernel::read_duration(Reader& request, const char* what) {
  const uint64_t duration = request.wide();
  if (duration == 0 || duration % model_->precision() != 0) {
    throw BadRequest(std::string(what) + " of " + std::to_string(duration) +
                     "ps is not a positive multiple of the design's precision, " +
                     std::to_string(model_->precision()) + "ps");
  }
  return duration;
}

Kernel::Clock& Kernel::read_clock(Reader& request) {
  const Signal& signal = read_signal(request);
  if (signal.width != 1) throw BadRequest("only a one-bit signal has edges");
  const auto found = std::find_if(clocks_.begin(), clocks_.end(),
                                  [&](const auto& clock) { return clock->signal == &signal; });
  Clock& clock = found != clocks_.end() ? **found : *clocks_.emplace_back(std::make_unique<Clock>());
  clock.signal = &signal;
  // Nobody has been following its level.
  if (!clock.driven && !clock.watched()) clock.level = signal.low_word();
  return clock;
}

Kernel::Edge& Kernel::read_edge(Reader& request) {
  Clock& clock = read_clock(request);
  return clock.edge[request.below(2, "an edge's level")];
}

Feed& Kernel::read_feed(Reader& request) { return *feeds_[request.below(feeds_.size(), "feed")]; }

}  // namespace tsuvm
