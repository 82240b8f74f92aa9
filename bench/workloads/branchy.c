// An interpreter and parsers, whose branches follow random data, at -Os.
#include "kernels/kernels.h"
#include "workload.h"

const uint32_t workload_full_rounds = 29400;

uint32_t workload_round(uint32_t seed) {
  seed = mix(seed, kernel_script(seed));
  seed = mix(seed, kernel_console(seed));
  seed = mix(seed, kernel_tlv(seed));
  return seed;
}
