// Arm semihosting: printing that takes no chip time, and an exit with any status.
// Each call is a BKPT, which is a HardFault on silicon unless a debugger answers it.
#ifndef SEC2410_SEMIHOSTING_H
#define SEC2410_SEMIHOSTING_H

#include <stdint.h>

enum {
  SEMIHOSTING_WRITEC = 0x03,
  SEMIHOSTING_WRITE0 = 0x04,
  SEMIHOSTING_EXIT_EXTENDED = 0x20,
};

static inline uint32_t semihosting_call(uint32_t operation, const void *argument) {
  register uint32_t r0 __asm__("r0") = operation;
  register const void *r1 __asm__("r1") = argument;
  __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
  return r0;
}

static inline void semihosting_put(char byte) { semihosting_call(SEMIHOSTING_WRITEC, &byte); }

static inline void semihosting_print(const char *text) {
  semihosting_call(SEMIHOSTING_WRITE0, text);
}

__attribute__((noreturn)) static inline void semihosting_exit(int status) {
  const uint32_t application_exit = 0x20026;
  const uint32_t block[] = {application_exit, (uint32_t)status};
  for (;;) {
    semihosting_call(SEMIHOSTING_EXIT_EXTENDED, block);
  }
}

#endif
