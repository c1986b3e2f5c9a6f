// The limit for a bench: its own model in a plain loop on recorded inputs, with nothing observed or checked.
// Usage: bare_loop SEED REQUESTS. The requests, each after its length in words, are first run through the
// kernel to learn the inputs. Prints the seconds that the plain loop then takes.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include "kernel.h"

using namespace tsuvm;

namespace {

struct Write {
  uint32_t signal, value;
};

struct Step {
  uint64_t time;
  size_t writes_end;
};

// One request, and the steps that it led to.
struct Stretch {
  Words request;
  std::vector<Step> steps;
};

std::vector<Write> writes;
std::vector<Stretch> stretches;
Words final_values;

Words values_of(const std::vector<Signal>& signals) {
  Words values(signals.size());
  std::transform(signals.begin(), signals.end(), values.begin(), std::mem_fn(&Signal::low_word));
  return values;
}

class Recorder : public Model {
 public:
  explicit Recorder(const Options& options) : model_(make_model(options)), signals_(model_->signals()) {}
  static std::unique_ptr<Model> make(const Options& options) { return std::make_unique<Recorder>(options); }

  std::vector<Signal> signals() override { return signals_; }
  uint64_t precision() const override { return model_->precision(); }
  bool has_delays() const override { return model_->has_delays(); }
  uint64_t next_event() override { return model_->next_event(); }
  void dump_waves(uint64_t) override {}
  void finish() override {}

  void evaluate(uint64_t time) override {
    for (uint32_t index = 0; index < signals_.size(); ++index) {
      const Signal& signal = signals_[index];
      if (!signal.writable || (!final_values.empty() && signal.low_word() == final_values[index])) continue;
      if (signal.words > 1) throw std::runtime_error("inputs wider than 32 bits are not recorded");
      writes.push_back({index, signal.low_word()});
    }
    // A plain loop sets its inputs with the next clock edge, and spends no evaluation on letting them settle.
    if (time == 0 || time != last_time_) stretches.back().steps.push_back({time, writes.size()});
    last_time_ = time;
    model_->evaluate(time);
    final_values = values_of(signals_);
  }

 private:
  std::unique_ptr<Model> model_;
  std::vector<Signal> signals_;
  uint64_t last_time_ = 0;
};

void record(Kernel& kernel, const char* path) {
  std::ifstream file(path, std::ios::binary);
  for (uint32_t length; file.read(reinterpret_cast<char*>(&length), sizeof length);) {
    Words request(length);
    file.read(reinterpret_cast<char*>(request.data()), length * 4);
    stretches.push_back({request, {}});
    kernel.handle(request.data(), length * 4);
  }
}

// Without its run, a request does no more than use the memories' back door.
void apply_back_door(Kernel& kernel, const Words& request) {
  if (request.back() == static_cast<uint32_t>(Op::kRun))
    kernel.handle(request.data(), request.size() * 4 - 4);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const Options options = Options::parse({argv[1], "", "0", ""});
  Kernel recorder(options, Recorder::make);
  record(recorder, argv[2]);

  // The newest kernel's memories are the ones that a design reaches.
  Kernel memories(options, make_model);
  const std::unique_ptr<Model> model = make_model(options);
  const std::vector<Signal> signals = model->signals();
  std::chrono::duration<double> spent{};
  size_t next = 0;
  const auto write_until = [&](size_t end) {
    for (; next < end; ++next) signals[writes[next].signal].write(&writes[next].value);
  };
  uint64_t time = 0;
  for (const Stretch& stretch : stretches) {
    apply_back_door(memories, stretch.request);
    const auto start = std::chrono::steady_clock::now();
    for (const Step& step : stretch.steps) {
      write_until(step.writes_end);
      model->evaluate(time = step.time);
    }
    spent += std::chrono::steady_clock::now() - start;
  }
  write_until(writes.size());
  model->evaluate(time);
  if (values_of(signals) != final_values) {
    std::fputs("the plain loop did not end in the state that the bench did\n", stderr);
    std::exit(1);
  }
  std::printf("%f\n", spent.count());
  // No return: Verilator destroys a model through the newest context, and hangs if that one is gone.
  std::exit(0);
}
