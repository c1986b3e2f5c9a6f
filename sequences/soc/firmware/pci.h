/* The PCI bus, through the host bridge. */
#ifndef PCI_H
#define PCI_H

#include "firmware.h"

/* A bridge's registers, and bits of them. */
enum {
  P_IMG_CTRL1 = 0x110,
  P_TA1 = 0x11c,
  P_ERR_CS = 0x160,
  W_IMG_CTRL1 = 0x184,
  W_IMG_CTRL2 = 0x194,
  W_ERR_CS = 0x1d4,
  W_ERR_ADDR = 0x1d8,
  CNF_ADDR = 0x1e0,
  CNF_DATA = 0x1e4,
  ICR = 0x1ec,
  ISR = 0x1f0,
};
enum { LOG_ENABLE = 0x1, LOG_FULL = 0x100 };
enum { INT_LINE = 0x1, INT_OUTBOUND = 0x2, INT_INBOUND = 0x4, INT_PARITY = 0x8, INT_SYSTEM = 0x10 };

/* Each byte keeps its address across the bridge, so PCI's little-endian numbers need their bytes reversed. */
static inline uint32_t swap32(uint32_t word) { return __builtin_bswap32(word); }
static inline uint32_t read_le32(uint32_t address) { return swap32(WORD(address)); }
static inline void write_le32(uint32_t address, uint32_t value) { WORD(address) = swap32(value); }

/* Found by pci_set_up, in the order of their slots. */
extern unsigned peer_slots[PEERS];
extern uint32_t card_registers;

/* Not reentrant: once interrupts are on, only their handler may call these two. */
uint32_t config_read(unsigned slot, unsigned offset);
void config_write(unsigned slot, unsigned offset, uint32_t value);

void pci_set_up(void);

#endif
