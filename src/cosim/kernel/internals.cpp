// The operations that reach into signals and into the design: slices and variables.
#include "kernel.h"

namespace tsuvm {

void Kernel::add_slice(Reader& request) {
  const Signal& whole = signals_[request.below(signals_.size() - slices_.size(), "signal")];
  const uint32_t low = request.below(whole.width, "lowest bit");
  const uint32_t width = request.below(whole.width - low + 1, "width");
  if (width == 0) throw BadRequest("a slice needs at least one bit");
  if (slices_.size() == kSliceLimit) throw BadRequest("too many slices");
  Slice& slice = *slices_.emplace_back(std::make_unique<Slice>(whole, low, width));
  Signal& signal = signals_.emplace_back(slice.data(), width, whole.writable);
  signal.offset = static_cast<uint32_t>(shown_.size());
  shown_.resize(shown_.size() + signal.words);
  before_.resize(shown_.size());
}

void Kernel::exchange_with_slices() {
  for (const auto& slice : slices_) slice->store();
  for (const auto& slice : slices_) slice->fetch();
}

void Kernel::access_variable(Op op, Reader& request) {
  const uint32_t id = request.below(variables_.size(), "variable");
  const Variable& variable = variables_[id];
  const uint32_t first = request.below(variable.count, "element");
  const uint32_t count = request.below(size_t{variable.count} - first + 1, "element count");
  const size_t words = variable.element(0).words;
  if (count * words > kAccessLimit) throw BadRequest("an access is longer than 16 MiB");
  if (op == Op::kReadVariable) {
    return once_started([=, &variable] {
      uint32_t* to = append_words(kFirstVariableEvent + id, count * words);
      for (uint32_t index = 0; index < count; ++index)
        variable.element(first + index).read(to + index * words);
    });
  }
  if (!variable.writable) throw BadRequest("the variable can only be read");
  const uint32_t* values = request.take(count * words);
  for (uint32_t index = 0; index < count; ++index) {
    if (!variable.element(0).fits(values + index * words))
      throw BadRequest("a written value is wider than its variable");
  }
  once_started([=, &variable, from = Words(values, values + count * words)] {
    for (uint32_t index = 0; index < count; ++index)
      variable.element(first + index).write(&from[index * words]);
    inputs_changed_ = true;
  });
}

// Initial blocks would overwrite what was written before them, and fill what was read.
void Kernel::once_started(std::function<void()> access) {
  if (started_) return access();
  after_initial_blocks_.push_back(std::move(access));
}

}  // namespace tsuvm
