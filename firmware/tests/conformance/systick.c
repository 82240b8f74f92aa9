// The system timer (ARMv7-M B3.3).
#include "harness/test.h"

#define LONGEST 0xFFFFFFu

static void await_wrap(void) {
  AWAIT(SYST_CVR > TICK_PERIOD / 2);
  AWAIT(SYST_CVR < TICK_PERIOD / 2);
  AWAIT(SYST_CVR > TICK_PERIOD / 2);
}

TEST(systick_reload_has_24_bits) {
  SYST_RVR = ~0u;
  EXPECT(LONGEST, SYST_RVR);
}

TEST(clksource_is_fixed_without_a_reference_clock) {
  SYST_CVR = 0;
  SYST_CSR = TICKINT;
  EXPECT(SYST_CALIB & NOREF ? TICKINT | CLKSOURCE : TICKINT, SYST_CSR);
}

TEST(systick_counts_down_only_while_enabled) {
  start_systick(LONGEST, 0);
  spin(200);
  uint32_t first = SYST_CVR;
  EXPECT_BETWEEN(LONGEST - TICK_PERIOD, LONGEST - 1, first);
  spin(200);
  SYST_CSR = CLKSOURCE;
  uint32_t stopped = SYST_CVR;
  EXPECT_BETWEEN(first - TICK_PERIOD, first - 1, stopped);
  spin(200);
  EXPECT(stopped, SYST_CVR);
  SYST_CSR = CLKSOURCE | SYST_ENABLE;
  spin(200);
  EXPECT_BETWEEN(stopped - TICK_PERIOD, stopped - 1, SYST_CVR);
}

TEST(countflag_is_set_by_a_wrap_and_cleared_by_a_read) {
  start_systick(TICK_PERIOD, 0);
  AWAIT(SYST_CVR != 0);
  EXPECT(CLKSOURCE | SYST_ENABLE, SYST_CSR);
  await_wrap();
  SYST_CSR = CLKSOURCE;
  EXPECT(COUNTFLAG | CLKSOURCE, SYST_CSR);
  EXPECT(CLKSOURCE, SYST_CSR);
  EXPECT_NONE_TAKEN();
}

TEST(a_write_to_cvr_clears_it_and_countflag) {
  start_systick(TICK_PERIOD, 0);
  await_wrap();
  SYST_CSR = CLKSOURCE;
  SYST_CVR = 1234;
  EXPECT(0, SYST_CVR);
  EXPECT(CLKSOURCE, SYST_CSR);
}

TEST(a_write_to_cvr_reloads_without_an_interrupt) {
  start_systick(LONGEST, TICKINT);
  AWAIT(SYST_CVR != 0);
  SYST_RVR = LONGEST / 2;
  SYST_CVR = 1;
  spin(200);
  EXPECT_BETWEEN(LONGEST / 2 - TICK_PERIOD, LONGEST / 2, SYST_CVR);
  EXPECT(0, SYST_CSR & COUNTFLAG);
  EXPECT_NONE_TAKEN();
}

TEST(a_new_reload_waits_for_the_wrap) {
  start_systick(TICK_PERIOD, 0);
  AWAIT(SYST_CVR != 0);
  SYST_RVR = LONGEST;
  EXPECT_BETWEEN(1, TICK_PERIOD, SYST_CVR);
  AWAIT(SYST_CSR & COUNTFLAG);
  spin(200);
  EXPECT_BETWEEN(LONGEST - TICK_PERIOD, LONGEST, SYST_CVR);
}

TEST(a_reload_of_zero_stops_at_the_wrap) {
  start_systick(TICK_PERIOD, TICKINT);
  AWAIT(SYST_CVR != 0);
  SYST_RVR = 0;
  AWAIT(taken_count != 0);
  spin(1000);
  EXPECT_TAKEN(SYSTICK);
  EXPECT(0, SYST_CVR);
}

TEST(systick_interrupts_once_a_period) {
  start_systick(TICK_PERIOD, TICKINT);
  await_wrap();
  await_wrap();
  await_wrap();
  SYNCHRONIZE();
  EXPECT_TAKEN(SYSTICK, SYSTICK, SYSTICK);
}

TEST(a_masked_tick_outlasts_the_timer) {
  MSR(primask, 1);
  start_systick(TICK_PERIOD, TICKINT);
  await_wrap();
  await_wrap();
  SYST_CSR = CLKSOURCE;
  EXPECT(PENDSTSET, ICSR & PENDSTSET);
  MSR(primask, 0);
  EXPECT_TAKEN(SYSTICK);
}

TEST(tickint_does_not_act_on_an_earlier_wrap) {
  start_systick(TICK_PERIOD, 0);
  await_wrap();
  SYST_CSR = CLKSOURCE | TICKINT | SYST_ENABLE;
  SYNCHRONIZE();
  EXPECT_NONE_TAKEN();
}
