// Pieces of work that firmware does. Each makes its input from the seed, and digests its output.
#ifndef KERNELS_H
#define KERNELS_H

#include <stddef.h>
#include <stdint.h>

uint32_t kernel_crc(uint32_t seed);
uint32_t kernel_sha256(uint32_t seed);
uint32_t kernel_modular_power(uint32_t seed);
uint32_t kernel_matrix(uint32_t seed);
uint32_t kernel_filter(uint32_t seed);
uint32_t kernel_list(uint32_t seed);
uint32_t kernel_packets(uint32_t seed);
uint32_t kernel_sort(uint32_t seed);
uint32_t kernel_compress(uint32_t seed);
uint32_t kernel_table(uint32_t seed);
uint32_t kernel_script(uint32_t seed);
uint32_t kernel_console(uint32_t seed);
uint32_t kernel_tlv(uint32_t seed);

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

// A linear congruential generator, with the weak low bits mixed with the high ones.
static inline uint32_t next_random(uint32_t *state) {
  *state = *state * 1664525u + 1013904223u;
  return *state ^ *state >> 16;
}

static inline uint32_t mix(uint32_t digest, uint32_t value) {
  return ((digest << 5 | digest >> 27) ^ value) * 0x9E3779B1u;
}

static inline void fill_random(uint8_t *bytes, size_t count, uint32_t *state) {
  for (size_t i = 0; i < count; i++) {
    bytes[i] = (uint8_t)next_random(state);
  }
}

#endif
