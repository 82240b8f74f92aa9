// The NVIC's registers (ARMv7-M B3.4).
#include "harness/test.h"

TEST(enable_bits_set_and_clear_by_ones) {
  ISER(0) = LINE(IRQ_A);
  ISER(0) = LINE(IRQ_B);
  ISER(0) = 0;
  ICER(0) = 0;
  EXPECT(LINE(IRQ_A) | LINE(IRQ_B), ISER(0));
  EXPECT(LINE(IRQ_A) | LINE(IRQ_B), ICER(0));
  ICER(0) = LINE(IRQ_A) | LINE(IRQ_C);
  EXPECT(LINE(IRQ_B), ISER(0));
}

TEST(pending_bits_set_and_clear_by_ones) {
  ISPR(0) = LINE(IRQ_A);
  ISPR(0) = LINE(IRQ_B);
  ISPR(0) = 0;
  ICPR(0) = 0;
  EXPECT(LINE(IRQ_A) | LINE(IRQ_B), ISPR(0) & QUIET_LINES);
  EXPECT(LINE(IRQ_A) | LINE(IRQ_B), ICPR(0) & QUIET_LINES);
  ICPR(0) = LINE(IRQ_A) | LINE(IRQ_C);
  EXPECT(LINE(IRQ_B), ISPR(0) & QUIET_LINES);
}

TEST(missing_lines_read_zero) {
  unsigned word = irq_count() / 32;
  uint32_t present = BIT(irq_count() % 32) - 1;
  MSR(primask, 1);
  ISER(word) = ~0u;
  ISPR(word) = ~0u;
  ISER(word + 1) = ~0u;
  EXPECT(present, ISER(word));
  EXPECT(present, ISPR(word));
  EXPECT(0, ISER(word + 1));
  IPR(irq_count() / 4) = ~0u;
  EXPECT(BIT(irq_count() % 4 * 8) - 1, IPR(irq_count() / 4));
}

TEST(priorities_have_eight_bits_at_any_width) {
  IPR(1) = 0x01FF807F;
  EXPECT(0x01FF807F, IPR(1));
  EXPECT(0x80, BYTE(0xE000E405));
  EXPECT(0x01FF, HALFWORD(0xE000E406));
  BYTE(0xE000E406) = 0x55;
  HALFWORD(0xE000E404) = 0x1234;
  EXPECT(0x01551234, IPR(1));
  EXPECT(0, IPR(0) | IPR(2));
}

TEST(a_disabled_interrupt_waits_for_its_enable) {
  pend(IRQ_A);
  EXPECT_NONE_TAKEN();
  enable(IRQ_A, 0);
  EXPECT_TAKEN(IRQ_A);
  EXPECT(0, ISPR(0) & QUIET_LINES);
}

TEST(a_withdrawn_interrupt_is_not_taken) {
  enable(IRQ_A, 0);
  enable(IRQ_B, 0);
  MSR(primask, 1);
  pend(IRQ_A);
  pend(IRQ_B);
  ICPR(0) = LINE(IRQ_A);
  ICER(0) = LINE(IRQ_B);
  SYNCHRONIZE();
  MSR(primask, 0);
  EXPECT_NONE_TAKEN();
  EXPECT(LINE(IRQ_B), ISPR(0) & QUIET_LINES);
}

TEST(requests_are_not_counted) {
  pend(IRQ_A);
  pend(IRQ_A);
  enable(IRQ_A, 0);
  EXPECT_TAKEN(IRQ_A);
}

static void disable_own_line(Return *r) {
  (void)r;
  unsigned line = MRS(ipsr) - FIRST_IRQ;
  ICER(line / 32) = BIT(line % 32);
  EXPECT(BIT(line % 32), IABR(line / 32));
  SYNCHRONIZE();
}

TEST(stir_reaches_every_line) {
  for (unsigned line = 0; line < irq_count(); line++) {
    hooks[FIRST_IRQ + line] = disable_own_line;
    taken_count = 0;
    STIR = line;
    SYNCHRONIZE();
    EXPECT(BIT(line % 32), ISPR(line / 32) & BIT(line % 32));
    enable(FIRST_IRQ + line, 0);
    EXPECT(1, taken_count);
    EXPECT(FIRST_IRQ + line, taken[0].number);
  }
}

static void expect_both_active(Return *r) {
  (void)r;
  EXPECT(LINE(IRQ_A) | LINE(IRQ_B), IABR(0));
  EXPECT(0, ISPR(0) & QUIET_LINES);
}

TEST(active_bits_include_preempted_handlers) {
  enable(IRQ_A, 0x80);
  enable(IRQ_B, 0x40);
  pend_from(IRQ_A, IRQ_B);
  hooks[IRQ_B] = expect_both_active;
  pend(IRQ_A);
  EXPECT_TAKEN(IRQ_A, INSIDE(IRQ_A, IRQ_B));
  EXPECT(0, IABR(0));
}

TEST(active_bits_are_read_only) {
  IABR(0) = QUIET_LINES;
  EXPECT(0, IABR(0));
}

TEST(an_active_interrupt_can_be_pending_too) {
  enable(IRQ_A, 0);
  pend_from(IRQ_A, IRQ_A);
  pend(IRQ_A);
  EXPECT_TAKEN(IRQ_A, IRQ_A);
}
