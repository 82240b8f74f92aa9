// A queue of bytes in a buffer of any size. The caller keeps interrupts away from it.
#ifndef SEC2410_RING_H
#define SEC2410_RING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint8_t *bytes;
  size_t size;
  size_t first;
  size_t count;
} ring_t;

static inline bool ring_is_empty(const ring_t *ring) { return ring->count == 0; }

static inline bool ring_is_full(const ring_t *ring) { return ring->count == ring->size; }

static inline void ring_add(ring_t *ring, uint8_t byte) {
  ring->bytes[(ring->first + ring->count++) % ring->size] = byte;
}

static inline uint8_t ring_take(ring_t *ring) {
  uint8_t byte = ring->bytes[ring->first];
  ring->first = (ring->first + 1) % ring->size;
  ring->count--;
  return byte;
}

#endif
