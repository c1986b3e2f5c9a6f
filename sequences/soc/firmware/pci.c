/* Sets up the host bridge, finds the devices, sizes and places their BARs, and sets up the card's bridge. */
#include "pci.h"

enum {
  VENDOR = 0x00,
  COMMAND = 0x04,
  CLASS = 0x08,
  CACHE_LINE = 0x0c,
  LATENCY_TIMER = 0x0d,
  BAR0 = 0x10,
  BARS_END = 0x28
};
enum { IO_SPACE = 0x1, MEMORY_SPACE = 0x2, BUS_MASTER = 0x4, PARITY_RESPONSE = 0x40 };
enum { BAR_IO = 0x1, BAR_WIDE = 0x4, TRANSLATE = 0x4 };
enum { SLOTS = 8, NO_VENDOR = 0xffff, BRIDGE_CLASS = 0x06, FIRST_IO_ADDRESS = 0x1000 };

unsigned peer_slots[PEERS];
uint32_t card_registers;

/* The free part of an address space, as an offset in the core's window on it. */
struct space {
  uint32_t window, pci_base, next;
};

/* Gives the address at which the core reaches a byte of a device's configuration space. */
static uint32_t select_register(unsigned slot, unsigned offset) {
  write_le32(BRIDGE_BASE + CNF_ADDR, slot << 11 | (offset & ~3));
  return BRIDGE_BASE + CNF_DATA + (offset & 3);
}

uint32_t config_read(unsigned slot, unsigned offset) { return read_le32(select_register(slot, offset)); }

void config_write(unsigned slot, unsigned offset, uint32_t value) {
  write_le32(select_register(slot, offset), value);
}

static uint16_t config_read16(unsigned slot, unsigned offset) {
  return __builtin_bswap16(*(volatile uint16_t *)select_register(slot, offset));
}

static volatile uint8_t *config_byte(unsigned slot, unsigned offset) {
  return (volatile uint8_t *)select_register(slot, offset);
}

static void set_image(uint32_t registers, uint32_t control, uint32_t base, uint32_t bytes,
                      uint32_t translation) {
  write_le32(registers, control);
  write_le32(registers + 4, base);
  write_le32(registers + 12, translation);
  write_le32(registers + 8, -bytes);
}

static void set_up_host(void) {
  set_image(BRIDGE_BASE + W_IMG_CTRL1, TRANSLATE, MEMORY_WINDOW, WINDOW_BYTES, script->pci_memory);
  set_image(BRIDGE_BASE + W_IMG_CTRL2, TRANSLATE, IO_WINDOW | BAR_IO, WINDOW_BYTES, 0);
  set_image(BRIDGE_BASE + P_IMG_CTRL1, TRANSLATE | script->host_inbound, script->ram_on_pci, RAM_IMAGE_BYTES,
            0);
  write_le32(BRIDGE_BASE + CACHE_LINE, script->latency_timer << 8 | script->cache_line);
  write_le32(BRIDGE_BASE + COMMAND, MEMORY_SPACE | BUS_MASTER | PARITY_RESPONSE);
  write_le32(BRIDGE_BASE + P_ERR_CS, LOG_ENABLE);
  write_le32(BRIDGE_BASE + W_ERR_CS, LOG_ENABLE);
  write_le32(BRIDGE_BASE + ICR, INT_LINE | INT_OUTBOUND | INT_INBOUND | INT_PARITY | INT_SYSTEM);
}

/* A peer's largest BAR of each space holds a buffer. */
static void place_bars(unsigned peer, struct space spaces[2]) {
  const unsigned slot = peer_slots[peer];
  uint32_t largest[2] = {0, 0};
  for (unsigned bar = BAR0; bar < BARS_END; bar += 4) {
    config_write(slot, bar, ~0u);
    const uint32_t answer = config_read(slot, bar);
    if (answer == 0) continue;
    const unsigned io = answer & BAR_IO;
    const uint32_t bytes = -(answer & (io ? ~0x3u : ~0xfu));
    struct space *space = &spaces[io];
    const uint32_t offset = (space->next + bytes - 1) & -bytes;
    space->next = offset + bytes;
    CHECK(space->next <= UNCLAIMED);
    config_write(slot, bar, space->pci_base + offset);
    if (peer == CARD && bar == BAR0) card_registers = space->window + offset;
    if (!io && (answer & BAR_WIDE)) config_write(slot, bar += 4, 0);
    if (bytes <= largest[io]) continue;
    largest[io] = bytes;
    buffers[io ? DEVICE_IO + peer - 1 : PEER_MEMORY + peer] = space->window + offset;
  }
}

static void enumerate(void) {
  struct space spaces[2] = {{MEMORY_WINDOW, script->pci_memory, 0}, {IO_WINDOW, 0, FIRST_IO_ADDRESS}};
  unsigned found = 0;
  for (unsigned slot = 0; slot < SLOTS; slot++) {
    if (config_read16(slot, VENDOR) == NO_VENDOR) continue;
    CHECK(found < PEERS);
    CHECK((*config_byte(slot, CLASS + 3) == BRIDGE_CLASS) == (found == CARD));
    peer_slots[found] = slot;
    place_bars(found++, spaces);
    *config_byte(slot, CACHE_LINE) = script->cache_line;
    *config_byte(slot, LATENCY_TIMER) = script->latency_timer;
    CHECK(config_read16(slot, CACHE_LINE) == (script->latency_timer << 8 | script->cache_line));
    config_write(slot, COMMAND, IO_SPACE | MEMORY_SPACE | BUS_MASTER | PARITY_RESPONSE);
  }
  CHECK(found == PEERS);
}

/* Its memory is at 0 on its own bus, and the lower half of that bus is PCI memory. */
static void set_up_card(void) {
  write_le32(card_registers + P_TA1, 0);
  write_le32(card_registers + P_IMG_CTRL1, TRANSLATE | script->card_inbound);
  set_image(card_registers + W_IMG_CTRL1, script->card_outbound, 0, 0x80000000, 0);
  write_le32(card_registers + W_ERR_CS, LOG_ENABLE);
  write_le32(card_registers + ICR, INT_LINE | INT_OUTBOUND);
  /* The read waits for the posted writes. */
  CHECK(read_le32(card_registers + ICR) == (INT_LINE | INT_OUTBOUND));
}

void pci_set_up(void) {
  set_up_host();
  enumerate();
  set_up_card();
}
