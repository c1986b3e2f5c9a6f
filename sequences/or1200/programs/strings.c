/* Searching, edit distance, overlapping copies and a calculator: byte accesses, recursion, jump tables. */
#include "runtime.h"

static int count_matches(const char *text, const char *pattern) {
  const size_t length = strlen(pattern);
  int count = 0;
  for (; *text != 0; text++) count += memcmp(text, pattern, length) == 0;
  return count;
}

static unsigned edit_distance(const char *from, const char *to) {
  uint16_t row[32];
  const size_t length = strlen(to);
  for (size_t at = 0; at <= length; at++) row[at] = at;
  for (; *from != 0; from++) {
    unsigned diagonal = row[0]++;
    for (size_t at = 1; at <= length; at++) {
      unsigned best = diagonal + (*from != to[at - 1]);
      diagonal = row[at];
      if (diagonal + 1 < best) best = diagonal + 1;
      if (row[at - 1] + 1u < best) best = row[at - 1] + 1;
      row[at] = best;
    }
  }
  return row[length];
}

/* Evaluates an expression in prefix notation with one-digit numbers. */
static int evaluate(const char **text) {
  const char symbol = *(*text)++;
  if (symbol >= '0' && symbol <= '9') return symbol - '0';
  const int left = evaluate(text), right = evaluate(text);
  switch (symbol) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return left / right;
    case '%':
      return left % right;
    case '&':
      return left & right;
    default:
      abort();
  }
}

int main(void) {
  char buffer[16];
  const char *expression = "+/*-29*98+23%&76-95";
  CHECK(count_matches("she sells sea shells by the sea shore", "sh") == 3);
  CHECK(edit_distance("kitten", "sitting") == 3);
  CHECK(edit_distance("intention", "execution") == 5);
  memset(buffer, 0, sizeof buffer);
  memcpy(buffer, "lock-step", 9);
  memmove(buffer + 5, buffer, 9);
  CHECK(strcmp(buffer, "lock-lock-step") == 0);
  memmove(buffer, buffer + 5, 10);
  const int value = evaluate(&expression);
  CHECK(value == -98);
  printf("%s %5d|%05d|%2c%%\n", buffer, value, value, 'x');
  return 0;
}
