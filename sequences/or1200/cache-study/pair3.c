/* Writing the words that were read hits only if they were read last. */
#include "study.h"

INLINE void compute(void) {
  read_both(1);
  for (int i = 0; i < SHARED; i++) SHARED_A(i) = 7;
}
