/* The kinds of job in a script. */
#include "firmware.h"

enum { STAGING_WORDS = 4, CROSSBAR_SLAVES = 3 };

/* Each access has exactly this width. */
static void move(uint32_t to, uint32_t from, uint32_t bytes, uint32_t width) {
  for (uint32_t at = 0; at < bytes; at += width) {
    if (width == 1) *(volatile uint8_t *)(to + at) = *(volatile uint8_t *)(from + at);
    if (width == 2) *(volatile uint16_t *)(to + at) = *(volatile uint16_t *)(from + at);
    if (width == 4) WORD(to + at) = WORD(from + at);
  }
}

/* Writes in one width and reads back in another. */
static void exchange(const struct job *job) {
  volatile uint32_t sent[STAGING_WORDS], received[STAGING_WORDS];
  uint32_t state = job->pattern;
  for (unsigned at = 0; at < STAGING_WORDS; at++) sent[at] = next_random(&state);
  move(address_of(job->to), (uint32_t)sent, job->bytes, job->store_width);
  move((uint32_t)received, address_of(job->to), job->bytes, job->load_width);
  for (unsigned at = 0; at < job->bytes / 4; at++) CHECK(received[at] == sent[at]);
}

static void copy(const struct job *job) {
  volatile uint32_t staging[STAGING_WORDS];
  move((uint32_t)staging, address_of(job->from), job->bytes, job->load_width);
  move(address_of(job->to), (uint32_t)staging, job->bytes, job->store_width);
}

/* In assembly, so that the load is in no delay slot and its handler can step over it. */
static void failing_load(const struct job *job) {
  const uint32_t errors = tally[BUS_ERROR];
  uint32_t unused;
  __asm__ volatile("l.lwz %0, 0(%1)" : "=r"(unused) : "r"(address_of(job->from)) : "memory");
  CHECK(tally[BUS_ERROR] == errors + 1);
}

static void failing_store(const struct job *job) {
  const uint32_t errors = tally[OUTBOUND_ERROR];
  WORD(address_of(job->to)) = job->pattern;
  DOZE_UNTIL(tally[OUTBOUND_ERROR] != errors);
  CHECK(last_failed_address == address_of(job->to) - MEMORY_WINDOW + script->pci_memory);
}

static void prioritise(uint32_t state) {
  for (unsigned slave = 0; slave < CROSSBAR_SLAVES; slave++)
    WORD(CROSSBAR_BASE + 4 * slave) = next_random(&state);
  dma_prioritise(next_random(&state));
}

void run_job(const struct job *job) {
  switch (job->kind) {
    case EXCHANGE:
      exchange(job);
      break;
    case COPY:
      copy(job);
      break;
    case DMA:
    case FAILING_DMA:
      dma_start(job);
      break;
    case FAILING_LOAD:
      failing_load(job);
      break;
    case FAILING_STORE:
      failing_store(job);
      break;
    case PRIORITISE:
      prioritise(job->pattern);
      break;
    default:
      abort();
  }
}
