/* Matrix products and exact determinants: multiplication, division and 64-bit arithmetic. */
#include "runtime.h"

#define SIZE 8
#define MINOR 4

typedef struct {
  int32_t at[SIZE][SIZE];
} matrix;

static void multiply(matrix *product, const matrix *left, const matrix *right, int size) {
  for (int row = 0; row < size; row++) {
    for (int column = 0; column < size; column++) {
      int32_t sum = 0;
      for (int k = 0; k < size; k++) sum += left->at[row][k] * right->at[k][column];
      product->at[row][column] = sum;
    }
  }
}

/* Of the top left corner, by Bareiss's elimination, whose divisions leave no remainder. */
static int64_t determinant(const matrix *source) {
  int64_t m[MINOR][MINOR], divisor = 1;
  for (int at = 0; at < MINOR * MINOR; at++) m[at / MINOR][at % MINOR] = source->at[at / MINOR][at % MINOR];
  for (int k = 0; k < MINOR - 1; k++) {
    CHECK(m[k][k] != 0);
    for (int row = k + 1; row < MINOR; row++) {
      for (int column = k + 1; column < MINOR; column++) {
        m[row][column] = (m[row][column] * m[k][k] - m[row][k] * m[k][column]) / divisor;
      }
    }
    divisor = m[k][k];
  }
  return m[MINOR - 1][MINOR - 1];
}

int main(void) {
  matrix a, b, ab, ba, left, right;
  uint32_t state = 3;
  for (int row = 0; row < SIZE; row++) {
    for (int column = 0; column < SIZE; column++) {
      a.at[row][column] = (int32_t)next_random(&state) % 10;
      b.at[row][column] = (int32_t)next_random(&state) % 10;
    }
  }
  multiply(&ab, &a, &b, SIZE);
  multiply(&ba, &b, &a, SIZE);
  multiply(&left, &ab, &a, SIZE);
  multiply(&right, &a, &ba, SIZE);
  CHECK(memcmp(&ab, &ba, sizeof ab) != 0);
  CHECK(memcmp(&left, &right, sizeof left) == 0);
  multiply(&ab, &a, &b, MINOR);
  CHECK(determinant(&ab) == determinant(&a) * determinant(&b));
  printf("(AB)A = A(BA) and |AB| = |A||B|\n");
  return 0;
}
