// Which exception runs when: order, nesting, grouping and tail-chaining (ARMv7-M B1.5.4).
#include "harness/test.h"

static void pend_all_three(uint8_t a, uint8_t b, uint8_t c) {
  enable(IRQ_A, a);
  enable(IRQ_B, b);
  enable(IRQ_C, c);
  ISPR(0) = QUIET_LINES;
  SYNCHRONIZE();
}

static void pend_b_from_a(uint8_t a, uint8_t b) {
  enable(IRQ_A, a);
  enable(IRQ_B, b);
  pend_from(IRQ_A, IRQ_B);
  pend(IRQ_A);
}

TEST(the_lowest_priority_value_goes_first) {
  pend_all_three(0xC0, 0x40, 0x80);
  EXPECT_TAKEN(IRQ_B, IRQ_C, IRQ_A);
  pend_all_three(0xFF, 0xFE, 0xFD);
  EXPECT_TAKEN(IRQ_C, IRQ_B, IRQ_A);
}

TEST(ties_go_to_the_lowest_number) {
  MSR(primask, 1);
  pend_all_three(0, 0, 0);
  pend(SYSTICK);
  pend(PENDSV);
  MSR(primask, 0);
  EXPECT_TAKEN(PENDSV, SYSTICK, IRQ_A, IRQ_B, IRQ_C);
}

TEST(system_handlers_rank_among_interrupts) {
  set_priority(PENDSV, 0xFF);
  set_priority(SYSTICK, 0x50);
  MSR(primask, 1);
  pend(PENDSV);
  pend(SYSTICK);
  pend_all_three(0x60, 0x40, 0xFE);
  MSR(primask, 0);
  EXPECT_TAKEN(IRQ_B, SYSTICK, IRQ_A, IRQ_C, PENDSV);
}

TEST(only_a_higher_priority_preempts) {
  pend_b_from_a(0x80, 0x7E);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, IRQ_B));
  pend_b_from_a(0x80, 0x80);
  EXPECT_TAKEN(IRQ_A, IRQ_B);
  pend_b_from_a(0x80, 0x82);
  EXPECT_TAKEN(IRQ_A, IRQ_B);
}

TEST(handlers_nest_five_deep) {
  set_priority(PENDSV, 0xF0);
  enable(IRQ_A, 0xC0);
  enable(IRQ_B, 0x80);
  enable(IRQ_C, 0);
  pend_from(PENDSV, IRQ_A);
  pend_from(IRQ_A, IRQ_B);
  pend_from(IRQ_B, IRQ_C);
  pend_from(IRQ_C, NMI);
  pend(PENDSV);
  EXPECT_TAKEN(PENDSV, INSIDE(PENDSV, IRQ_A), INSIDE(IRQ_A, IRQ_B), INSIDE(IRQ_B, IRQ_C),
               INSIDE(IRQ_C, NMI));
  EXPECT(TO_THREAD_MSP, taken[0].exc_return);
  EXPECT(TO_HANDLER, taken[1].exc_return);
  EXPECT(TO_HANDLER, taken[4].exc_return);
}

TEST(subpriority_never_preempts) {
  for (unsigned group = 0; group < 8; group++) {
    AIRCR = VECTKEY | PRIGROUP(group);
    pend_b_from_a(BIT(group + 1) - 1, 0);
    EXPECT_TAKEN(IRQ_A, IRQ_B);
  }
}

TEST(the_lowest_group_bit_preempts) {
  for (unsigned group = 0; group < 7; group++) {
    AIRCR = VECTKEY | PRIGROUP(group);
    pend_b_from_a(BIT(group + 1), BIT(group + 1) - 1);
    EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, IRQ_B));
  }
}

TEST(subpriority_orders_pending_interrupts) {
  AIRCR = VECTKEY | PRIGROUP(7);
  pend_all_three(0x03, 0x02, 0x01);
  EXPECT_TAKEN(IRQ_C, IRQ_B, IRQ_A);
}

static void promote_waiting_b(Return *r) {
  (void)r;
  pend(IRQ_B);
  EXPECT(1, taken_count);
  set_priority(IRQ_B, 0x20);
}

static void demote_running_a(Return *r) {
  (void)r;
  pend(IRQ_B);
  EXPECT(1, taken_count);
  set_priority(IRQ_A, 0xE0);
}

TEST(a_priority_change_acts_at_once) {
  enable(IRQ_A, 0x40);
  enable(IRQ_B, 0x80);
  hooks[IRQ_A] = promote_waiting_b;
  pend(IRQ_A);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, IRQ_B));
  set_priority(IRQ_B, 0x80);
  hooks[IRQ_A] = demote_running_a;
  pend(IRQ_A);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, IRQ_B));
}

static void demote_b_and_pend_c(Return *r) {
  (void)r;
  set_priority(IRQ_B, 0xE0);
  pend(IRQ_C);
}

TEST(a_preempted_handler_still_sets_the_priority) {
  enable(IRQ_C, 0x80);
  hooks[IRQ_B] = demote_b_and_pend_c;
  pend_b_from_a(0x40, 0x20);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, IRQ_B), IRQ_C);
}

// A reserved bit of the stacked xPSR would not survive a pop and a push.
#define FRAME_TAG BIT(21)

static void tag_frame_and_pend_b(Return *r) {
  r->frame->xpsr |= FRAME_TAG;
  pend(IRQ_B);
}

static void untag_frame(Return *r) { r->frame->xpsr &= ~FRAME_TAG; }

TEST(tail_chaining_reuses_the_frame) {
  enable(IRQ_A, 0);
  enable(IRQ_B, 0);
  hooks[IRQ_A] = tag_frame_and_pend_b;
  hooks[IRQ_B] = untag_frame;
  RUN(USE_PSP TRIGGER_IRQ_A, 123);
  EXPECT_TAKEN(IRQ_A, IRQ_B);
  EXPECT(TO_THREAD_PSP, taken[1].exc_return);
  EXPECT(PROCESS_STACK_TOP - 32, taken[1].psp);
  EXPECT(taken[0].msp, taken[1].msp);
  EXPECT(taken[0].frame.pc, taken[1].frame.pc);
  EXPECT(FRAME_TAG, taken[1].frame.xpsr & FRAME_TAG);
  EXPECT(123, after.r0);
}

TEST(tail_chaining_works_above_a_preempted_handler) {
  enable(IRQ_C, 0x60);
  pend_from(IRQ_B, IRQ_C);
  pend_b_from_a(0x80, 0x40);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, IRQ_B), INSIDE(IRQ_A, IRQ_C));
  EXPECT(TO_HANDLER, taken[2].exc_return);
  EXPECT(taken[1].msp, taken[2].msp);
}

TEST(tail_chaining_does_not_pass_a_preempted_handler) {
  enable(IRQ_C, 0x80);
  pend_from(IRQ_B, IRQ_C);
  pend_b_from_a(0x80, 0x40);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, IRQ_B), IRQ_C);
}
