#include "runtime.h"

#include <stdarg.h>

/* A program may bring its own version of any library function. The attribute keeps the compiler from
   turning the loop in memset into a call of memset. */
#define LIBRARY __attribute__((weak, optimize("no-tree-loop-distribute-patterns")))

#define SIMULATOR_CALL(code, value)                                       \
  do {                                                                    \
    register uint32_t argument __asm__("r3") = (value);                   \
    __asm__ volatile("l.nop %0" : : "K"(code), "r"(argument) : "memory"); \
  } while (0)

static struct context main_context;
struct context *current_context = &main_context;
void (*exception_handlers[16])(void);

void dispatch_exception(unsigned number) {
  if (exception_handlers[number] == NULL) {
    printf("unhandled exception 0x%x00 at 0x%08lx, EEAR 0x%08lx\n", number, current_context->pc,
           read_spr(SPR_EEAR));
    exit(0x100 + number);
  }
  exception_handlers[number]();
}

LIBRARY void exit(int status) {
  SIMULATOR_CALL(1, status);
  for (;;) {
  }
}

LIBRARY void abort(void) { exit(134); }

LIBRARY void report(uint32_t value) { SIMULATOR_CALL(2, value); }

LIBRARY int putchar(int character) {
  SIMULATOR_CALL(4, (unsigned char)character);
  return character;
}

static int put_text(const char *text) {
  int count = 0;
  while (text[count] != 0) putchar(text[count++]);
  return count;
}

LIBRARY int puts(const char *text) {
  int count = put_text(text);
  putchar('\n');
  return count + 1;
}

static int put_padding(int count, char pad) {
  for (int at = 0; at < count; at++) putchar(pad);
  return count > 0 ? count : 0;
}

static int put_number(uint32_t value, char conversion, int width, char pad) {
  const int is_signed = conversion == 'd' || conversion == 'i';
  const int negative = is_signed && (int32_t)value < 0;
  const uint32_t base = is_signed || conversion == 'u' ? 10 : 16;
  char digits[12] = {0};
  int start = sizeof digits - 1, count = 0;
  if (negative) value = -value;
  do {
    digits[--start] = (conversion == 'X' ? "0123456789ABCDEF" : "0123456789abcdef")[value % base];
    value /= base;
  } while (value != 0);
  if (negative && pad == '0') count = put_text("-");
  if (negative && pad != '0') digits[--start] = '-';
  count += put_padding(width - count - (int)strlen(digits + start), pad);
  return count + put_text(digits + start);
}

LIBRARY int printf(const char *format, ...) {
  va_list arguments;
  int count = 0;
  va_start(arguments, format);
  for (; *format != 0; format++) {
    if (*format != '%' || *++format == '%') {
      count += put_padding(1, *format);
      continue;
    }
    const char pad = *format == '0' ? '0' : ' ';
    int width = 0;
    while (*format >= '0' && *format <= '9') width = 10 * width + *format++ - '0';
    if (*format == 'l' || *format == 'z') format++;
    if (*format == 's') {
      const char *text = va_arg(arguments, const char *);
      count += put_padding(width - (int)strlen(text), ' ');
      count += put_text(text);
    } else if (*format == 'c') {
      count += put_padding(width - 1, ' ');
      count += put_padding(1, va_arg(arguments, int));
    } else if (*format == 'd' || *format == 'i' || *format == 'u' || *format == 'x' || *format == 'X' ||
               *format == 'p') {
      count += put_number(va_arg(arguments, uint32_t), *format, width, pad);
    } else {
      puts("\nprintf: the runtime does not know this conversion");
      abort();
    }
  }
  va_end(arguments);
  return count;
}

LIBRARY void *memcpy(void *to, const void *from, size_t size) {
  for (size_t at = 0; at < size; at++) ((char *)to)[at] = ((const char *)from)[at];
  return to;
}

LIBRARY void *memmove(void *to, const void *from, size_t size) {
  if ((uintptr_t)to < (uintptr_t)from) {
    for (size_t at = 0; at < size; at++) ((char *)to)[at] = ((const char *)from)[at];
  } else {
    while (size-- > 0) ((char *)to)[size] = ((const char *)from)[size];
  }
  return to;
}

LIBRARY void *memset(void *to, int value, size_t size) {
  for (size_t at = 0; at < size; at++) ((char *)to)[at] = value;
  return to;
}

LIBRARY int memcmp(const void *left, const void *right, size_t size) {
  const unsigned char *a = left, *b = right;
  for (size_t at = 0; at < size; at++) {
    if (a[at] != b[at]) return a[at] - b[at];
  }
  return 0;
}

LIBRARY size_t strlen(const char *text) {
  size_t length = 0;
  while (text[length] != 0) length++;
  return length;
}

LIBRARY int strcmp(const char *left, const char *right) {
  while (*left != 0 && *left == *right) left++, right++;
  return (unsigned char)*left - (unsigned char)*right;
}
