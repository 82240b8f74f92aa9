// WFI, WFE and sleep-on-exit (ARMv7-M B1.5.18, B1.5.19). A tick is always on its way, so a core
// that sleeps when it should not fails rather than hangs.
#include "harness/test.h"

// Longer than several handlers take from SPI flash.
#define ALARM (4 * TICK_PERIOD)

#define CLEAR_EVENT "sev; wfe;"

static void start_alarm(void) {
  hooks[SYSTICK] = stop_systick;
  start_systick(ALARM, TICKINT);
}

TEST(wfi_sleeps_until_an_interrupt) {
  start_alarm();
  RUN("wfi; 1: isb");
  EXPECT_TAKEN(SYSTICK);
  EXPECT_BETWEEN(after.mark, after.mark + 4, taken[0].frame.pc);
  start_alarm();
  RUN("sev; wfi.w; isb");
  EXPECT_TAKEN(SYSTICK);
}

TEST(wfi_wakes_under_primask_without_the_handler) {
  MSR(primask, 1);
  start_alarm();
  RUN("wfi");
  EXPECT(PENDSTSET, ICSR & PENDSTSET);
  EXPECT_NONE_TAKEN();
  MSR(primask, 0);
  EXPECT_TAKEN(SYSTICK);
}

TEST(wfi_does_not_sleep_past_a_waiting_interrupt) {
  enable(IRQ_A, 0);
  start_alarm();
  RUN("cpsid i;" TRIGGER_IRQ_A "wfi; wfi");
  EXPECT(0, ICSR & PENDSTSET);
}

TEST(wfi_ignores_a_disabled_interrupt) {
  pend(IRQ_A);
  start_alarm();
  RUN("wfi; isb");
  EXPECT_TAKEN(SYSTICK);
}

// QEMU wakes.
TEST_NOT_ON_QEMU(wfi_ignores_an_interrupt_under_basepri) {
  enable(IRQ_A, 0x80);
  MSR(basepri, 0x80);
  pend(IRQ_A);
  start_alarm();
  RUN("wfi; isb");
  EXPECT_TAKEN(SYSTICK);
}

static void sleep_with_b_waiting(Return *r) {
  (void)r;
  pend(IRQ_B);
  start_alarm();
  RUN("wfi; isb");
}

TEST(wfi_in_a_handler_needs_a_higher_priority) {
  enable(IRQ_A, 0x80);
  enable(IRQ_B, 0x80);
  hooks[IRQ_A] = sleep_with_b_waiting;
  pend(IRQ_A);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, SYSTICK), IRQ_B);
}

TEST(wfi_obeys_its_condition) {
  start_alarm();
  RUN("cmp r0, r0; it ne; wfine");
  EXPECT_NONE_TAKEN();
  RUN("cmp r0, r0; itet eq; wfieq; addne r1, #1; addeq r1, #2; isb");
  EXPECT_TAKEN(SYSTICK);
  EXPECT(2, after.r1);
}

// An exception should be an event too, but on r2p0 it is not (erratum 563915), so no test asks.
TEST(wfe_passes_after_sev) {
  start_alarm();
  RUN("sev; wfe; sev.w; wfe.w");
  EXPECT_NONE_TAKEN();
}

TEST(sevonpend_makes_a_disabled_interrupt_an_event) {
  SCR = SEVONPEND;
  start_alarm();
  RUN(CLEAR_EVENT TRIGGER_IRQ_A "wfe");
  EXPECT_NONE_TAKEN();
}

// In QEMU, WFE never sleeps.
TEST_NOT_ON_QEMU(wfe_sleeps_without_a_new_event) {
  start_alarm();
  RUN("sev;" CLEAR_EVENT "wfe; isb");
  EXPECT_TAKEN(SYSTICK);
  start_alarm();
  RUN(CLEAR_EVENT TRIGGER_IRQ_A "wfe; isb");
  EXPECT_TAKEN(SYSTICK);
  SCR = SEVONPEND;
  start_alarm();
  RUN(CLEAR_EVENT TRIGGER_IRQ_A "wfe; isb");  // It is pending already.
  EXPECT_TAKEN(SYSTICK);
}

// In QEMU, WFE never sleeps.
TEST_NOT_ON_QEMU(sevonpend_wakes_wfe_under_primask) {
  SCR = SEVONPEND;
  start_alarm();
  RUN("cpsid i;" CLEAR_EVENT "wfe");
  EXPECT(PENDSTSET, ICSR & PENDSTSET);
  EXPECT_NONE_TAKEN();
}

static void stay_awake_after_three_ticks(Return *r) {
  if (taken_count == 4) {
    SCR = 0;
    stop_systick(r);
  }
}

// QEMU stores SLEEPONEXIT and ignores it.
TEST_NOT_ON_QEMU(sleep_on_exit_keeps_the_thread_waiting) {
  hooks[SYSTICK] = stay_awake_after_three_ticks;
  SCR = SLEEPONEXIT;
  start_systick(TICK_PERIOD, TICKINT);
  RUN("svc #0; 1: ldr r1, [r0]", ADDRESS(taken_count));
  EXPECT(4, after.r1);
  EXPECT_TAKEN(SVCALL, SYSTICK, SYSTICK, SYSTICK);
  EXPECT(after.mark, taken[3].frame.pc);
  EXPECT(taken[0].msp, taken[3].msp);
}

static void nest_under_sleep_on_exit(Return *r) {
  (void)r;
  SCR = SLEEPONEXIT;
  pend(PENDSV);
  SCR = 0;
  SYNCHRONIZE();
}

TEST(sleep_on_exit_spares_a_return_to_a_handler) {
  enable(IRQ_A, 0x80);
  hooks[IRQ_A] = nest_under_sleep_on_exit;
  start_alarm();
  pend(IRQ_A);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, PENDSV));
}
