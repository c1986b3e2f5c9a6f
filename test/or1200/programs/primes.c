#include "runtime.h"

#define LIMIT 2000

static char composite[LIMIT];

int main(void) {
  int count = 0;
  for (int n = 2; n < LIMIT; n++) {
    if (composite[n]) continue;
    count++;
    for (int multiple = n * n; multiple < LIMIT; multiple += n) composite[multiple] = 1;
  }
  printf("π(%d) = %d\n", LIMIT, count);
  report(count);
  return count != 303;
}
