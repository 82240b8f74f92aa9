// Packets of any length and alignment pass through a ring buffer into sectors.
#include <stdlib.h>
#include <string.h>

#include "kernels.h"

#define RING_SIZE 1024u
#define SECTOR_SIZE 512u

typedef struct {
  uint8_t endpoint, flags;
  uint16_t length;
  uint32_t sequence, stamps[4];
} header_t;

static uint8_t ring[RING_SIZE], sectors[4][SECTOR_SIZE];
static size_t head, tail;

static void put(const void *from, size_t count) {
  size_t first = count < RING_SIZE - head ? count : RING_SIZE - head;
  memcpy(&ring[head], from, first);
  memcpy(ring, (const uint8_t *)from + first, count - first);
  head = (head + count) % RING_SIZE;
}

static void take(void *to, size_t count) {
  for (uint8_t *next = to; count--; tail = (tail + 1) % RING_SIZE) {
    *next++ = ring[tail];
  }
}

static uint16_t internet_checksum(const uint8_t *bytes, size_t count) {
  uint32_t sum = 0;
  for (; count > 1; bytes += 2, count -= 2) {
    uint16_t half;
    memcpy(&half, bytes, sizeof half);
    sum += half;
  }
  return (uint16_t)(sum + (sum >> 16));
}

uint32_t kernel_packets(uint32_t seed) {
  uint8_t source[256];
  fill_random(source, sizeof source, &seed);
  uint32_t digest = 0;
  for (uint32_t sequence = 0; sequence < 12; sequence++) {
    uint32_t random = next_random(&seed);
    const header_t sent = {random % 4, 0, 16 + (random >> 8) % 200, sequence, {seed}};
    const uint8_t *payload = &source[random >> 27];
    put(&sent, sizeof sent);
    put(payload, sent.length);

    header_t header;
    take(&header, sizeof header);
    uint8_t *sector = sectors[header.endpoint];
    memmove(sector + header.length, sector, SECTOR_SIZE - header.length);
    take(sector, header.length);
    if (memcmp(sector, payload, header.length) != 0) {
      abort();
    }
    digest = mix(digest, internet_checksum(sector, SECTOR_SIZE));
    memcpy(sectors[(header.endpoint + 1) % 4], sector, SECTOR_SIZE);
    memset(sector + SECTOR_SIZE / 2, 0xFF, SECTOR_SIZE / 2);
  }
  return digest;
}
