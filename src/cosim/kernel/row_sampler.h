// Copies a fixed list of signals into an event, which is most of what the kernel itself costs.
#pragma once

#include "reply.h"
#include "signals.h"

namespace tsuvm {

class RowSampler {
 public:
  RowSampler() = default;

  explicit RowSampler(const Signals& signals) {
    for (const Signal* signal : signals) {
      auto& sources = signal->width <= 8 ? bytes_ : signal->width <= 16 ? halves_ : wholes_;
      for (uint32_t word = 0; word < signal->words; ++word) {
        sources.push_back({static_cast<const char*>(signal->data) + 4 * word, words_++});
        snapshot_offsets_.push_back(signal->offset + word);
      }
    }
  }

  size_t words() const { return words_; }

  void sample(View view, uint32_t* row) const {
    for_each_word(view, [row](size_t place, uint32_t value) { row[place] = value; });
  }

  bool equals(View view, const uint32_t* row) const {
    uint32_t changes = 0;
    for_each_word(view, [&](size_t place, uint32_t value) { changes |= row[place] ^ value; });
    return changes == 0;
  }

  // Appends an event with two words of its own and then the signals.
  void append(Reply& out, Event event, uint32_t id, uint64_t time, uint64_t two_words, View view) const {
    sample(view, put_wide(out.add_event(event, id, time, 2 + words_), two_words));
  }

 private:
  struct Source {
    const char* data;
    size_t place;
  };

  template <typename Visit>
  void for_each_word(View view, Visit visit) const {
    if (const uint32_t* snapshot = view.snapshot()) {
      for (size_t place = 0; place < words_; ++place) visit(place, snapshot[snapshot_offsets_[place]]);
      return;
    }
    for (const Source& source : bytes_) visit(source.place, load<uint8_t>(source));
    for (const Source& source : halves_) visit(source.place, load<uint16_t>(source));
    for (const Source& source : wholes_) visit(source.place, load<uint32_t>(source));
  }

  template <typename Storage>
  static uint32_t load(const Source& source) {
    Storage value;
    std::memcpy(&value, source.data, sizeof value);
    return value;
  }

  // By storage, so that no loop has a branch in it.
  std::vector<Source> bytes_, halves_, wholes_;
  Words snapshot_offsets_;
  size_t words_ = 0;
};

}  // namespace tsuvm
