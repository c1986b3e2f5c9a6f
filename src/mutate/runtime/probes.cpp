// Counts how often each mutant would have acted otherwise than the original, in a run that selects none.
// A count goes to the run's log each time it has doubled, so it arrives on any link and any launcher.
#include <cstdint>
#include <vector>

int tsuvm_printf(const char* format, ...);

namespace {

bool probing;
std::vector<uint64_t> counts;

}  // namespace

// An addon outlives its run, so each run starts the counts anew.
extern "C" void tsuvm_probes_start(unsigned char enabled) {
  probing = enabled;
  counts.clear();
}

// Returns that the mutant is not selected.
bool tsuvm_probe(int number, bool differs) {
  if (!differs || !probing) return false;
  if (counts.size() <= static_cast<std::size_t>(number)) counts.resize(number + 1);
  const unsigned long long count = ++counts[number];
  if ((count & (count - 1)) == 0) tsuvm_printf("mutant %d differs: %llu\n", number, count);
  return false;
}
