// The design's calls out of Verilator: printing, ending, and the memory functions of tsuvm_memory_pkg.sv.
#include "verilator_hooks.h"

#include <cstdarg>
#include <cstdio>

#include "kernel.h"

using tsuvm::Kernel;

namespace {

std::string at(const char* file, int line) {
  return file && *file ? std::string(" at ") + file + ":" + std::to_string(line) : "";
}

uint32_t word_index(uint32_t word_address) { return word_address % tsuvm::SparseMemory::kWords; }

}  // namespace

int tsuvm_printf(const char* format, ...) {
  va_list measuring, writing;
  va_start(measuring, format);
  va_copy(writing, measuring);
  const int length = std::vsnprintf(nullptr, 0, format, measuring);
  std::string text(std::max(length, 0), '\0');
  std::vsnprintf(text.data(), text.size() + 1, format, writing);
  va_end(writing);
  va_end(measuring);
  Kernel::current().print(text);
  return length;
}

void vl_finish(const char* file, int line, const char*) {
  Kernel::current().end(tsuvm::Status::kFinished, "$finish" + at(file, line));
}

void vl_stop(const char* file, int line, const char*) {
  Kernel::current().end(tsuvm::Status::kFault, "$stop" + at(file, line));
}

void vl_fatal(const char* file, int line, const char*, const char* message) {
  const std::string cause = std::strstr(message, "converge") ? "a combinational loop never settles: " : "";
  throw tsuvm::DesignFault(cause + message + at(file, line));
}

extern "C" {

// The last argument only tells Verilator when to call again.
unsigned tsuvm_memory_read(unsigned id, unsigned word_address, unsigned char) {
  return Kernel::current().memory(id).read(word_index(word_address));
}

void tsuvm_memory_write(unsigned id, unsigned word_address, unsigned data, unsigned byte_mask) {
  Kernel::current().memory(id).write(word_index(word_address), data, byte_mask);
}

unsigned char tsuvm_memory_forbidden(unsigned id, unsigned word_address, unsigned char) {
  return Kernel::current().memory(id).forbidden(word_index(word_address));
}
}
