// BusFault and MemManage (ARMv7-M B1.5.14; Cortex-M3 TRM, the write buffer).
#include "harness/test.h"

// The instruction must fault before it changes r0, its base.
static void expect_precise(unsigned line, const uint32_t *snippet, uint32_t base, uint32_t bfar) {
  run_snippet(base, 0, 0, snippet);
  expect_fault(line, BUS_FAULT, PRECISERR | BFARVALID, after.mark);
  expect(line, bfar, taken[0].bfar);
  expect(line, base, after.r0);
}

#define EXPECT_PRECISE(code, base, bfar) expect_precise(__LINE__, ASSEMBLE("1:" code), base, bfar)

// Where something readable ends and a hole begins.
static uint32_t edge(void) { return on_qemu() ? 0x41200000 : DATA_RAM_END; }

TEST(iaccviol_in_execute_never_regions) {
  static const uint32_t targets[] = {0x40000000, 0x5FFFFFFE, 0xA0000000,
                                     0xC0000000, 0xE000E000, 0xF0000000};
  for (unsigned i = 0; i < sizeof targets / sizeof targets[0]; i++) {
    RUN("bx r0", targets[i] | 1);
    EXPECT_FAULT_AT(MEM_MANAGE, IACCVIOL, targets[i]);
    EXPECT(FAULTS_ENABLED | MEMFAULTACT, taken[0].shcsr);
  }
}

TEST(ibuserr_on_a_fetch_from_a_hole) {
  RUN("blx r0; 1:", HOLE + 3);
  EXPECT_FAULT_AT(BUS_FAULT, IBUSERR, HOLE + 2);
  EXPECT(after.mark | 1, taken[0].frame.lr);
  EXPECT(FAULTS_ENABLED | BUSFAULTACT, taken[0].shcsr);
}

TEST(preciserr_on_a_single_load) {
  EXPECT_PRECISE("ldr r3, [r0, #4]", HOLE, HOLE + 4);
  EXPECT(0x33333333, after.r3);
  EXPECT_PRECISE("ldrb r0, [r0, #3]", HOLE, HOLE + 3);
  EXPECT_PRECISE("ldrsh r3, [r0, #6]!", HOLE, HOLE + 6);
  EXPECT_PRECISE("ldr r3, [r0], #8", HOLE, HOLE);
  EXPECT_PRECISE("ldr pc, [r0]", HOLE, HOLE);
  EXPECT_PRECISE("ldrex r3, [r0]", HOLE, HOLE);
  EXPECT_PRECISE("tbb [r0, r1]", HOLE, HOLE);
}

TEST(preciserr_on_a_multiple_load) {
  EXPECT_PRECISE("ldm r0!, {r1-r3}", HOLE, HOLE);
  EXPECT_PRECISE("ldmdb r0!, {r1-r3}", HOLE + 16, HOLE + 4);
  EXPECT_PRECISE("ldrd r2, r3, [r0, #8]!", HOLE, HOLE + 8);
}

// An LDRD into its own base is left out: r2p0 gets it wrong (erratum 602117).
TEST(a_load_that_faults_midway_keeps_its_base) {
  EXPECT_PRECISE("ldm r0!, {r1-r4}", edge() - 8, edge());
  EXPECT_PRECISE("ldm r0, {r0-r3}", edge() - 8, edge());
  EXPECT_PRECISE("ldm r0, {r1, r2, pc}", edge() - 8, edge());
  EXPECT_PRECISE("ldrd r2, r3, [r0], #8", edge() - 4, edge());
}

TEST(a_faulting_load_keeps_the_work_before_it) {
  RUN("movs r3, #5; subs r4, r3, #6; 1: ldr r1, [r0]; movs r3, #6", HOLE);
  EXPECT_FAULT(BUS_FAULT, PRECISERR | BFARVALID);
  EXPECT(5, after.r3);
  EXPECT(~0u, after.r4);
  EXPECT(N | THUMB, taken[0].frame.xpsr);
}

static void point_r0_at_ram(Return *r) { r->frame->r0 = ADDRESS(process_stack); }

TEST(a_repaired_load_runs_again) {
  process_stack[0] = 0x600D;
  hooks[BUS_FAULT] = point_r0_at_ram;
  RUN("adds r2, #1; 1: ldr r1, [r0], #4", HOLE);
  EXPECT_FAULT(BUS_FAULT, PRECISERR | BFARVALID);
  EXPECT(ADDRESS(process_stack[1]), after.r0);
  EXPECT(0x600D, after.r1);
  EXPECT(1, after.r2);
}

TEST(a_preload_never_faults) {
  RUN("pld [r0]; pli [r0]; pld [r0, r1]", HOLE);
  EXPECT_NONE_TAKEN();
}

TEST(disdefwbuf_makes_stores_precise) {
  ACTLR = DISDEFWBUF;
  SYNCHRONIZE();
  EXPECT_PRECISE("str r1, [r0, #4]!", HOLE, HOLE + 4);
  EXPECT_PRECISE("strb r1, [r0, #1]", HOLE, HOLE + 1);
  EXPECT_PRECISE("stm r0!, {r1-r3}", HOLE, HOLE);
  EXPECT_PRECISE("strd r2, r3, [r0], #8", HOLE, HOLE);
}

