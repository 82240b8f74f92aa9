// UsageFault's causes (ARMv7-M B1.5.14), but for those of invalid_returns.c.
#include "harness/test.h"

static __attribute__((aligned(8))) volatile uint32_t words[4];

// The instruction must fault before it changes r0, its destination, or r1, its base.
static void expect_usage_fault(unsigned line, const uint32_t *snippet, uint32_t cfsr, uint32_t r1) {
  run_snippet(0xD0, r1, 0, snippet);
  expect_fault(line, USAGE_FAULT, cfsr, after.mark);
  expect(line, 0xD0, after.r0);
  expect(line, r1, after.r1);
}

#define EXPECT_TRAP(cfsr, code, r1) expect_usage_fault(__LINE__, ASSEMBLE("1:" code), cfsr, r1)
#define EXPECT_UNDEFINED(code) EXPECT_TRAP(UNDEFINSTR, code, ADDRESS(words))
#define EXPECT_NOCP(code) EXPECT_TRAP(NOCP, code, ADDRESS(words))
#define EXPECT_UNALIGNED(code, offset) EXPECT_TRAP(UNALIGNED, code, ADDRESS(words) + (offset))

TEST(udf_is_undefined) {
  EXPECT_UNDEFINED("udf #0");
  EXPECT_UNDEFINED("udf #255");
  EXPECT_UNDEFINED("udf.w #0x1234");
  EXPECT(FAULTS_ENABLED | USGFAULTACT, taken[0].shcsr);
}

TEST(dsp_instructions_are_undefined) {
  EXPECT_UNDEFINED(".inst.w 0xFA81F002");  // sadd8
  EXPECT_UNDEFINED(".inst.w 0xFAD1F052");  // uqsub16
  EXPECT_UNDEFINED(".inst.w 0xFA82F081");  // qadd
  EXPECT_UNDEFINED(".inst.w 0xFAA1F082");  // sel
  EXPECT_UNDEFINED(".inst.w 0xEAC10002");  // pkhbt
  EXPECT_UNDEFINED(".inst.w 0xFA2FF081");  // sxtb16
  EXPECT_UNDEFINED(".inst.w 0xFB11F002");  // smulbb
  EXPECT_UNDEFINED(".inst.w 0xFB51F002");  // smmul
  EXPECT_UNDEFINED(".inst.w 0xFBC20183");  // smlalbb
  EXPECT_UNDEFINED(".inst.w 0xFBE20163");  // umaal
}

TEST(armv8m_instructions_are_undefined) {
  EXPECT_UNDEFINED(".inst.w 0xE8D10FAF");  // lda
  EXPECT_UNDEFINED(".inst.w 0xE8D10F8F");  // ldab
  EXPECT_UNDEFINED(".inst.w 0xE8C10FAF");  // stl
  EXPECT_UNDEFINED(".inst.w 0xE8D10FEF");  // ldaex
  EXPECT_UNDEFINED(".inst.w 0xE8C12FE0");  // stlex
}

TEST(a_profile_instructions_are_undefined) {
  EXPECT_UNDEFINED(".inst.w 0xF000E800");  // blx to Arm code
  EXPECT_UNDEFINED(".inst.w 0xE991C000");  // rfeia
  EXPECT_UNDEFINED(".inst.w 0xF7F08000");  // smc
  EXPECT_UNDEFINED(".inst.w 0xFAC1F082");  // crc32b
}

// QEMU executes these on a Cortex-M3.
TEST_NOT_ON_QEMU(other_armv6_instructions_are_undefined) {
  EXPECT_UNDEFINED(".inst.w 0xFB71F002");  // usad8
  EXPECT_UNDEFINED(".inst.w 0xFB213002");  // smlad
  EXPECT_UNDEFINED(".inst.n 0xB658");      // setend
  EXPECT_UNDEFINED(".inst.w 0xF3210007");  // ssat16
  EXPECT_UNDEFINED(".inst.w 0xFA41F082");  // sxtab
  EXPECT_UNDEFINED(".inst.w 0xFA11F082");  // uxtah
  EXPECT_UNDEFINED(".inst.w 0xE8D1027F");  // ldrexd
}

TEST(coprocessor_instructions_raise_nocp) {
  EXPECT_NOCP("mrc p15, 0, r0, c0, c0, 0");
  EXPECT_NOCP("mcr p0, 0, r0, c0, c0, 0");
  EXPECT_NOCP("mrrc p1, 0, r0, r1, c0");
  EXPECT_NOCP("cdp2 p2, 0, c0, c0, c0, 0");
  EXPECT_NOCP("ldc p3, c0, [r1], #4");
  EXPECT_NOCP(".inst.w 0xEE300A00");  // vadd.f32
  EXPECT_NOCP(".inst.w 0xEE100A10");  // vmov
}

