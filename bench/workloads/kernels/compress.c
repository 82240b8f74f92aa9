// A log is packed by back references, and unpacked again.
#include <stdlib.h>
#include <string.h>

#include "kernels.h"

#define LOG_SIZE 768u
#define LEAST_MATCH 3u
#define MOST_MATCH 127u
#define MATCH 0x80u  // The log is ASCII, so a literal never has this bit.

static uint8_t original[LOG_SIZE], packed[LOG_SIZE], unpacked[LOG_SIZE];
static uint16_t last_seen[512];

static void write_log(uint32_t seed) {
  static const char *const words[] = {"card ",    "inserted ", "removed ",   "sector ",
                                      "written ", "error ",    "usb reset ", "ok\n"};
  for (size_t at = 0; at < LOG_SIZE;) {
    uint32_t random = next_random(&seed);
    for (const char *next = words[random % COUNT(words)]; *next && at < LOG_SIZE;) {
      original[at++] = *next++;
    }
    original[(random >> 8) % at] = '0' + random % 10;
  }
}

static size_t pack(void) {
  memset(last_seen, 0, sizeof last_seen);
  uint8_t *out = packed;
  for (size_t at = 0; at < LOG_SIZE;) {
    size_t length = 0, from = 0;
    if (at + LEAST_MATCH <= LOG_SIZE) {
      size_t slot =
          (original[at] * 961u + original[at + 1] * 31u + original[at + 2]) % COUNT(last_seen);
      from = last_seen[slot];
      last_seen[slot] = (uint16_t)at;
      while (from < at && length < MOST_MATCH && at + length < LOG_SIZE &&
             original[from + length] == original[at + length]) {
        length++;
      }
    }
    if (length < LEAST_MATCH) {
      *out++ = original[at++];
    } else {
      *out++ = (uint8_t)(MATCH | length);
      *out++ = (uint8_t)from;
      *out++ = (uint8_t)(from >> 8);
      at += length;
    }
  }
  return (size_t)(out - packed);
}

static void unpack(size_t size) {
  uint8_t *out = unpacked;
  for (const uint8_t *in = packed; in < packed + size;) {
    uint8_t code = *in++;
    if (code & MATCH) {
      const uint8_t *from = &unpacked[in[0] | in[1] << 8];
      in += 2;
      for (size_t length = code & MOST_MATCH; length--;) {
        *out++ = *from++;
      }
    } else {
      *out++ = code;
    }
  }
}

uint32_t kernel_compress(uint32_t seed) {
  write_log(seed);
  size_t size = pack();
  unpack(size);
  if (memcmp(original, unpacked, LOG_SIZE) != 0) {
    abort();
  }
  return mix(mix(seed, size), packed[size / 2]);
}
