/* Messages from the peers, both bridges' errors, the DMA engine's events, and bus errors. */
#include "pci.h"

enum { IRQ_BRIDGE = 1 << 2, IRQ_DMA = 3 << 3, IRQ_STORE_LOST = 1 << 5 };
enum { DEVICE_INTERRUPT = 0x40 };
enum { MESSAGE_REPLY = 4, MESSAGE_TEXT = 8 };

volatile uint32_t tally[TALLIES];
volatile uint32_t peers_done, last_failed_address;

static void serve_host_errors(void) {
  const uint32_t errors = read_le32(BRIDGE_BASE + ISR) & ~INT_LINE;
  if (errors == 0) return;
  write_le32(BRIDGE_BASE + ISR, errors);
  if (errors & INT_OUTBOUND) {
    last_failed_address = read_le32(BRIDGE_BASE + W_ERR_ADDR);
    write_le32(BRIDGE_BASE + W_ERR_CS, LOG_FULL | LOG_ENABLE);
    tally[OUTBOUND_ERROR]++;
  }
  if (errors & INT_INBOUND) {
    write_le32(BRIDGE_BASE + P_ERR_CS, LOG_FULL | LOG_ENABLE);
    tally[INBOUND_ERROR]++;
  }
  if (errors & INT_SYSTEM) tally[ADDRESS_PARITY]++;
}

/* The caller has read from the peer, and that read has pushed the peer's posted writes into the RAM. */
static void answer_message(unsigned peer) {
  const uint32_t message = RAM_BUFFER + MESSAGES + MESSAGE_BYTES * peer;
  invalidate(message);
  const uint32_t length = __builtin_bswap16(*(volatile uint16_t *)message);
  uint32_t hash = length;
  for (uint32_t at = message + MESSAGE_TEXT; at < message + MESSAGE_TEXT + length; at++) {
    if (at % CACHE_LINE_BYTES == 0) invalidate(at);
    hash = 31 * hash + *(volatile uint8_t *)at;
  }
  write_le32(message + MESSAGE_REPLY, hash);
  tally[MESSAGE]++;
  if (length == 0) peers_done++;
}

static void serve_device(unsigned peer) {
  if (config_read(peer_slots[peer], DEVICE_INTERRUPT) == 0) return;
  serve_host_errors();
  answer_message(peer);
  config_write(peer_slots[peer], DEVICE_INTERRUPT, 0);
}

static void serve_card(void) {
  const uint32_t doorbell = buffers[PEER_MEMORY + CARD] + DOORBELL;
  uint32_t status = read_le32(card_registers + ISR);
  const int rung = status & INT_LINE;
  if (rung) {
    /* A bridge's registers are not ordered with its posted writes, but the memory behind it is. */
    (void)WORD(doorbell);
    status = read_le32(card_registers + ISR);
  }
  if (status & INT_OUTBOUND) {
    write_le32(card_registers + ISR, INT_OUTBOUND);
    write_le32(card_registers + W_ERR_CS, LOG_FULL | LOG_ENABLE);
    tally[CARD_ERROR]++;
  }
  if (rung) {
    answer_message(CARD);
    WORD(doorbell) = 0;
  }
  /* So that INTA# has fallen before the handler returns. */
  if (status != 0) (void)WORD(doorbell);
}

static void on_interrupt(void) {
  const uint32_t pending = read_spr(SPR_PICSR);
  CHECK(!(pending & IRQ_STORE_LOST));
  if (pending & IRQ_DMA) dma_serve();
  if (pending & IRQ_BRIDGE) {
    serve_host_errors();
    /* All peers share INTA#. */
    if (read_le32(BRIDGE_BASE + ISR) & INT_LINE) {
      serve_card();
      for (unsigned peer = CARD + 1; peer < PEERS; peer++) serve_device(peer);
    }
  }
  write_spr(SPR_PICSR, ~pending);
}

static void on_bus_error(void) {
  tally[BUS_ERROR]++;
  current_context->pc += 4;
}

void interrupts_set_up(void) {
  exception_handlers[EXCEPTION_INTERRUPT] = on_interrupt;
  exception_handlers[EXCEPTION_BUS_ERROR] = on_bus_error;
  write_spr(SPR_PICMR, IRQ_BRIDGE | IRQ_DMA | IRQ_STORE_LOST);
  enable_interrupts();
}
