// Runs a workload and prints its checksum. A number at the end of the semihosting command line is
// the length of the run, in millionths of the full one.
#include <sec2410/semihosting.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "workload.h"

#define SEMIHOSTING_GET_CMDLINE 0x15u
#define FULL_LENGTH 1000000u

static uint32_t length(void) {
  static char line[512];
  uint32_t block[] = {(uint32_t)line, sizeof line};
  if (semihosting_call(SEMIHOSTING_GET_CMDLINE, block) != 0) {
    puts("The command line is too long.");
    exit(1);
  }
  const char *space = strrchr(line, ' ');
  uint32_t millionths = strtoul(space ? space : line, NULL, 10);
  return millionths ? millionths : FULL_LENGTH;
}

int main(void) {
  uint32_t rounds = ((uint64_t)workload_full_rounds * length() + FULL_LENGTH - 1) / FULL_LENGTH;
  uint32_t checksum = 2410;
  for (uint32_t round = 0; round < rounds; round++) {
    checksum = workload_round(checksum + round);
  }
  printf("checksum %08lx after %lu rounds\n", checksum, rounds);
  return 0;
}
