// IT blocks, and exceptions inside them (ARMv7-M A7.3). ITETE EQ passes through the states 0x0B,
// 0x16, 0x0C and 0x18.
#include "harness/test.h"

// Sets one bit of r0 for each condition that holds, EQ lowest.
#define CONDITIONS_BY(test)                                                 \
  "msr apsr_nzcvq, r1; .set .Lbit, 1;"                                      \
  ".irp cond, eq, ne, cs, cc, mi, pl, vs, vc, hi, ls, ge, lt, gt, le;" test \
  "; .set .Lbit, .Lbit * 2; .endr"

static uint32_t conditions_that_hold(uint32_t flags) {
  bool n = flags & N, z = flags & Z, c = flags & C, v = flags & V;
  bool holds[] = {z, c, n, v, c && !z, n == v, !z && n == v};
  uint32_t bits = 0;
  for (unsigned pair = 0; pair < sizeof holds; pair++) {
    bits |= (holds[pair] ? 1 : 2) << 2 * pair;
  }
  return bits;
}

TEST(every_condition_follows_the_flags) {
  for (uint32_t nzcv = 0; nzcv < 16; nzcv++) {
    uint32_t expected = conditions_that_hold(nzcv << 28);
    RUN(CONDITIONS_BY("it \\cond; orr\\cond r0, #.Lbit"), 0, nzcv << 28);
    EXPECT(expected, after.r0);
    RUN(CONDITIONS_BY("b\\cond 2f; bic r0, #.Lbit; 2:"), 0x3FFF, nzcv << 28);
    EXPECT(expected, after.r0);
  }
}

TEST(narrow_instructions_keep_the_flags_in_an_it_block) {
  RUN("cmp r0, r0; itttt eq; addeq r1, #1; moveq r2, #7; lsleq r2, #1; negeq r3, r1");
  EXPECT(Z | C, after.apsr);
  EXPECT(14, after.r2);
  EXPECT(~0u, after.r3);
}

TEST(a_compare_steers_the_rest_of_its_block) {
  RUN("cmp r0, r0; itte eq; cmpeq r0, #1; moveq r1, #1; movne r2, #1");
  EXPECT(0, after.r1);
  EXPECT(1, after.r2);
}

TEST(a_skipped_instruction_has_no_effect) {
  CCR = STKALIGN | DIV_0_TRP;
  SYNCHRONIZE();
  RUN("cmp r0, r0; itttt ne; ldrne r3, [r0], #4; udivne r3, r0, r1; svcne #0; ldmne r2, {r3, r4};"
      "itt ne; strne r0, [r0]; msrne primask, r2; dsb; isb",
      HOLE, 0, 1);
  EXPECT_NONE_TAKEN();
  EXPECT(HOLE, after.r0);
  EXPECT(0x33333333, after.r3);
  EXPECT(0, MRS(primask));
}

TEST(svc_stacks_the_state_of_the_next_instruction) {
  RUN("cmp r0, r0; itete eq; svceq #0; 1: addne r0, #1; addeq r0, #2; addne r0, #4; add r0, #8");
  EXPECT_TAKEN(SVCALL);
  EXPECT(after.mark, taken[0].frame.pc);
  EXPECT(0x16, IT_STATE(taken[0].frame.xpsr));
  EXPECT(10, after.r0);
  EXPECT(Z | C, after.apsr);
  RUN("cmp r0, r0; it eq; svceq #0");
  EXPECT_TAKEN(SVCALL);
  EXPECT(Z | C | THUMB, taken[0].frame.xpsr);
}

static void clear_z(Return *r) { r->frame->xpsr &= ~Z; }

TEST(a_resumed_block_uses_the_stacked_flags) {
  hooks[SVCALL] = clear_z;
  RUN("cmp r0, r0; itete eq; svceq #0; addne r0, #1; addeq r0, #2; addne r0, #4");
  EXPECT(5, after.r0);
}

static void start_itt_eq(Return *r) { r->frame->xpsr |= BIT(10); }

TEST(a_return_can_enter_a_block_that_no_it_began) {
  hooks[SVCALL] = start_itt_eq;
  RUN("svc #0; adds r0, #1; adds r0, #2; adds r0, #4");
  EXPECT(4, after.r0);
}

TEST(a_fault_stacks_the_state_of_its_own_instruction) {
  RUN("cmp r0, r0; itete eq; 1: ldreq r1, [r0]; addne r2, #1; addeq r2, #2; addne r2, #4", HOLE);
  EXPECT_FAULT(BUS_FAULT, PRECISERR | BFARVALID);
  EXPECT(0x0B, IT_STATE(taken[0].frame.xpsr));
  RUN("cmp r0, #0; itete eq; addeq r2, #1; 1: ldmne r1, {r3, r4}; addeq r2, #2; addne r2, #4", 1,
      2);
  EXPECT_FAULT(USAGE_FAULT, UNALIGNED);
  EXPECT(0x16, IT_STATE(taken[0].frame.xpsr));
  RUN("cmp r0, r0; itete eq; addeq r2, #1; addne r2, #2; 1: udfeq #0; addne r2, #4");
  EXPECT_FAULT(USAGE_FAULT, UNDEFINSTR);
  EXPECT(0x0C, IT_STATE(taken[0].frame.xpsr));
  EXPECT(1, after.r2);
  RUN("cmp r0, #0; itete eq; addeq r2, #1; addne r2, #2; addeq r2, #4; 1: ldrne r1, [r0]", HOLE);
  EXPECT_FAULT(BUS_FAULT, PRECISERR | BFARVALID);
  EXPECT(0x18, IT_STATE(taken[0].frame.xpsr));
  EXPECT(2, after.r2);
}

TEST(a_branch_ends_the_block_before_its_target_faults) {
  RUN("cmp r0, r0; it eq; bxeq r0", HOLE | 1);
  EXPECT_FAULT_AT(BUS_FAULT, IBUSERR, HOLE);
  EXPECT(Z | C | THUMB, taken[0].frame.xpsr);
}

static void point_r0_at_ram(Return *r) { r->frame->r0 = ADDRESS(process_stack); }

TEST(a_repaired_fault_finishes_its_block) {
  process_stack[0] = 0x600D;
  hooks[BUS_FAULT] = point_r0_at_ram;
  RUN("cmp r0, r0; ittet eq; addeq r2, #1; 1: ldreq r1, [r0]; addne r2, #2; addeq r2, #4", HOLE);
  EXPECT_FAULT(BUS_FAULT, PRECISERR | BFARVALID);
  EXPECT(0x600D, after.r1);
  EXPECT(5, after.r2);
  EXPECT(Z | C, after.apsr);
}
