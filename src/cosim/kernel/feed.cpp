#include "feed.h"

namespace tsuvm {

Feed::Feed(uint32_t id, FeedPorts ports, Reply& events)
    : id_(id), ports_(std::move(ports)), events_(events), in_reset_(!ports_.reset.absent()) {
  for (const Signal* signal : ports_.drive) row_words_ += signal->words;
}

void Feed::push(Reader& request, uint64_t time) {
  const uint32_t* row = request.take(row_words_);
  const uint32_t* value = row + 1;
  for (const Signal* signal : ports_.drive) {
    if (!signal->fits(value)) throw BadRequest("a row's value is wider than its signal");
    value += signal->words;
  }
  if (head_ > rows_.size() / 2) {
    rows_.erase(rows_.begin(), rows_.begin() + head_);
    head_ = 0;
  }
  rows_.insert(rows_.end(), row, row + row_words_);
  if (dropping_) drop_rest_of_group(View(), time);
}

void Feed::clear(uint64_t time) {
  while (!empty()) complete(Outcome::kDropped, View(), time);
  framing_ = group_open_ = dropping_ = false;
}

void Feed::follow_handshake(View view, uint64_t time) {
  must_drive_ = true;
  in_reset_ = ports_.reset.holds(view);
  if (in_reset_) {
    if (group_open_) end_group(Outcome::kReset, view, time);
  } else if (!presented_) {
    if (idle_left_ > 0) --idle_left_;
    needs_gap_ = false;
    at_rest_ = empty() && ports_.reset.absent();
  } else if (ports_.abort.holds(view)) {
    end_group(Outcome::kAborted, view, time);
  } else if (ports_.retry.holds(view)) {
    if (retries_ == ports_.retry_limit || rows_[head_] & kRowNoRetry)
      return end_group(Outcome::kGaveUp, view, time);
    ++retries_;
    presented_ = framing_ = false;
    idle_left_ = ports_.retry_idle;
  } else if (ports_.ready.absent_or_holds(view)) {
    framing_ = group_open_ = rows_[head_] & kRowMore;
    complete(Outcome::kDone, view, time);
  }
}

bool Feed::set_inputs() {
  bool changed = false;
  if (!loaded_ && !empty()) {
    loaded_ = true;
    idle_left_ = rows_[head_] >> kRowIdleShift;
    const uint32_t* value = &rows_[head_] + 1;
    for (const Signal* signal : ports_.drive) {
      changed |= signal->write(value);
      value += signal->words;
    }
  }
  if (loaded_ && idle_left_ == 0 && !in_reset_ && !needs_gap_) presented_ = framing_ = group_open_ = true;
  if (ports_.valid) changed |= ports_.valid->write_bit(presented_);
  if (ports_.frame) changed |= ports_.frame->write_bit(framing_);
  return changed;
}

void Feed::complete(Outcome outcome, View view, uint64_t time) {
  if (rows_[head_] & kRowReport) {
    const uint64_t outcome_and_retries = static_cast<uint32_t>(outcome) | uint64_t{retries_} << 32;
    ports_.capture.append(events_, Event::kResponse, id_, time, outcome_and_retries, view);
  }
  head_ += row_words_;
  ++completed_;
  retries_ = 0;
  loaded_ = presented_ = false;
}

void Feed::end_group(Outcome outcome, View view, uint64_t time) {
  dropping_ = empty() || rows_[head_] & kRowMore;
  if (!empty()) complete(outcome, view, time);
  framing_ = group_open_ = false;
  needs_gap_ = true;  // The other side must see the broken group end before the next begins.
  drop_rest_of_group(view, time);
}

void Feed::drop_rest_of_group(View view, uint64_t time) {
  while (dropping_ && !empty()) {
    dropping_ = rows_[head_] & kRowMore;
    complete(Outcome::kDropped, view, time);
  }
}

}  // namespace tsuvm
