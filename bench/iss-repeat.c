/* Runs the program that PROGRAM names for ever. */
#define main run_once
#include PROGRAM
#undef main

int main(void) {
  for (;;) CHECK(run_once() == 0);
}
