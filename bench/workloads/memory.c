// Copies, sorts and tables of bytes, halfwords and words, at -O2.
#include "kernels/kernels.h"
#include "workload.h"

const uint32_t workload_full_rounds = 10200;

uint32_t workload_round(uint32_t seed) {
  seed = mix(seed, kernel_packets(seed));
  seed = mix(seed, kernel_sort(seed));
  seed = mix(seed, kernel_compress(seed));
  seed = mix(seed, kernel_table(seed));
  return seed;
}
