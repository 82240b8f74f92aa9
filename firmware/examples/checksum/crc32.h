#ifndef CRC32_H
#define CRC32_H

#include <stddef.h>
#include <stdint.h>

// The CRC-32 of IEEE 802.3, as in zlib and PNG.
uint32_t crc32(const uint8_t *bytes, size_t count);

#endif
