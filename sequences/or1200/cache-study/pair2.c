/* Loop interchange: by columns, each line of a 16 KB matrix is evicted before its next word is wanted. */
#include "study.h"

INLINE void compute(void) {
#if VERSION == 1
  for (int column = 0; column < WORDS_PER_LINE; column++) {
    for (int row = 0; row < ROWS; row++) data.matrix[row][column] = f(data.matrix[row][column]);
  }
#else
  for (int row = 0; row < ROWS; row++) {
    for (int column = 0; column < WORDS_PER_LINE; column++) {
      data.matrix[row][column] = f(data.matrix[row][column]);
    }
  }
#endif
}
