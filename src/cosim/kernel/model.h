// What the kernel needs of a compiled design.
#pragma once

#include <cerrno>
#include <limits>
#include <memory>

#include "signals.h"

namespace tsuvm {

constexpr uint64_t kNever = std::numeric_limits<uint64_t>::max();

struct Options {
  // SEED WAVES_PATH WAVES_FROM COVERAGE_PATH [+plusarg...], where an empty path means none.
  static Options parse(const std::vector<std::string>& args) {
    const auto seed = static_cast<uint32_t>(std::stoul(args.at(0)));
    return {seed, args.at(1), std::stoull(args.at(2)), args.at(3), {args.begin() + 4, args.end()}};
  }

  uint32_t seed = 0;
  std::string waves_path;
  uint64_t waves_from = 0;
  std::string coverage_path;
  std::vector<std::string> plusargs;
};

// A register or an array inside the design. Its elements are stored as signals are, one after another.
struct Variable {
  Signal element(size_t index) const {
    const size_t bytes = width <= 8 ? 1 : width <= 16 ? 2 : (width + 31) / 32 * 4;
    return {static_cast<char*>(data) + index * bytes, width, writable};
  }

  void* data;
  uint32_t width;
  uint32_t count;
  bool writable;
};

// The simulator cannot do its work, through no fault of the design's: the disk is full, say.
struct SystemFault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline bool write_has_failed() {
  return errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO;
}

// Times are in picoseconds.
class Model {
 public:
  virtual ~Model() = default;
  virtual std::vector<Signal> signals() = 0;
  virtual std::vector<Variable> variables() { return {}; }
  virtual uint64_t precision() const = 0;
  virtual void evaluate(uint64_t time) = 0;
  virtual bool has_delays() const = 0;
  // When the design's own next `#` delay ends.
  virtual uint64_t next_event() = 0;
  virtual void dump_waves(uint64_t time) = 0;
  // Runs final blocks, closes the waves and writes coverage.
  virtual void finish() = 0;
};

// Defined by the file generated for each design.
std::unique_ptr<Model> make_model(const Options& options);

}  // namespace tsuvm
