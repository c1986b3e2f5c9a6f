// Adapts a Verilated top module to the kernel. The file generated for a design adds its signal table.
#pragma once

#include <cerrno>
#include <cstdio>

#include "model.h"
#include "verilated.h"
#include "verilated_cov.h"
#include "verilated_fst_c.h"
#include "verilated_syms.h"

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

// Verilator does not report a write that fails, but errno shows it.
template <typename Write>
void write_checked(const std::string& path, Write write) {
  errno = 0;
  const auto check = [&] {
    if (write_has_failed()) throw SystemFault("cannot write " + path + ": " + std::strerror(errno));
  };
  try {
    write();
  } catch (const std::exception&) {
    check();
    throw;
  }
  check();
}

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

  bool has_delays() const override { return VM_TIMING; }

  uint64_t next_event() override {
    if (!top_->eventsPending()) return kNever;
    return (top_->nextTimeSlot() * ps_per_tick_ + ticks_per_ps_ - 1) / ticks_per_ps_;
  }

  void dump_waves(uint64_t time) override {
    if (time < options_.waves_from) return;
    write_checked(options_.waves_path, [&] {
      if (!waves_) open_waves();
      if (waves_->isOpen()) waves_->dump(ticks(time));
    });
  }

  void finish() override {
    // Each is tried whatever became of the one before, and the first failure is reported.
    std::exception_ptr failure;
    const auto attempt = [&](const std::string& path, auto write) {
      try {
        if (!path.empty()) write_checked(path, write);
      } catch (const std::exception&) {
        if (!failure) failure = std::current_exception();
      }
    };
    attempt("the design's own files", [&] {
      top_->final();
      std::fflush(nullptr);
    });
    attempt(options_.coverage_path, [&] { context_.coveragep()->write(options_.coverage_path.c_str()); });
    // Last, as newer releases abort here when the disk is full.
    attempt(options_.waves_path, [&] {
      if (waves_) waves_->close();
    });
    if (failure) std::rethrow_exception(failure);
  }

 protected:
  Top& top() { return *top_; }

  void* find(const char* scope_name, const char* name) const {
    const VerilatedScope* scope = context_.scopeFind(scope_name);
    const VerilatedVar* variable = scope ? scope->varFind(name) : nullptr;
    if (!variable) throw SystemFault(std::string("cannot find ") + scope_name + "." + name);
    return variable->datap();
  }

 private:
  void open_waves() {
    waves_ = std::make_unique<VerilatedFstC>();
    top_->trace(waves_.get(), 99);
    // Verilator's releases differ in what they do about a file that cannot be made.
    std::FILE* file = std::fopen(options_.waves_path.c_str(), "w");
    if (!file) throw SystemFault("cannot write " + options_.waves_path + ": " + std::strerror(errno));
    std::fclose(file);
    waves_->open(options_.waves_path.c_str());
  }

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
