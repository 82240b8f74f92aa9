// The check values of a frame: CRC-32 by table, CRC-16 bit by bit, and Adler-32.
#include "kernels.h"

static uint32_t table[256];

static uint32_t crc32(const uint8_t *bytes, size_t count) {
  if (table[1] == 0) {
    for (uint32_t i = 0; i < COUNT(table); i++) {
      table[i] = i;
      for (int bit = 0; bit < 8; bit++) {
        table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xEDB88320u : 0);
      }
    }
  }
  uint32_t crc = ~0u;
  while (count--) {
    crc = crc >> 8 ^ table[(crc ^ *bytes++) & 0xFF];
  }
  return ~crc;
}

static uint16_t crc16(const uint8_t *bytes, size_t count) {
  uint16_t crc = 0xFFFF;
  while (count--) {
    crc ^= (uint16_t)(*bytes++ << 8);
    for (int bit = 0; bit < 8; bit++) {
      crc = (uint16_t)(crc & 0x8000 ? crc << 1 ^ 0x1021 : crc << 1);
    }
  }
  return crc;
}

static uint32_t adler32(const uint8_t *bytes, size_t count) {
  uint32_t low = 1, high = 0;
  while (count--) {
    low = (low + *bytes++) % 65521;
    high = (high + low) % 65521;
  }
  return high << 16 | low;
}

uint32_t kernel_crc(uint32_t seed) {
  uint8_t frame[512];
  size_t length = 384 + next_random(&seed) % 128;
  fill_random(frame, length, &seed);
  return mix(mix(crc32(frame, length), crc16(frame, length / 4)), adler32(frame, length));
}