// The targets are word-aligned, because QEMU reports UNALIGNED for others.
TEST(invstate_at_the_target_of_an_even_branch) {
  RUN("adr r0, 1f; bx r0; .balign 4; 1: nop");
  EXPECT_FAULT(USAGE_FAULT, INVSTATE);
  EXPECT(0, taken[0].frame.xpsr);
  RUN("adr r0, 1f; blx r0; nop; .balign 4; 1: nop");
  EXPECT_FAULT(USAGE_FAULT, INVSTATE);
  EXPECT(after.mark - 3, taken[0].frame.lr);
  RUN("adr r0, 1f; mov r4, sp; push {r0}; pop {pc}; .balign 4; 1: nop");
  EXPECT_FAULT(USAGE_FAULT, INVSTATE);
  EXPECT(after.r4, after.sp);
  RUN("adr r0, 1f; push {r0}; ldr pc, [sp]; .balign 4; 1: nop");
  EXPECT_FAULT(USAGE_FAULT, INVSTATE);
}

static void toggle_thumb(Return *r) { r->frame->xpsr ^= THUMB; }

TEST(invstate_after_a_return_without_the_thumb_bit) {
  hooks[SVCALL] = toggle_thumb;
  RUN("nop; svc #0; 1: nop");
  EXPECT_TAKEN(SVCALL, USAGE_FAULT);
  EXPECT(INVSTATE, taken[1].cfsr);
  EXPECT(after.mark, taken[1].frame.pc);
}

TEST(invstate_inside_a_handler_with_an_even_vector) {
  uint32_t even = (uint32_t)exception_entry & ~1u;
  replace_vector(PENDSV, even);
  set_priority(PENDSV, 0x80);
  hooks[USAGE_FAULT] = toggle_thumb;
  pend(PENDSV);
  EXPECT_TAKEN(INSIDE(PENDSV, USAGE_FAULT), PENDSV);
  EXPECT(INVSTATE, taken[0].cfsr);
  EXPECT(even, taken[0].frame.pc);
}

TEST(multiple_transfers_must_be_aligned) {
  words[0] = words[1] = words[2] = 0;
  EXPECT_UNALIGNED("ldm r1!, {r0, r2}", 2);
  EXPECT_UNALIGNED("ldmdb r1, {r0, r2}", 9);
  EXPECT_UNALIGNED("stm r1!, {r0, r3}", 1);
  EXPECT_UNALIGNED("stmdb r1!, {r0, r3}", 10);
  EXPECT_UNALIGNED("ldrd r0, r2, [r1], #8", 2);
  EXPECT_UNALIGNED("strd r0, r3, [r1]", 3);
  EXPECT(0, words[0] | words[1] | words[2]);
}

TEST(exclusives_must_be_aligned) {
  EXPECT_UNALIGNED("ldrex r0, [r1]", 2);
  EXPECT_UNALIGNED("ldrexh r0, [r1]", 1);
}

// QEMU asks the monitor first.
TEST_NOT_ON_QEMU(strex_must_be_aligned_even_when_it_would_fail) {
  EXPECT_UNALIGNED("strex r0, r3, [r1]", 2);
  EXPECT_UNALIGNED("strexh r0, r3, [r1]", 1);
}

TEST(unalign_trp_traps_single_transfers) {
  words[0] = words[1] = 0;
  CCR = STKALIGN | UNALIGN_TRP;
  SYNCHRONIZE();
  EXPECT_UNALIGNED("ldr r0, [r1]", 2);
  EXPECT_UNALIGNED("ldr r0, [r1, #1]!", 0);
  EXPECT_UNALIGNED("ldrh r0, [r1]", 1);
  EXPECT_UNALIGNED("ldrsh r0, [r1, r2]", 3);
  EXPECT_UNALIGNED("ldrt r0, [r1]", 1);
  EXPECT_UNALIGNED("str r0, [r1], #4", 3);
  EXPECT_UNALIGNED("strh r0, [r1]", 1);
  EXPECT(0, words[0] | words[1]);
  RUN("ldrb r1, [r0, #1]; ldrh r1, [r0, #2]; ldrd r1, r2, [r0, #4]", ADDRESS(words));
  EXPECT_NONE_TAKEN();
}

TEST(unalign_trp_traps_tbh) {
  words[0] = 0;
  CCR = STKALIGN | UNALIGN_TRP;
  SYNCHRONIZE();
  EXPECT_UNALIGNED("tbh [r1, r2, lsl #1]", 1);
}

TEST(div_0_trp_traps_division_by_zero) {
  CCR = STKALIGN | DIV_0_TRP;
  SYNCHRONIZE();
  EXPECT_TRAP(DIVBYZERO, "udiv r0, r1, r2", 7);
  EXPECT_TRAP(DIVBYZERO, "sdiv r0, r1, r2", 0);
  RUN("udiv r0, r1, r2", 1, 0, 7);
  EXPECT_NONE_TAKEN();
  EXPECT(0, after.r0);
}

TEST(a_trapping_divide_keeps_the_write_before_it) {
  CCR = STKALIGN | DIV_0_TRP;
  SYNCHRONIZE();
  RUN("movs r3, #5; 1: udiv r0, r1, r2");
  EXPECT_FAULT(USAGE_FAULT, DIVBYZERO);
  EXPECT(5, after.r3);
}
