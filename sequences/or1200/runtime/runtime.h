/* A small bare-metal runtime. main's result is the exit status; output goes through l.nop. */
#ifndef RUNTIME_H
#define RUNTIME_H

#include <stddef.h>
#include <stdint.h>

#include "spr.h"

/* The state of interrupted code. crt0.S knows this layout. */
struct context {
  uint32_t gpr[32];
  uint32_t pc;
  uint32_t sr;
};

/* Where an exception saves the state. A handler may point it elsewhere to switch tasks. */
extern struct context *current_context;

/* By exception number. An exception without a handler prints its cause and exits with 0x100 + its number. */
extern void (*exception_handlers[16])(void);

_Noreturn void exit(int status);
_Noreturn void abort(void);
void report(uint32_t value);
int putchar(int character);
int puts(const char *text);
/* Knows %c, %s, %d, %i, %u, %x, %X, %p and %%, with a width, zero padding and l. */
int printf(const char *format, ...) __attribute__((format(printf, 1, 2)));

void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int value, size_t size);
int memcmp(const void *left, const void *right, size_t size);
size_t strlen(const char *text);
int strcmp(const char *left, const char *right);

static inline uint32_t read_spr(uint32_t number) {
  uint32_t value;
  __asm__ volatile("l.mfspr %0, %1, 0" : "=r"(value) : "r"(number));
  return value;
}

static inline void write_spr(uint32_t number, uint32_t value) {
  __asm__ volatile("l.mtspr %0, %1, 0" : : "r"(number), "r"(value) : "memory");
}

/* Exits with the line's number unless the condition holds. */
#define CHECK(condition) ((condition) ? (void)0 : (puts("failed: " #condition), exit(__LINE__)))

/* Xorshift: the next of a sequence of test data. The state must not be 0. */
static inline uint32_t next_random(uint32_t *state) {
  *state ^= *state << 13;
  *state ^= *state >> 17;
  *state ^= *state << 5;
  return *state;
}

#endif
