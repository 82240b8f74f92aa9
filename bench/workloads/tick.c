// Mixed work at -Os under a 1 kHz SysTick, whose handler samples an input and runs timers.
#include <sec2410/sdk.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "kernels/kernels.h"
#include "workload.h"

// What a tick costs an emulator depends on how many instructions lie between two. A millisecond of
// this work is about 39,000 on the chip. QEMU runs one a nanosecond and counts at 25 MHz, so its
// own millisecond would hold a million, and this period gives it the chip's share of ticks instead.
#define QEMU_PERIOD 972u

const uint32_t workload_full_rounds = 14400;

static struct {
  uint16_t period, left;
  volatile uint32_t expiries;
} timers[] = {{2, 2, 0}, {5, 5, 0}, {10, 10, 0}, {100, 100, 0}};

static volatile uint32_t ticks, samples[64];
static uint32_t taken;

void SysTick_Handler(void) {
  static uint32_t sensor;
  samples[ticks % COUNT(samples)] = next_random(&sensor);
  ticks++;
  for (size_t i = 0; i < COUNT(timers); i++) {
    if (--timers[i].left == 0) {
      timers[i].left = timers[i].period;
      timers[i].expiries++;
    }
  }
}

// The count of ticks differs between emulators, so their work is checked here, not by the checksum.
static void check_ticks(void) {
  static uint32_t sensor;
  uint32_t primask = critical_enter();
  bool right = timers[1].expiries == ticks / timers[1].period;
  while (taken != ticks) {
    right &= samples[taken++ % COUNT(samples)] == next_random(&sensor);
  }
  critical_leave(primask);
  if (!right) {
    abort();
  }
}

static void report_ticks(void) { printf("ticks %lu\n", ticks); }

__attribute__((constructor)) static void start_ticks(void) {
  bool is_qemu = !(SysTick->CALIB & SysTick_CALIB_NOREF_Msk);
  SysTick_Config(is_qemu ? QEMU_PERIOD : CLOCK_CORE_HZ / 1000);
  atexit(report_ticks);
}

uint32_t workload_round(uint32_t seed) {
  static uint32_t (*const tasks[])(uint32_t) = {kernel_crc,  kernel_filter,  kernel_packets,
                                                kernel_list, kernel_console, kernel_tlv};
  for (size_t i = 0; i < COUNT(tasks); i++) {
    seed = mix(seed, tasks[i](seed));
    check_ticks();
  }
  return seed;
}
