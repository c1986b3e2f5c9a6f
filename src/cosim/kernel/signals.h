// A design's signals as words, and conditions on them.
#pragma once

#include <algorithm>

#include "wire.h"

namespace tsuvm {

// Storage follows Verilator: the smallest of 8, 16, 32 or 64 bits that fits, or an array of words.
struct Signal {
  Signal(void* data, uint32_t width, bool writable)
      : data(data), width(width), words((width + 31) / 32), writable(writable) {}

  uint32_t low_word() const {
    if (width <= 8) return *static_cast<const uint8_t*>(data);
    if (width <= 16) return *static_cast<const uint16_t*>(data);
    uint32_t word;
    std::memcpy(&word, data, sizeof word);
    return word;
  }

  void read(uint32_t* to) const {
    if (words == 1) {
      *to = low_word();
    } else {
      std::memcpy(to, data, words * sizeof *to);
    }
  }

  // Returns whether the value changed, so that an evaluation can be saved when none did.
  bool write(const uint32_t* from) const {
    if (width <= 8) return store<uint8_t>(*from);
    if (width <= 16) return store<uint16_t>(*from);
    if (width <= 32) return store<uint32_t>(*from);
    if (std::memcmp(data, from, words * sizeof *from) == 0) return false;
    std::memcpy(data, from, words * sizeof *from);
    return true;
  }

  bool write_bit(bool level) const { return store<uint8_t>(level); }

  // Verilated code relies on the bits above the width being zero.
  bool fits(const uint32_t* value) const { return width % 32 == 0 || value[words - 1] >> width % 32 == 0; }

  void* data;
  uint32_t width;
  uint32_t words;
  bool writable;
  uint32_t offset = 0;  // Where its words stand in a snapshot of all signals.

 private:
  template <typename Storage>
  bool store(uint32_t value) const {
    Storage& storage = *static_cast<Storage*>(data);
    const bool changed = storage != value;
    storage = static_cast<Storage>(value);
    return changed;
  }
};

using Signals = std::vector<const Signal*>;

// Reads signals either live or from a snapshot: an edge made inside the design shows only after the fact.
class View {
 public:
  explicit View(const uint32_t* snapshot = nullptr) : snapshot_(snapshot) {}

  uint32_t low_word(const Signal& signal) const {
    return snapshot_ ? snapshot_[signal.offset] : signal.low_word();
  }

  const uint32_t* snapshot() const { return snapshot_; }

 private:
  const uint32_t* snapshot_;
};

// Holds when any of its terms does.
class Condition {
 public:
  struct Term {
    const Signal* signal;
    uint32_t mask;
    uint32_t value;
    bool negated;
  };

  void add(const Term& term) {
    terms_.push_back(term);
    const bool is_flag = term.signal->width <= 8 && term.mask == ~0u && term.value == 0 && term.negated;
    only_flags_ = is_flag && (only_flags_ || terms_.size() == 1);
    if (only_flags_) flags_.push_back(static_cast<const uint8_t*>(term.signal->data));
  }

  bool absent() const { return terms_.empty(); }

  bool holds(View view) const {
    if (only_flags_ && !view.snapshot()) {
      uint8_t any = 0;
      for (const uint8_t* flag : flags_) any |= *flag;
      return any != 0;
    }
    for (const Term& term : terms_) {
      if (((view.low_word(*term.signal) & term.mask) == term.value) != term.negated) return true;
    }
    return false;
  }

  bool absent_or_holds(View view) const { return absent() || holds(view); }

 private:
  std::vector<Term> terms_;
  // Most conditions only ask whether any of a few narrow signals is set, and are asked on every edge.
  std::vector<const uint8_t*> flags_;
  bool only_flags_ = false;
};

}  // namespace tsuvm
