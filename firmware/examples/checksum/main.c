// Firmware for unit tests to call into: a function, a buffer for its input, and a clock.
#include <inttypes.h>
#include <sec2410/sdk.h>
#include <stdio.h>

#include "crc32.h"

uint8_t buffer[256];
uint32_t volatile ticks;

void SysTick_Handler(void) { ticks++; }

int main(void) {
  SysTick_Config(CLOCK_CORE_HZ / 1000);
  printf("CRC-32 of 123456789: %08" PRIx32 "\n", crc32((const uint8_t *)"123456789", 9));
  for (;;) {
    __WFI();
  }
}
