// Copies a fixed list of signals into an event, which is most of what the kernel itself costs.
#pragma once

#include <utility>

#include "signals.h"

namespace tsuvm {

class RowSampler {
 public:
  RowSampler() = default;

  explicit RowSampler(const Signals& signals) {
    for (const Signal* signal : signals) {
      auto& sources = signal->width <= 8 ? bytes_ : signal->width <= 16 ? halves_ : wholes_;
      for (uint32_t word = 0; word < signal->words; ++word) {
        sources.push_back({static_cast<const char*>(signal->data) + 4 * word, words()});
        snapshot_offsets_.push_back(signal->offset + word);
      }
    }
    event_.resize(kHeadWords + words());
  }

  // Reads the signals, and returns whether any differs from the last time.
  bool sample(View view) {
    uint32_t* row = event_.data() + kHeadWords;
    uint32_t changes = 0;
    if (const uint32_t* snapshot = view.snapshot()) {
      for (const uint32_t offset : snapshot_offsets_)
        changes |= std::exchange(*row++, snapshot[offset]) ^ snapshot[offset];
    } else {
      changes = copy<uint8_t>(bytes_, row) | copy<uint16_t>(halves_, row) | copy<uint32_t>(wholes_, row);
    }
    return changes != 0;
  }

  // Appends an event with two words of its own and then the last sample.
  void append(Words& out, Event event, uint32_t id, uint64_t time, uint64_t two_words) {
    event_[0] = static_cast<uint32_t>(event) | id << 8;
    std::memcpy(&event_[1], &time, sizeof time);
    std::memcpy(&event_[3], &two_words, sizeof two_words);
    out.insert(out.end(), event_.begin(), event_.end());
  }

 private:
  static constexpr size_t kHeadWords = 5;

  size_t words() const { return snapshot_offsets_.size(); }

  struct Source {
    const char* data;
    size_t place;
  };

  template <typename Storage>
  static uint32_t copy(const std::vector<Source>& sources, uint32_t* row) {
    uint32_t changes = 0;
    for (const Source& source : sources) {
      Storage value;
      std::memcpy(&value, source.data, sizeof value);
      changes |= std::exchange(row[source.place], value) ^ value;
    }
    return changes;
  }

  // By storage, so that no loop has a branch in it.
  std::vector<Source> bytes_, halves_, wholes_;
  Words snapshot_offsets_;
  Words event_ = Words(kHeadWords);
};

}  // namespace tsuvm
