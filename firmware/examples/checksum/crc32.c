#include "crc32.h"

#define REFLECTED_POLYNOMIAL 0xEDB88320u

uint32_t crc32(const uint8_t *bytes, size_t count) {
  uint32_t crc = UINT32_MAX;
  for (size_t i = 0; i < count; i++) {
    crc ^= bytes[i];
    for (int bit = 0; bit < 8; bit++) {
      crc = (crc >> 1) ^ (crc & 1 ? REFLECTED_POLYNOMIAL : 0);
    }
  }
  return ~crc;
}
