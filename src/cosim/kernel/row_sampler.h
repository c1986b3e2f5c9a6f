// Copies a fixed list of signals into an event, which is most of what the kernel itself costs.
#pragma once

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
  }

  size_t words() const { return snapshot_offsets_.size(); }

  // Appends an event with two words of its own and then the signals, and returns where those start.
  size_t append(View view, Words& out, Event event, uint32_t id, uint64_t time, uint64_t two_words) const {
    const size_t values = out.size() + kHeadWords;
    out.resize(values + words());
    uint32_t* row = out.data() + values;
    row[-5] = static_cast<uint32_t>(event) | id << 8;
    std::memcpy(row - 4, &time, sizeof time);
    std::memcpy(row - 2, &two_words, sizeof two_words);
    if (const uint32_t* snapshot = view.snapshot()) {
      for (const uint32_t offset : snapshot_offsets_) *row++ = snapshot[offset];
    } else {
      copy<uint8_t>(bytes_, row);
      copy<uint16_t>(halves_, row);
      copy<uint32_t>(wholes_, row);
    }
    return values;
  }

  static constexpr size_t kHeadWords = 5;

 private:
  struct Source {
    const char* data;
    size_t place;
  };

  template <typename Storage>
  static void copy(const std::vector<Source>& sources, uint32_t* row) {
    for (const Source& source : sources) {
      Storage value;
      std::memcpy(&value, source.data, sizeof value);
      row[source.place] = value;
    }
  }

  // By storage, so that no loop has a branch in it.
  std::vector<Source> bytes_, halves_, wholes_;
  Words snapshot_offsets_;
};

}  // namespace tsuvm