// QEMU has no write buffer.
TEST_NOT_ON_QEMU(impreciserr_after_a_buffered_store) {
  hooks[BUS_FAULT] = just_return;
  RUN("str r1, [r0], #4; 1: dsb; isb; movs r2, #1", HOLE);
  EXPECT_TAKEN(BUS_FAULT);
  EXPECT(IMPRECISERR, taken[0].cfsr);
  EXPECT_BETWEEN(after.mark, after.mark + 8, taken[0].frame.pc);
  EXPECT(HOLE + 4, after.r0);
  EXPECT(1, after.r2);
}

// QEMU has no write buffer.
TEST_NOT_ON_QEMU(impreciserr_waits_when_masked_and_escalates_when_disabled) {
  hooks[BUS_FAULT] = just_return;
  RUN("cpsid i; str r1, [r0]; dsb; isb", HOLE);
  EXPECT_NONE_TAKEN();
  EXPECT(FAULTS_ENABLED | BUSFAULTPENDED, SHCSR);
  EXPECT(IMPRECISERR, CFSR);
  MSR(primask, 0);
  EXPECT_TAKEN(BUS_FAULT);
  SHCSR = 0;
  SYNCHRONIZE();
  RUN("str r1, [r0]; dsb; isb", HOLE);
  EXPECT_TAKEN(HARD_FAULT);
  EXPECT(IMPRECISERR, taken[0].cfsr);
  EXPECT(FORCED, taken[0].hfsr);
}

static void interrupt_with_psp_in_a_hole(uint8_t irq_priority, uint8_t fault_priority) {
  enable(IRQ_A, irq_priority);
  set_priority(BUS_FAULT, fault_priority);
  MSR(psp, HOLE + 0x100);
  RUN(USE_PSP TRIGGER_IRQ_A);
}

TEST(stkerr_goes_before_a_lower_interrupt) {
  interrupt_with_psp_in_a_hole(0x80, 0x40);
  EXPECT_TAKEN(BUS_FAULT, IRQ_A);
  EXPECT(STKERR, taken[0].cfsr);
  EXPECT(TO_THREAD_PSP, taken[0].exc_return);
  EXPECT(HOLE + 0x100 - 32, taken[0].psp);
  EXPECT(IRQ_A, VECTPENDING(taken[0].icsr));
}

TEST(stkerr_waits_for_a_higher_interrupt) {
  interrupt_with_psp_in_a_hole(0x40, 0x80);
  EXPECT_TAKEN(IRQ_A, BUS_FAULT);
  EXPECT(FAULTS_ENABLED | BUSFAULTPENDED, taken[0].shcsr);
  EXPECT(STKERR, taken[1].cfsr);
}

TEST(stkerr_escalates_when_disabled) {
  SHCSR = 0;
  interrupt_with_psp_in_a_hole(0, 0);
  EXPECT_TAKEN(HARD_FAULT, IRQ_A);
  EXPECT(STKERR, taken[0].cfsr);
  EXPECT(FORCED, taken[0].hfsr);
}

static void move_psp_to_a_hole(Return *r) {
  (void)r;
  MSR(psp, HOLE);
}

TEST(unstkerr_leaves_the_frame_where_it_is) {
  hooks[SVCALL] = move_psp_to_a_hole;
  RUN(USE_PSP "svc #0");
  EXPECT_TAKEN(SVCALL, BUS_FAULT);
  EXPECT(UNSTKERR, taken[1].cfsr);
  EXPECT(TO_THREAD_PSP, taken[1].exc_return);
  EXPECT(HOLE, taken[1].psp);
  EXPECT(taken[0].msp, taken[1].msp);
  EXPECT(FAULTS_ENABLED | BUSFAULTACT, taken[1].shcsr);
}

TEST(unstkerr_escalates_when_disabled) {
  SHCSR = 0;
  hooks[SVCALL] = move_psp_to_a_hole;
  RUN(USE_PSP "svc #0");
  EXPECT_TAKEN(SVCALL, HARD_FAULT);
  EXPECT(UNSTKERR, taken[1].cfsr);
  EXPECT(FORCED, taken[1].hfsr);
}

static void probe_the_hole(Return *r) {
  (void)r;
  RUN("ldr r1, [r0]; movs r2, #1", HOLE);
  EXPECT(1, after.r2);
}

// QEMU stores the bit, but locks up.
TEST_NOT_ON_QEMU(bfhfnmign_ignores_data_faults_at_negative_priority) {
  CCR = STKALIGN | BFHFNMIGN;
  SYNCHRONIZE();
  MSR(faultmask, 1);
  probe_the_hole(0);
  MSR(faultmask, 0);
  EXPECT_NONE_TAKEN();
  EXPECT(PRECISERR | BFARVALID, CFSR);
  EXPECT(HOLE, BFAR);
  hooks[NMI] = probe_the_hole;
  hooks[HARD_FAULT] = probe_the_hole;
  pend(NMI);
  RUN("cpsid i; svc #0");
  EXPECT_TAKEN(NMI, HARD_FAULT);
}

TEST(bfhfnmign_does_nothing_at_other_priorities) {
  CCR = STKALIGN | BFHFNMIGN;
  SYNCHRONIZE();
  EXPECT_PRECISE("ldr r1, [r0]", HOLE, HOLE);
  RUN("cpsid i; 1: ldr r1, [r0]", HOLE);
  EXPECT_FAULT(HARD_FAULT, PRECISERR | BFARVALID);
}
