// Check values, hashing, long multiplication, a matrix, a filter and lists, at -O2.
#include "kernels/kernels.h"
#include "workload.h"

const uint32_t workload_full_rounds = 19800;

uint32_t workload_round(uint32_t seed) {
  seed = mix(seed, kernel_crc(seed));
  seed = mix(seed, kernel_sha256(seed));
  seed = mix(seed, kernel_modular_power(seed));
  seed = mix(seed, kernel_matrix(seed));
  seed = mix(seed, kernel_filter(seed));
  seed = mix(seed, kernel_list(seed));
  return seed;
}
