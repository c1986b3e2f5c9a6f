// Some bits of a signal as a signal of their own: a field of a struct, or an element of a packed array.
#pragma once

#include "signals.h"

namespace tsuvm {

// It keeps a copy of its bits, so that clocks, feeds and taps need not know of slices.
class Slice {
 public:
  Slice(const Signal& whole, uint32_t low, uint32_t width)
      : bytes_(static_cast<uint8_t*>(whole.data)),
        low_(low),
        width_(width),
        copy_((width + 31) / 32),
        fetched_(copy_.size()) {
    fetch();
  }

  void* data() { return copy_.data(); }

  // Puts the copy into the whole signal, if it was written since it was fetched.
  void store() {
    if (copy_ == fetched_) return;
    for (size_t word = 0; word < copy_.size(); ++word) {
      const Window at = window(word);
      const uint64_t bits = (load(at) & ~at.mask) | uint64_t{copy_[word]} << low_ % 8;
      std::memcpy(at.first, &bits, at.bytes);
    }
  }

  void fetch() {
    for (size_t word = 0; word < copy_.size(); ++word) {
      const Window at = window(word);
      copy_[word] = fetched_[word] = static_cast<uint32_t>((load(at) & at.mask) >> low_ % 8);
    }
  }

 private:
  // The bytes of the whole signal that hold one word of the slice.
  struct Window {
    uint8_t* first;
    size_t bytes;
    uint64_t mask;
  };

  Window window(size_t word) const {
    const size_t bits = std::min<size_t>(32, width_ - 32 * word);
    return {bytes_ + low_ / 8 + 4 * word, (low_ % 8 + bits + 7) / 8, ((uint64_t{1} << bits) - 1) << low_ % 8};
  }

  static uint64_t load(const Window& at) {
    uint64_t bits = 0;
    std::memcpy(&bits, at.first, at.bytes);
    return bits;
  }

  uint8_t* bytes_;
  uint32_t low_, width_;
  Words copy_, fetched_;
};

}  // namespace tsuvm
