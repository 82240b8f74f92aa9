// DWT_CYCCNT (ARMv7-M C1.8). QEMU has no DWT.
#include "harness/test.h"

// More cycles than a few instructions take, even from SPI flash.
#define SLACK 5000

static void start_counter(uint32_t value) {
  DEMCR = TRCENA;
  DWT_CTRL &= ~CYCCNTENA;
  DWT_CYCCNT = value;
  DWT_CTRL |= CYCCNTENA;
}

TEST_NOT_ON_QEMU(cyccnt_counts_while_enabled_and_wraps) {
  start_counter(-100u);
  spin(200);
  DWT_CTRL &= ~CYCCNTENA;
  uint32_t stopped = DWT_CYCCNT;
  EXPECT_BETWEEN(300, 200 * 4 * 50 + SLACK, stopped);
  spin(200);
  EXPECT(stopped, DWT_CYCCNT);
  DWT_CYCCNT = 0x12345678;
  EXPECT(0x12345678, DWT_CYCCNT);
}

// The SEC2410 keeps the core's clock running during WFI.
TEST_NOT_ON_QEMU(cyccnt_keeps_pace_with_systick_in_sleep) {
  MSR(primask, 1);
  start_counter(0);
  start_systick(TICK_PERIOD, TICKINT);
  EXECUTE("wfi");
  EXPECT_BETWEEN(TICK_PERIOD, TICK_PERIOD + SLACK, DWT_CYCCNT);
}
