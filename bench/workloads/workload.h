// What main.c asks of a workload.
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include <stdint.h>

// The rounds that make about 2 billion instructions.
extern const uint32_t workload_full_rounds;

// Each round starts from the result of the one before, so no two see the same data.
uint32_t workload_round(uint32_t seed);

#endif
