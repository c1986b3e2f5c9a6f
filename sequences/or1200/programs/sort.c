/* Sorts the same data three ways, at three element sizes, and checks the results against each other. */
#include "runtime.h"

#define COUNT 96

static void insertion_sort(int8_t *values, int count) {
  for (int next = 1; next < count; next++) {
    const int8_t value = values[next];
    int at = next;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

static void sift_down(int16_t *heap, int at, int count) {
  const int16_t value = heap[at];
  for (int child; (child = 2 * at + 1) < count; at = child) {
    if (child + 1 < count && heap[child + 1] > heap[child]) child++;
    if (heap[child] <= value) break;
    heap[at] = heap[child];
  }
  heap[at] = value;
}

static void heap_sort(int16_t *values, int count) {
  for (int at = count / 2; at-- > 0;) sift_down(values, at, count);
  while (--count > 0) {
    const int16_t largest = values[0];
    values[0] = values[count];
    values[count] = largest;
    sift_down(values, 0, count);
  }
}

static void quick_sort(int32_t *values, int count, int (*before)(int32_t, int32_t)) {
  if (count < 2) return;
  int split = 0;
  for (int at = 0; at < count; at++) {
    if (at == count - 1 || before(values[at], values[count - 1])) {
      const int32_t value = values[at];
      values[at] = values[split];
      values[split++] = value;
    }
  }
  quick_sort(values, split - 1, before);
  quick_sort(values + split, count - split, before);
}

static int less(int32_t left, int32_t right) { return left < right; }

int main(void) {
  int8_t bytes[COUNT];
  int16_t halves[COUNT];
  int32_t words[COUNT];
  uint32_t state = 1, sum = 0;
  for (int at = 0; at < COUNT; at++) {
    words[at] = next_random(&state);
    halves[at] = words[at] >> 16;
    bytes[at] = words[at] >> 24;
    sum += words[at];
  }
  insertion_sort(bytes, COUNT);
  heap_sort(halves, COUNT);
  quick_sort(words, COUNT, less);
  for (int at = 0; at < COUNT; at++) {
    CHECK(at == 0 || words[at - 1] <= words[at]);
    CHECK(halves[at] == words[at] >> 16 && bytes[at] == words[at] >> 24);
    sum -= words[at];
  }
  CHECK(sum == 0);
  printf("sorted %d values\n", COUNT);
  return 0;
}
