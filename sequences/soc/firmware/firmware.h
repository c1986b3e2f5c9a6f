/* What the firmware's parts share. The addresses come from layout.ts, as macros. */
#ifndef FIRMWARE_H
#define FIRMWARE_H

#include "runtime.h"

enum { CARD, PEERS = 3, CHANNELS = 4, CACHE_LINE_BYTES = 16 };
enum buffer { RAM, PEER_MEMORY, DEVICE_IO = PEER_MEMORY + PEERS, NOBODY = DEVICE_IO + 2, NOWHERE, BUFFERS };
enum tally {
  DMA_DONE,
  DMA_ERROR,
  BUS_ERROR,
  MESSAGE,
  OUTBOUND_ERROR,
  INBOUND_ERROR,
  ADDRESS_PARITY,
  CARD_ERROR,
  TALLIES
};
enum job_kind { EXCHANGE, COPY, DMA, FAILING_DMA, FAILING_LOAD, FAILING_STORE, PRIORITISE };

struct place {
  uint32_t buffer, offset;
};

struct job {
  uint32_t kind;
  struct place from, to;
  uint32_t bytes, load_width, store_width, channel, chunk, control, pattern;
};

/* The bench's choices for this run. */
struct script {
  uint32_t pci_memory, ram_on_pci, cache_line, latency_timer, host_inbound, card_inbound, card_outbound;
  uint32_t job_count;
  struct job jobs[];
};
#define script ((const struct script *)SCRIPT)

/* Where the core finds each buffer. */
extern uint32_t buffers[BUFFERS];
extern volatile uint32_t tally[TALLIES];
extern volatile uint32_t peers_done, last_failed_address;

#define WORD(address) (*(volatile uint32_t *)(address))

static inline uint32_t address_of(struct place place) { return buffers[place.buffer] + place.offset; }

/* The cache does not see what other masters write. */
static inline void invalidate(uint32_t address) { write_spr(SPR_DCBIR, address); }

static inline void enable_interrupts(void) { write_spr(SPR_SR, read_spr(SPR_SR) | SR_IEE); }
static inline void disable_interrupts(void) { write_spr(SPR_SR, read_spr(SPR_SR) & ~SR_IEE); }

/* A pending interrupt ends a doze even while it is masked, so none is lost between the test and the doze. */
#define DOZE_UNTIL(condition)                                        \
  do {                                                               \
    for (disable_interrupts(); !(condition); disable_interrupts()) { \
      write_spr(SPR_PMR, PMR_DOZE);                                  \
      enable_interrupts();                                           \
    }                                                                \
    enable_interrupts();                                             \
  } while (0)

void dma_set_up(void);
void dma_prioritise(uint32_t priorities);
void dma_start(const struct job *job);
void dma_finish(unsigned channel);
void dma_serve(void);

void interrupts_set_up(void);
void run_job(const struct job *job);

#endif
