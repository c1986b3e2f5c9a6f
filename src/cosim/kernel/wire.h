// Bounds-checked reading and appending of little-endian 32-bit words.
#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <vector>

#include "protocol.h"

namespace tsuvm {

using Words = std::vector<uint32_t>;

// A request that breaks the protocol.
struct BadRequest : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Reader {
 public:
  Reader(const uint32_t* words, size_t count) : next_(words), end_(words + count) {}

  bool empty() const { return next_ == end_; }

  const uint32_t* take(size_t count) {
    if (count > static_cast<size_t>(end_ - next_)) throw BadRequest("the request ends inside an operation");
    next_ += count;
    return next_ - count;
  }

  uint32_t word() { return *take(1); }

  // Times and counts stay within the 53 bits that the testbench holds exactly.
  uint64_t wide() {
    const uint32_t* words = take(2);
    if (words[1] >> 21) throw BadRequest("a time or count is above 2^53");
    return words[0] | uint64_t{words[1]} << 32;
  }

  uint32_t below(size_t limit, const char* what) {
    const uint32_t value = word();
    if (value >= limit)
      throw BadRequest(std::string(what) + " " + std::to_string(value) + " is out of range");
    return value;
  }

 private:
  const uint32_t* next_;
  const uint32_t* end_;
};

inline void append_wide(Words& out, uint64_t value) {
  out.push_back(static_cast<uint32_t>(value));
  out.push_back(static_cast<uint32_t>(value >> 32));
}

inline void append_event(Words& out, Event event, uint32_t id, uint64_t time) {
  out.push_back(static_cast<uint32_t>(event) | id << 8);
  append_wide(out, time);
}

inline void append_text(Words& out, const std::string& text) {
  out.push_back(static_cast<uint32_t>(text.size()));
  const size_t start = out.size();
  out.resize(start + (text.size() + 3) / 4);
  if (!text.empty()) std::memcpy(out.data() + start, text.data(), text.size());
}

}  // namespace tsuvm
