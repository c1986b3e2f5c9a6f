// A reply under construction.
#pragma once

#include <memory>

#include "wire.h"

namespace tsuvm {

// Unlike a vector, it hands out room without filling it, so that a row is written once and in place.
class Reply {
 public:
  uint32_t* data() const { return words_.get(); }
  size_t size() const { return size_; }
  void clear() { size_ = 0; }

  uint32_t* extend(size_t count) {
    if (size_ + count > capacity_) grow(size_ + count);
    size_ += count;
    return data() + size_ - count;
  }

  // Begins an event, and gives the room for its content.
  uint32_t* add_event(Event event, uint32_t id, uint64_t time, size_t count) {
    uint32_t* words = extend(3 + count);
    words[0] = static_cast<uint32_t>(event) | id << 8;
    return put_wide(words + 1, time);
  }

  void add_text(const std::string& text) {
    const size_t count = (text.size() + 3) / 4;
    uint32_t* words = extend(1 + count);
    words[count] = 0;  // The padding.
    words[0] = static_cast<uint32_t>(text.size());
    if (count > 0) std::memcpy(words + 1, text.data(), text.size());
  }

 private:
  void grow(size_t needed) {
    capacity_ = 2 * needed;
    std::unique_ptr<uint32_t[]> grown(new uint32_t[capacity_]);
    if (size_ > 0) std::memcpy(grown.get(), data(), size_ * sizeof(uint32_t));
    words_ = std::move(grown);
  }

  std::unique_ptr<uint32_t[]> words_;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace tsuvm
