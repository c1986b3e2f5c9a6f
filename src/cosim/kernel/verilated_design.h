// Adapts a Verilated top module to the kernel. The file generated for a design adds its signal table.
#pragma once

#include "model.h"
#include "verilated.h"
#include "verilated_cov.h"
#include "verilated_fst_c.h"

namespace tsuvm {

// Zero would mean "by the clock".
inline void seed_verilator(VerilatedContext& context, uint32_t seed) {
  context.randSeed(static_cast<int>(seed % 0x7fffffff) + 1);
}

// The run's seed and the variable being given its initial value, while a model is constructed.
inline struct {
  uint32_t seed;
  const char* scope;
  const char* name;
} initial_state;

template <typename Top>
class VerilatedDesign : public Model {
 public:
  explicit VerilatedDesign(const Options& options) : options_(options) {
    std::vector<const char*> arguments{"tsuvm"};
    for (const std::string& plusarg : options_.plusargs) arguments.push_back(plusarg.c_str());
    context_.commandArgs(static_cast<int>(arguments.size()), arguments.data());
    context_.randReset(2);
    context_.threads(1);
    initial_state = {options.seed, nullptr, nullptr};
    seed_verilator(context_, options.seed);
    context_.traceEverOn(!options.waves_path.empty());
    top_ = std::make_unique<Top>(&context_, "TOP");
    seed_verilator(context_, options.seed);
    for (int exponent = -12; exponent < context_.timeprecision(); ++exponent) ps_per_tick_ *= 10;
    for (int exponent = -12; exponent > context_.timeprecision(); --exponent) ticks_per_ps_ *= 10;
  }

  uint64_t precision() const override { return ps_per_tick_; }

  void evaluate(uint64_t time) override {
    context_.time(ticks(time));
    top_->eval();
  }

  uint64_t next_event() override {
    if (!top_->eventsPending()) return kNever;
    return (top_->nextTimeSlot() * ps_per_tick_ + ticks_per_ps_ - 1) / ticks_per_ps_;
  }

  void dump_waves(uint64_t time) override {
    if (time < options_.waves_from) return;
    if (!waves_) {
      waves_ = std::make_unique<VerilatedFstC>();
      top_->trace(waves_.get(), 99);
      waves_->open(options_.waves_path.c_str());
    }
    waves_->dump(ticks(time));
  }

  void finish() override {
    if (waves_) waves_->close();
    top_->final();
    if (!options_.coverage_path.empty()) context_.coveragep()->write(options_.coverage_path.c_str());
  }

 protected:
  Top& top() { return *top_; }

 private:
  uint64_t ticks(uint64_t time) const {
    return ps_per_tick_ > 1 ? time / ps_per_tick_ : time * ticks_per_ps_;
  }

  Options options_;
  VerilatedContext context_;
  std::unique_ptr<Top> top_;
  std::unique_ptr<VerilatedFstC> waves_;
  uint64_t ps_per_tick_ = 1;
  uint64_t ticks_per_ps_ = 1;
};

}  // namespace tsuvm

// Defined here because only the signal table, of which there is one, includes this file.
void tsuvm_seed_variable(const char* scope, const char* name) {
  auto& state = tsuvm::initial_state;
  if (scope == state.scope && name == state.name) return;  // The next element of an array.
  state.scope = scope;
  state.name = name;
  uint32_t hash = state.seed * 0x9e3779b1;
  for (const char letter : std::string(scope) + name) {
    if (!std::strchr(".[]", letter)) hash = ((hash ^ hash >> 15) + letter) * 0x85ebca6b;
  }
  tsuvm::seed_verilator(*Verilated::threadContextp(), hash);
}
