/* Writing the neighbour of a word that was read: the refill brought it in too. */
#include "study.h"

INLINE void compute(void) {
  read_both(WORDS_PER_LINE);
  for (int i = 0; i < SHARED; i += WORDS_PER_LINE) SHARED_A(i + 1) = 7;
}
