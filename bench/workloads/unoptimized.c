// Some of each kind of work at -O0, as in a debug build.
#include "kernels/kernels.h"
#include "workload.h"

const uint32_t workload_full_rounds = 5900;

uint32_t workload_round(uint32_t seed) {
  seed = mix(seed, kernel_crc(seed));
  seed = mix(seed, kernel_matrix(seed));
  seed = mix(seed, kernel_list(seed));
  seed = mix(seed, kernel_compress(seed));
  seed = mix(seed, kernel_script(seed));
  seed = mix(seed, kernel_tlv(seed));
  return seed;
}
