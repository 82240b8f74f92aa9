// The two stacks, the exception frame and the ways to return (ARMv7-M B1.5.6 to B1.5.8).
#include "harness/test.h"

TEST(spsel_switches_the_stack) {
  RUN("mov r0, sp;" USE_PSP "mov r1, sp; push {r3}; mrs r2, psp; mrs r4, msp");
  EXPECT(PROCESS_STACK_TOP, after.r1);
  EXPECT(PROCESS_STACK_TOP - 4, after.r2);
  EXPECT(0x33333333, WORD(PROCESS_STACK_TOP - 4));
  EXPECT(after.r0, after.r4);
  EXPECT(SPSEL, after.control);
}

TEST(msr_writes_the_stack_pointer_in_use) {
  RUN("msr msp, r0; mov r2, sp;" USE_PSP "msr psp, r1; mov r3, sp", 0x64000, 0x65000);
  EXPECT(0x64000, after.r2);
  EXPECT(0x65000, after.r3);
}

TEST(stack_pointers_drop_their_low_bits) {
  RUN("mov sp, r0", 0x64003);
  EXPECT(0x64000, after.sp);
  RUN("mov sp, r0; add sp, r1", 0x64000, 7);
  EXPECT(0x64004, after.sp);
  RUN("push {r0}; ldr sp, [sp]", 0x64002);
  EXPECT(0x64000, after.sp);
  RUN("msr msp, r0; msr psp, r0; mrs r1, psp", 0x64007);
  EXPECT(0x64004, after.sp);
  EXPECT(0x64004, after.r1);
}

TEST(the_frame_holds_eight_registers_in_order) {
  RUN("mov r12, #0xCCCCCCCC; mov lr, #0xEEEEEEEE; msr apsr_nzcvq, r2; svc #0; 1:", 0x10, 0x11,
      N | C | Q);
  EXPECT_TAKEN(SVCALL);
  const Frame *frame = &taken[0].frame;
  EXPECT(0x10, frame->r0);
  EXPECT(0x11, frame->r1);
  EXPECT(N | C | Q, frame->r2);
  EXPECT(0x33333333, frame->r3);
  EXPECT(0xCCCCCCCC, frame->r12);
  EXPECT(0xEEEEEEEE, frame->lr);
  EXPECT(after.mark, frame->pc);
  EXPECT(N | C | Q | THUMB, frame->xpsr);
  EXPECT(after.sp - 32, taken[0].msp);
}

static void rewrite_frame(Return *r) {
  *r->frame = (Frame){1, 2, 3, 4, 5, 6, r->frame->pc + 2, Z | V | THUMB};
}

TEST(return_loads_the_whole_frame) {
  hooks[SVCALL] = rewrite_frame;
  RUN("svc #0; udf #0; mov r4, r12; mov r5, lr");
  EXPECT_TAKEN(SVCALL);
  EXPECT(1, after.r0);
  EXPECT(2, after.r1);
  EXPECT(3, after.r2);
  EXPECT(4, after.r3);
  EXPECT(5, after.r4);
  EXPECT(6, after.r5);
  EXPECT(0x66666666, after.r6);
  EXPECT(Z | V, after.apsr);
}

TEST(a_thread_on_psp_stacks_there) {
  RUN("mov r4, sp;" USE_PSP "svc #0", 77);
  EXPECT_TAKEN(SVCALL);
  EXPECT(TO_THREAD_PSP, taken[0].exc_return);
  EXPECT(PROCESS_STACK_TOP - 32, taken[0].psp);
  EXPECT(77, taken[0].frame.r0);
  EXPECT(after.r4, taken[0].msp);
  EXPECT(0, taken[0].control);
  EXPECT(SPSEL, after.control);
  EXPECT(PROCESS_STACK_TOP, after.sp);
}

TEST(a_nested_frame_goes_on_msp) {
  set_priority(SVCALL, 0x80);
  pend_from(SVCALL, PENDSV);
  RUN(USE_PSP "svc #0");
  EXPECT_TAKEN(SVCALL, INSIDE(SVCALL, PENDSV));
  EXPECT(TO_HANDLER, taken[1].exc_return);
  EXPECT(taken[0].psp, taken[1].psp);
  EXPECT_BETWEEN(taken[0].msp - 256, taken[0].msp - 32, taken[1].msp);
}

static void try_to_select_psp(Return *r) {
  (void)r;
  RUN("mov r0, sp;" USE_PSP);
  EXPECT(0, after.control);
  EXPECT(after.r0, after.sp);
}

TEST(a_handler_cannot_select_psp) {
  hooks[PENDSV] = try_to_select_psp;
  pend(PENDSV);
  EXPECT_TAKEN(PENDSV);
}

static void move_frame_to_psp(Return *r) {
  Frame *copy = (Frame *)PROCESS_STACK_TOP - 2;
  *copy = *r->frame;
  copy->r0 = 99;
  MSR(psp, copy);
  r->exc_return = TO_THREAD_PSP;
}

