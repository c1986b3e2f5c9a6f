/* CRC-32 bit by bit and by table, and CRC-16/CCITT-FALSE, against their standard check values. */
#include "runtime.h"

static uint32_t table[256];

static uint32_t shift_byte(uint32_t crc) {
  for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xedb88320 : crc >> 1;
  return crc;
}

static uint32_t crc32_by_bits(const uint8_t *data, size_t size) {
  uint32_t crc = ~0u;
  while (size-- > 0) crc = shift_byte(crc ^ *data++);
  return ~crc;
}

static uint32_t crc32_by_table(const uint8_t *data, size_t size) {
  uint32_t crc = ~0u;
  while (size-- > 0) crc = table[(uint8_t)crc ^ *data++] ^ (crc >> 8);
  return ~crc;
}

static uint16_t crc16(const uint8_t *data, size_t size) {
  uint16_t crc = 0xffff;
  while (size-- > 0) {
    crc ^= *data++ << 8;
    for (int bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1;
  }
  return crc;
}

int main(void) {
  static const uint8_t digits[] = "123456789";
  uint8_t data[128];
  uint32_t state = 2;
  for (int at = 0; at < 256; at++) table[at] = shift_byte(at);
  for (size_t at = 0; at < sizeof data; at++) data[at] = next_random(&state);
  CHECK(crc16(digits, 9) == 0x29b1);
  CHECK(crc32_by_bits(digits, 9) == 0xcbf43926);
  CHECK(crc32_by_table(data, sizeof data) == crc32_by_bits(data, sizeof data));
  printf("crc32 %08lx\n", crc32_by_table(digits, 9));
  return 0;
}
