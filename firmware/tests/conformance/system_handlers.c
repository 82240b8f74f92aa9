// NMI, SVC and PendSV, and what ICSR and SHCSR show of them (ARMv7-M B3.2.4, B3.2.13).
#include "harness/test.h"

TEST(vectactive_and_rettobase_follow_nesting) {
  enable(IRQ_A, 0x80);
  pend_from(IRQ_A, PENDSV);
  pend(IRQ_A);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, PENDSV));
  EXPECT(IRQ_A, VECTACTIVE(taken[0].icsr));
  EXPECT(RETTOBASE, taken[0].icsr & RETTOBASE);
  EXPECT(PENDSV, VECTACTIVE(taken[1].icsr));
  EXPECT(0, taken[1].icsr & RETTOBASE);
  EXPECT(0, VECTACTIVE(ICSR));
}

TEST(vectpending_names_the_best_enabled_request) {
  MSR(primask, 1);
  pend(IRQ_C);
  EXPECT(0, VECTPENDING(ICSR));
  enable(IRQ_C, 0x80);
  EXPECT(IRQ_C, VECTPENDING(ICSR));
  enable(IRQ_B, 0x81);
  pend(IRQ_B);
  EXPECT(IRQ_C, VECTPENDING(ICSR));
  set_priority(IRQ_B, 0x80);
  EXPECT(IRQ_B, VECTPENDING(ICSR));
  pend(PENDSV);
  EXPECT(PENDSV, VECTPENDING(ICSR));
}

TEST(vectpending_shows_a_request_that_cannot_preempt) {
  enable(IRQ_A, 0x40);
  enable(IRQ_B, 0x80);
  ISPR(0) = LINE(IRQ_A) | LINE(IRQ_B);
  SYNCHRONIZE();
  EXPECT_TAKEN(IRQ_A, IRQ_B);
  EXPECT(IRQ_B, VECTPENDING(taken[0].icsr));
  EXPECT(0, VECTPENDING(taken[1].icsr));
}

// As the Cortex-M3 user guide has it. QEMU ignores both masks here.
TEST_NOT_ON_QEMU(vectpending_obeys_basepri_and_faultmask) {
  enable(IRQ_A, 0x80);
  MSR(basepri, 0x80);
  pend(IRQ_A);
  EXPECT(0, VECTPENDING(ICSR));
  MSR(faultmask, 1);
  MSR(basepri, 0);
  EXPECT(0, VECTPENDING(ICSR));
}

TEST(isrpending_shows_a_waiting_interrupt) {
  enable(IRQ_A, 0);
  MSR(primask, 1);
  EXPECT(0, ICSR & ISRPENDING);
  pend(IRQ_A);
  EXPECT(ISRPENDING, ICSR & ISRPENDING);
  MSR(primask, 0);
  EXPECT(0, ICSR & ISRPENDING);
}

TEST(icsr_sets_and_clears_pendsv_and_systick) {
  const uint32_t both = PENDSVSET | PENDSTSET;
  MSR(primask, 1);
  ICSR = both;
  ICSR = 0;
  EXPECT(both, ICSR & both);
  ICSR = PENDSVCLR;
  EXPECT(PENDSTSET, ICSR & both);
  ICSR = PENDSTCLR | PENDSVSET;
  EXPECT(PENDSVSET, ICSR & both);
  MSR(primask, 0);
  EXPECT_TAKEN(PENDSV);
  EXPECT(0, taken[0].icsr & both);
}

static void pend_nmi_again(Return *r) {
  (void)r;
  hooks[NMI] = 0;
  pend(NMI);
  EXPECT(NMIPENDSET, ICSR & NMIPENDSET);
  EXPECT(NMI, VECTPENDING(ICSR));
}

TEST(nmi_does_not_preempt_itself) {
  hooks[NMI] = pend_nmi_again;
  pend(NMI);
  EXPECT_TAKEN(NMI, NMI);
  EXPECT(0, taken[0].icsr & NMIPENDSET);
}

TEST(nmi_preempts_hardfault) {
  pend_from(HARD_FAULT, NMI);
  RUN("cpsid i; svc #0");
  EXPECT_TAKEN(HARD_FAULT, INSIDE(HARD_FAULT, NMI));
}

static void add_svc_number_to_r0(Return *r) { r->frame->r0 += BYTE(r->frame->pc - 2); }

TEST(svc_returns_to_the_next_instruction) {
  hooks[SVCALL] = add_svc_number_to_r0;
  RUN("svc #0xAB; 1: svc #0xFF", 0x1000);
  EXPECT_TAKEN(SVCALL, SVCALL);
  EXPECT(after.mark, taken[0].frame.pc);
  EXPECT(0x11AA, after.r0);
}

TEST(pendsv_waits_for_the_handler_that_asked) {
  set_priority(PENDSV, 0xFF);
  pend_from(SVCALL, PENDSV);
  RUN("svc #0; 1:");
  EXPECT_TAKEN(SVCALL, PENDSV);
  EXPECT(after.mark, taken[1].frame.pc);
}

TEST(shcsr_shows_active_system_handlers) {
  set_priority(SVCALL, 0xC0);
  set_priority(PENDSV, 0x80);
  pend_from(SVCALL, PENDSV);
  pend_from(PENDSV, SYSTICK);
  RUN("svc #0");
  EXPECT_TAKEN(SVCALL, INSIDE(SVCALL, PENDSV), INSIDE(PENDSV, SYSTICK));
  EXPECT(FAULTS_ENABLED | SVCALLACT, taken[0].shcsr);
  EXPECT(FAULTS_ENABLED | SVCALLACT | PENDSVACT, taken[1].shcsr);
  EXPECT(FAULTS_ENABLED | SVCALLACT | PENDSVACT | SYSTICKACT, taken[2].shcsr);
  EXPECT(FAULTS_ENABLED, SHCSR);
}

TEST(shcsr_pends_faults_and_svc) {
  const uint32_t pended = MEMFAULTPENDED | BUSFAULTPENDED | USGFAULTPENDED | SVCALLPENDED;
  hooks[MEM_MANAGE] = just_return;
  hooks[BUS_FAULT] = just_return;
  hooks[USAGE_FAULT] = just_return;
  MSR(primask, 1);
  SHCSR = FAULTS_ENABLED | pended;
  SYNCHRONIZE();
  EXPECT(FAULTS_ENABLED | pended, SHCSR);
  MSR(primask, 0);
  EXPECT_TAKEN(MEM_MANAGE, BUS_FAULT, USAGE_FAULT, SVCALL);
  EXPECT(FAULTS_ENABLED | (pended & ~MEMFAULTPENDED) | MEMFAULTACT, taken[0].shcsr);
  EXPECT(FAULTS_ENABLED | USGFAULTPENDED | SVCALLPENDED | BUSFAULTACT, taken[1].shcsr);
  EXPECT(FAULTS_ENABLED | SVCALLPENDED | USGFAULTACT, taken[2].shcsr);
}

TEST(a_written_active_bit_raises_the_priority) {
  set_priority(PENDSV, 0x40);
  enable(IRQ_A, 0x80);
  SHCSR = FAULTS_ENABLED | PENDSVACT;
  pend(IRQ_A);
  EXPECT_NONE_TAKEN();
  SHCSR = FAULTS_ENABLED;
  SYNCHRONIZE();
  EXPECT_TAKEN(IRQ_A);
}