TEST(exc_return_chooses_the_stack) {
  hooks[SVCALL] = move_frame_to_psp;
  RUN("svc #0; mrs r1, msp");
  EXPECT(99, after.r0);
  EXPECT(SPSEL, after.control);
  EXPECT(PROCESS_STACK_TOP - 32, after.sp);
  EXPECT(taken[0].msp, after.r1);
}

TEST(stkalign_pads_the_frame) {
  RUN("sub sp, #4; mov r4, sp; svc #0; mrs r0, xpsr");
  EXPECT_TAKEN(SVCALL);
  EXPECT(4, after.r4 % 8);
  EXPECT(after.r4 - 36, taken[0].msp);
  EXPECT(THUMB | REALIGNED, taken[0].frame.xpsr);
  EXPECT(after.r4, after.sp);
  EXPECT(0, after.r0);
  RUN(USE_PSP "push {r3}; svc #0; pop {r0}");
  EXPECT_TAKEN(SVCALL);
  EXPECT(PROCESS_STACK_TOP - 40, taken[0].psp);
  EXPECT(0x33333333, after.r0);
  EXPECT(PROCESS_STACK_TOP, after.sp);
}

TEST(without_stkalign_the_frame_is_not_padded) {
  CCR = 0;
  SYNCHRONIZE();
  RUN("sub sp, #4; mov r4, sp; svc #0");
  EXPECT_TAKEN(SVCALL);
  EXPECT(after.r4 - 32, taken[0].msp);
  EXPECT(THUMB, taken[0].frame.xpsr);
  EXPECT(after.r4, after.sp);
}

static void claim_padding(Return *r) { r->frame->xpsr |= REALIGNED; }

TEST(return_takes_the_padding_from_the_frame) {
  hooks[SVCALL] = claim_padding;
  RUN(USE_PSP "sub sp, #8; svc #0");
  EXPECT(PROCESS_STACK_TOP - 4, after.sp);
}

// Each handler counts its run in r4, which no return restores.
#define RETURN_TEST(name, code)                             \
  __attribute__((naked)) static void name##_handler(void) { \
    __asm("adds r4, #1; movs r0, #0;" code "; udf #0");     \
  }                                                         \
  TEST(name) { expect_clean_returns(__LINE__, name##_handler); }

static void expect_clean_returns(unsigned line, void (*handler)(void)) {
  replace_vector(SVCALL, (uintptr_t)handler);
  RUN("movs r4, #0; mov r5, sp; msr apsr_nzcvq, r1; svc #0;" USE_PSP
      "svc #0; mrs r6, msp; mrs r7, ipsr",
      42, N | V);
  expect_taken(line, 0, 0);
  expect(line, 2, after.r4);
  expect(line, 42, after.r0);
  expect(line, N | V, after.apsr);
  expect(line, after.r5, after.r6);
  expect(line, PROCESS_STACK_TOP, after.sp);
  expect(line, 0, after.r7);
  expect(line, FAULTS_ENABLED, SHCSR);
}

RETURN_TEST(return_by_bx_lr, "bx lr")
RETURN_TEST(return_by_bx_of_another_register, "mov r2, lr; mov lr, r0; bx r2")
RETURN_TEST(return_by_pop, "push {r4, lr}; movs r4, #0; pop {r4, pc}")
RETURN_TEST(return_by_wide_pop, "push {r4, r10, lr}; mov r10, r0; pop {r4, r10, pc}")
RETURN_TEST(return_by_ldm, "ldr r1, =process_stack; stm r1, {r4, lr}; ldm r1, {r4, pc}")
RETURN_TEST(return_by_ldmdb, "ldr r1, =process_stack; stm r1!, {r4, lr}; ldmdb r1!, {r4, pc}")
RETURN_TEST(return_by_ldr, "ldr r1, =process_stack; str lr, [r1]; ldr pc, [r1]")
RETURN_TEST(return_by_ldr_with_writeback, "str lr, [sp, #-8]!; ldr pc, [sp], #8")
RETURN_TEST(return_from_an_it_block, "ite ne; addne r4, #1; bxeq lr")

static void read_status_registers(Return *r) {
  (void)r;
  RUN("msr apsr_nzcvq, r0; msr ipsr, r1; msr epsr, r1;"
      "mrs r1, xpsr; mrs r2, ipsr; mrs r3, epsr; mrs r4, apsr; mrs r5, iepsr",
      ~0u, 0);
  EXPECT(FLAGS | PENDSV, after.r1);
  EXPECT(PENDSV, after.r2);
  EXPECT(0, after.r3);
  EXPECT(FLAGS, after.r4);
  EXPECT(PENDSV, after.r5);
}

TEST(epsr_reads_zero_and_ipsr_ignores_writes) {
  hooks[PENDSV] = read_status_registers;
  pend(PENDSV);
  EXPECT_TAKEN(PENDSV);
}
