/* Loop fusion: one loop keeps the intermediate value in a register, and never loads `b`. */
#include "study.h"

INLINE void compute(void) {
#if VERSION == 1
  for (int i = 0; i < WORDS; i++) data.b[i] = f(data.a[i]);
  for (int i = 0; i < WORDS; i++) data.c[i] = g(data.b[i]);
#else
  for (int i = 0; i < WORDS; i++) {
    const uint32_t intermediate = f(data.a[i]);
    data.b[i] = intermediate;
    data.c[i] = g(intermediate);
  }
#endif
}
