// Bounds-checked reading of little-endian 32-bit words.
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
    if (count > static_cast<size_t>(end_ - next_)) refuse("the request ends inside an operation");
    next_ += count;
    return next_ - count;
  }

  uint32_t word() { return *take(1); }

  // Times and counts stay within the 53 bits that the testbench holds exactly.
  uint64_t wide() {
    const uint32_t* words = take(2);
    if (words[1] >> 21) refuse("a time or count is above 2^53");
    return words[0] | uint64_t{words[1]} << 32;
  }

  uint32_t below(size_t limit, const char* what) {
    const uint32_t value = word();
    if (value >= limit) out_of_range(what, value);
    return value;
  }

 private:
  // Apart, so that the checks stay small enough to inline.
  [[noreturn, gnu::noinline]] static void refuse(const char* why) { throw BadRequest(why); }
  [[noreturn, gnu::noinline]] static void out_of_range(const char* what, uint32_t value) {
    throw BadRequest(std::string(what) + " " + std::to_string(value) + " is out of range");
  }

  const uint32_t* next_;
  const uint32_t* end_;
};

inline uint32_t* put_wide(uint32_t* to, uint64_t value) {
  std::memcpy(to, &value, sizeof value);
  return to + 2;
}

}  // namespace tsuvm
