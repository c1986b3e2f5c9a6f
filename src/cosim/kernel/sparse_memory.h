// 2^30 words, of which only the written pages exist.
#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>
#include <vector>

namespace tsuvm {

class SparseMemory {
 public:
  static constexpr uint32_t kWords = 1u << 30;

  // An unwritten word is `fill`, or with `scrambled` a hash of `fill` and its index.
  SparseMemory(uint32_t fill, bool scrambled) : fill_(fill), scrambled_(scrambled) {}

  uint32_t read(uint32_t index) const {
    const auto page = pages_.find(index / kPageWords);
    return page == pages_.end() ? initial(index) : page->second[index % kPageWords];
  }

  void write(uint32_t index, uint32_t data, uint32_t byte_mask) {
    const auto [page, created] = pages_.try_emplace(index / kPageWords);
    if (created) {
      const uint32_t first = index - index % kPageWords;
      for (uint32_t word = 0; word < kPageWords; ++word) page->second[word] = initial(first + word);
    }
    uint32_t bits = 0;
    for (int lane = 0; lane < 4; ++lane) {
      if (byte_mask >> lane & 1) bits |= 0xffu << 8 * lane;
    }
    uint32_t& word = page->second[index % kPageWords];
    word = (word & ~bits) | (data & bits);
  }

  // Later ranges win, so a range can be opened again.
  void forbid(uint32_t first, uint32_t count, bool forbidden) {
    ranges_.push_back({first, count, forbidden});
  }

  bool forbidden(uint32_t index) const {
    for (auto range = ranges_.rbegin(); range != ranges_.rend(); ++range) {
      if (index - range->first < range->count) return range->forbidden;
    }
    return false;
  }

 private:
  static constexpr uint32_t kPageWords = 256;

  struct Range {
    uint32_t first, count;
    bool forbidden;
  };

  // The same function as initialWord in ../memory.ts.
  uint32_t initial(uint32_t index) const {
    if (!scrambled_) return fill_;
    uint32_t hash = (index ^ fill_) * 0x9e3779b1;
    hash = (hash ^ hash >> 15) * 0x85ebca6b;
    return hash ^ hash >> 13;
  }

  uint32_t fill_;
  bool scrambled_;
  std::unordered_map<uint32_t, std::array<uint32_t, kPageWords>> pages_;
  std::vector<Range> ranges_;
};

}  // namespace tsuvm
