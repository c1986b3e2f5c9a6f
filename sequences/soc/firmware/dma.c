/* Copies run on all four channels while the core goes on. Each is checked when its channel is next wanted. */
#include "firmware.h"

enum { COR = 0x00, INT_MSK = 0x04, INT_SRC_A = 0x08, INT_SRC_B = 0x0c };
enum { CSR = 0x20, SZ = 0x24, A0 = 0x28, A1 = 0x2c, CHANNEL_BYTES = 0x10 };
enum { BUSY = 0x100, DONE = 0x200, ERR = 0x400 };
enum { ERROR_SOURCES = 0x55, DONE_SOURCES = 0xaa, SAMPLES = 3 };

static const struct job *running[CHANNELS];
static volatile uint8_t ended[CHANNELS];

static uint32_t registers_of(unsigned channel) { return DMA_BASE + CHANNEL_BYTES * channel; }

static uint32_t fresh_word(uint32_t address) {
  invalidate(address);
  return WORD(address);
}

void dma_set_up(void) { WORD(DMA_BASE + INT_MSK) = ERROR_SOURCES << 16 | DONE_SOURCES; }

void dma_prioritise(uint32_t priorities) { WORD(DMA_BASE + COR) = priorities & 0xff; }

void dma_start(const struct job *job) {
  const uint32_t registers = registers_of(job->channel);
  dma_finish(job->channel);
  if (job->kind == DMA) WORD(address_of(job->from)) = job->pattern;
  running[job->channel] = job;
  ended[job->channel] = 0;
  WORD(registers + A0) = address_of(job->from);
  WORD(registers + A1) = address_of(job->to);
  WORD(registers + SZ) = job->chunk << 16 | job->bytes / 4;
  WORD(registers + CSR) = job->control;
}

void dma_finish(unsigned channel) {
  const struct job *job = running[channel];
  if (job == NULL) return;
  DOZE_UNTIL(ended[channel]);
  running[channel] = NULL;
  CHECK((WORD(registers_of(channel) + CSR) & (BUSY | DONE | ERR)) == (job->kind == DMA ? DONE : ERR));
  if (job->kind != DMA) return;
  /* The last word first: it is the one that may still be on its way. */
  for (unsigned sample = SAMPLES; sample-- > 0;) {
    const uint32_t at = (job->bytes - 4) * sample / (SAMPLES - 1) & ~3;
    const uint32_t copied = fresh_word(address_of(job->to) + at);
    CHECK(copied == (at == 0 ? job->pattern : fresh_word(address_of(job->from) + at)));
  }
}

void dma_serve(void) {
  const uint32_t done = WORD(DMA_BASE + INT_SRC_A), failed = WORD(DMA_BASE + INT_SRC_B);
  for (unsigned channel = 0; channel < CHANNELS; channel++) {
    tally[DMA_DONE] += done >> (2 * channel + 1) & 1;
    tally[DMA_ERROR] += failed >> 2 * channel & 1;
    if ((done | failed) >> 2 * channel & 3) ended[channel] = 1;
  }
}
