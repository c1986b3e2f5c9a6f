// What the kernel needs of a compiled design.
#pragma once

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

// Times are in picoseconds.
class Model {
 public:
  virtual ~Model() = default;
  virtual std::vector<Signal> signals() = 0;
  virtual uint64_t precision() const = 0;
  virtual void evaluate(uint64_t time) = 0;
  // When the design's own next `#` delay ends.
  virtual uint64_t next_event() = 0;
  virtual void dump_waves(uint64_t time) = 0;
  // Runs final blocks, closes the waves and writes coverage.
  virtual void finish() = 0;
};

// Defined by the file generated for each design.
std::unique_ptr<Model> make_model(const Options& options);

}  // namespace tsuvm
