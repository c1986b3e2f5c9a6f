/* Reading a word of each line again hits only if it was read last. */
#include "study.h"

INLINE void compute(void) {
  read_both(WORDS_PER_LINE);
  for (int i = 0; i < SHARED; i += WORDS_PER_LINE) data.c[i + 1] = h(SHARED_A(i));
}
