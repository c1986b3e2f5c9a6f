/* What the six pairs share. Each file holds two versions of one computation, chosen with -DVERSION=1 or 2.
   The data cache is on only while the computation runs, so its counts hold nothing else. */
#include "runtime.h"

#define WORDS 512
#define WORDS_PER_LINE 4
#define CACHE_WORDS 2048
#define ROWS 1024

/* `a` from its second line on and `b` compete for the same 127 lines of an 8 KB cache. */
#define SHARED (WORDS - WORDS_PER_LINE)

/* Volatile, or the compiler would fuse, reorder and drop the very accesses that the study counts. */
static volatile union {
  struct {
    uint32_t a[WORDS], c[WORDS], d[WORDS], gap[CACHE_WORDS - 3 * WORDS + WORDS_PER_LINE], b[WORDS];
  };
  uint32_t matrix[ROWS][WORDS_PER_LINE];
  uint32_t words[ROWS * WORDS_PER_LINE];
} data __attribute__((aligned(4 * WORDS_PER_LINE)));

#define SHARED_A(i) data.a[WORDS_PER_LINE + (i)]

/* A call would use the stack, and the cache would count that. */
#define INLINE static inline __attribute__((always_inline))

INLINE uint32_t f(uint32_t value) { return value + 0xf00; }
INLINE uint32_t g(uint32_t value) { return value ^ 0x5a5; }
INLINE uint32_t h(uint32_t value) { return value << 3; }

INLINE void read_a(int step) {
  for (int i = 0; i < SHARED; i += step) data.c[i] = f(SHARED_A(i));
}

INLINE void read_b(int step) {
  for (int i = 0; i < SHARED; i += step) data.d[i] = g(data.b[i]);
}

/* Pairs 3 to 6 start like this. Version 1 leaves `b` in the cache, version 2 leaves `a`. */
INLINE void read_both(int step) {
  if (VERSION == 1) read_a(step);
  read_b(step);
  if (VERSION == 2) read_a(step);
}

INLINE void compute(void);

/* Reports a checksum of all the data, which is the same for both versions. */
int main(void) {
  const uint32_t cache_off = read_spr(SPR_SR) | SR_ICE;
  uint32_t state = 1, checksum = 0;
  write_spr(SPR_SR, cache_off);
  for (int i = 0; i < ROWS * WORDS_PER_LINE; i++) data.words[i] = next_random(&state);

  write_spr(SPR_SR, cache_off | SR_DCE);
  compute();
  write_spr(SPR_SR, cache_off);

  for (int i = 0; i < ROWS * WORDS_PER_LINE; i++) checksum = 31 * checksum + data.words[i];
  report(checksum);
  return 0;
}
