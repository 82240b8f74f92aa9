// Escalation to HardFault, the fault status registers, and BKPT (ARMv7-M B1.5.4, B3.2.15, C1.5).
#include "harness/test.h"

TEST(a_disabled_fault_escalates) {
  SHCSR = FAULTS_ENABLED & ~USGFAULTENA;
  RUN("1: udf #0");
  EXPECT_FAULT(HARD_FAULT, UNDEFINSTR);
  EXPECT(FAULTS_ENABLED & ~USGFAULTENA, taken[0].shcsr);
  SHCSR = FAULTS_ENABLED & ~BUSFAULTENA;
  RUN("1: ldr r1, [r0]", HOLE);
  EXPECT_FAULT(HARD_FAULT, PRECISERR | BFARVALID);
  EXPECT(HOLE, taken[0].bfar);
  RUN("bx r0", HOLE | 1);
  EXPECT_FAULT_AT(HARD_FAULT, IBUSERR, HOLE);
  SHCSR = FAULTS_ENABLED & ~MEMFAULTENA;
  RUN("bx r0", 0x40000001);
  EXPECT_FAULT_AT(HARD_FAULT, IACCVIOL, 0x40000000);
}

TEST(a_masked_fault_escalates) {
  set_priority(USAGE_FAULT, 0x40);
  MSR(basepri, 0x42);
  RUN("1: udf #0");
  EXPECT_FAULT(USAGE_FAULT, UNDEFINSTR);
  MSR(basepri, 0x40);
  RUN("1: udf #0");
  EXPECT_FAULT(HARD_FAULT, UNDEFINSTR);
  MSR(basepri, 0);
  RUN("cpsid i; 1: udf #0");
  EXPECT_FAULT(HARD_FAULT, UNDEFINSTR);
  EXPECT(FAULTS_ENABLED, SHCSR);
}

static void execute_udf(Return *r) {
  (void)r;
  RUN("udf #0");
}

TEST(a_fault_in_a_handler_must_outrank_it) {
  hooks[IRQ_A] = execute_udf;
  set_priority(USAGE_FAULT, 0x40);
  enable(IRQ_A, 0x42);
  pend(IRQ_A);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, USAGE_FAULT));
  enable(IRQ_A, 0x41);  // The same group.
  pend(IRQ_A);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, HARD_FAULT));
  EXPECT(FORCED, taken[1].hfsr);
  EXPECT(TO_HANDLER, taken[1].exc_return);
}

static void fault_again(Return *r) {
  r->frame->pc += 2;
  execute_udf(r);
}

TEST(a_fault_in_its_own_handler_escalates) {
  hooks[USAGE_FAULT] = fault_again;
  RUN("udf #0");
  EXPECT_TAKEN(USAGE_FAULT, INSIDE(USAGE_FAULT, HARD_FAULT));
  EXPECT(UNDEFINSTR, taken[1].cfsr);
  EXPECT(FAULTS_ENABLED | USGFAULTACT, taken[1].shcsr);
}

TEST(a_masked_svc_escalates_and_returns_after_it) {
  set_priority(SVCALL, 0x80);
  MSR(basepri, 0x80);
  RUN("svc #0; 1:");
  EXPECT_FAULT(HARD_FAULT, 0);
  MSR(basepri, 0);
  RUN("cpsid i; svc #0; 1:");
  EXPECT_FAULT(HARD_FAULT, 0);
  MSR(primask, 0);
  EXPECT_NONE_TAKEN();
}

static void execute_svc(Return *r) {
  (void)r;
  RUN("svc #0");
}

TEST(svc_in_a_handler_must_outrank_it) {
  set_priority(PENDSV, 0x80);
  hooks[PENDSV] = execute_svc;
  pend(PENDSV);
  EXPECT_TAKEN(PENDSV, INSIDE(PENDSV, SVCALL));
  hooks[SVCALL] = execute_svc;
  RUN("svc #0");
  EXPECT_TAKEN(SVCALL, INSIDE(SVCALL, HARD_FAULT));
  EXPECT(FORCED, taken[1].hfsr);
}

TEST(hardfault_holds_back_priority_zero) {
  SHCSR = 0;
  enable(IRQ_A, 0);
  pend_from(HARD_FAULT, IRQ_A);
  RUN("udf #0");  // Faults again when the hook has returned to it.
  EXPECT_TAKEN(HARD_FAULT, IRQ_A, HARD_FAULT);
}

TEST(fault_status_gathers_until_ones_clear_it) {
  keep_fault_status = true;
  SHCSR = 0;
  RUN("udf #0");
  RUN("mcr p0, 0, r0, c0, c0, 0");
  RUN("bx r0", HOLE | 1);
  RUN("bx r0", 0x40000001);
  CFSR = 0;
  HFSR = 0;
  EXPECT(UNDEFINSTR | NOCP | IBUSERR | IACCVIOL, CFSR);
  EXPECT(FORCED, HFSR);
  CFSR = NOCP | DIVBYZERO;
  HFSR = FORCED;
  EXPECT(UNDEFINSTR | IBUSERR | IACCVIOL, CFSR);
  EXPECT(0, HFSR);
}

TEST(cfsr_is_three_registers) {
  keep_fault_status = true;
  RUN("udf #0");
  RUN("ldr r0, [r0]", HOLE);
  RUN("bx r0", 0x40000001);
  EXPECT(0x01, BYTE(0xE000ED28));
  EXPECT(0x82, BYTE(0xE000ED29));
  EXPECT(0x0001, HALFWORD(0xE000ED2A));
  BYTE(0xE000ED29) = 0xFF;
  EXPECT(UNDEFINSTR | IACCVIOL, CFSR);
  HALFWORD(0xE000ED2A) = 0xFFFF;
  EXPECT(IACCVIOL, CFSR);
}

TEST(bkpt_without_a_debugger_is_a_hardfault) {
  RUN("1: bkpt #1");
  EXPECT_TAKEN(HARD_FAULT);
  EXPECT(after.mark, taken[0].frame.pc);
  EXPECT(0, taken[0].cfsr);
}

static void step_over_bkpt(Return *r) { r->frame->pc += 2; }

// QEMU reports FORCED, and has neither DFSR nor the debug monitor.
TEST_NOT_ON_QEMU(bkpt_is_a_debug_event) {
  RUN("bkpt #1");
  EXPECT_TAKEN(HARD_FAULT);
  EXPECT(DEBUGEVT, taken[0].hfsr & DEBUGEVT);
  EXPECT(DFSR_BKPT, DFSR);
  DFSR = DFSR_BKPT;
  EXPECT(0, DFSR);
  DEMCR = MON_EN;
  SYNCHRONIZE();
  hooks[DEBUG_MONITOR] = step_over_bkpt;
  RUN("1: bkpt #1");
  EXPECT_FAULT(DEBUG_MONITOR, 0);
  EXPECT(DFSR_BKPT, DFSR);
}
