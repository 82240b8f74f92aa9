// Loads, stores and branches (ARMv7-M A7.7).
#include "harness/test.h"

static volatile uint32_t words[4];

// Byte i holds 0x80 + i.
static uint32_t fresh_words(void) {
  for (unsigned i = 0; i < 4; i++) {
    words[i] = 0x83828180 + 0x04040404 * i;
  }
  return ADDRESS(words);
}

TEST(loads_extend_by_sign_or_zero) {
  RUN("ldrb r2, [r0, #1]; ldrsb r3, [r0, r1]; ldrh r4, [r0, #2]; ldrsh r5, [r0, r1, lsl #1]",
      fresh_words(), 3);
  EXPECT(0x81, after.r2);
  EXPECT(0xFFFFFF83, after.r3);
  EXPECT(0x8382, after.r4);
  EXPECT(0xFFFF8786, after.r5);
}

TEST(single_transfers_may_be_unaligned) {
  RUN("ldr r2, [r0, #1]; ldrsh r3, [r0, #3]; str r1, [r0, #6]; strh r1, [r0, #11]", fresh_words(),
      0x11223344);
  EXPECT(0x84838281, after.r2);
  EXPECT(0xFFFF8483, after.r3);
  EXPECT(0x33448584, words[1]);
  EXPECT(0x448A1122, words[2]);
  EXPECT(0x8F8E8D33, words[3]);
}

TEST(indexing_writes_the_base_back) {
  RUN("ldr r1, [r0, #8]!; ldr r2, [r0], #-4; strb r3, [r0, #-1]!", fresh_words());
  EXPECT(0x8B8A8988, after.r1);
  EXPECT(0x8B8A8988, after.r2);
  EXPECT(0x33828180, words[0]);
  EXPECT(ADDRESS(words) + 3, after.r0);
}

TEST(doubleword_transfers_take_any_two_registers) {
  RUN("ldrd r2, r1, [r0, #4]!; strd r5, r3, [r0], #8", fresh_words());
  EXPECT(0x87868584, after.r2);
  EXPECT(0x8B8A8988, after.r1);
  EXPECT(0x55555555, words[1]);
  EXPECT(0x33333333, words[2]);
  EXPECT(ADDRESS(words[3]), after.r0);
}

TEST(multiple_transfers_put_low_registers_lowest) {
  RUN("stm r0!, {r3, r5, r7}; ldmdb r0!, {r1, r2}; mov r4, r0; ldm r0, {r0, r6}", fresh_words());
  EXPECT(0x33333333, words[0]);
  EXPECT(0x55555555, after.r1);
  EXPECT(0x77777777, after.r2);
  EXPECT(ADDRESS(words[1]), after.r4);
  EXPECT(0x55555555, after.r0);
}

TEST(pc_reads_four_ahead_and_aligned_for_literals) {
  RUN("nop; 1: mov r0, pc; nop; ldr r1, [pc, #0]; b 2f; nop; .word 0x12345678; 2:");
  EXPECT(after.mark + 4, after.r0);
  EXPECT(0xBF00E002, after.r1);  // The branch and the nop.
  RUN("nop; 1: addw r0, pc, #0; ldr r1, =0x12345678");
  EXPECT(after.mark + 2, after.r0);
  EXPECT(0x12345678, after.r1);
}

TEST(calls_leave_an_odd_return_address) {
  RUN("bl 2f; 1: udf #0; 2: mov r0, lr");
  EXPECT(after.mark | 1, after.r0);
  RUN("adr lr, 2f + 1; blx lr; 1: udf #0; 2: mov r0, lr");
  EXPECT(after.mark | 1, after.r0);
  EXPECT_NONE_TAKEN();
}

TEST(mov_and_add_to_pc_ignore_bit_zero) {
  RUN("adr.w r0, 2f; mov pc, r0; udf #0; 2: add pc, r1; udf #1; udf #2; movs r2, #1", 0, 3);
  EXPECT_NONE_TAKEN();
  EXPECT(1, after.r2);
}

TEST(table_branches_pick_their_case) {
  for (unsigned i = 0; i < 3; i++) {
    RUN("tbb [pc, r0]; .byte 4, 3, 2, 0; adds r1, #1; adds r1, #1; adds r1, #1;"
        "tbh [pc, r0, lsl #1]; .hword 3, 4, 5; adds r2, #1; adds r2, #1; adds r2, #1",
        i);
    EXPECT(i + 1, after.r1);
    EXPECT(3 - i, after.r2);
  }
}

TEST(compare_and_branch_keeps_the_flags) {
  RUN("cbz r0, 2f; add r2, #1; 2: cbnz r0, 3f; add r2, #2; 3: cbz r1, 4f; add r2, #4;"
      "4: cbnz r1, 5f; add r2, #8; 5:",
      0, 0x80000000);
  EXPECT(6, after.r2);
  EXPECT(0, after.apsr);
}

TEST(hints_and_barriers_change_nothing) {
  RUN("nop; nop.w; yield; yield.w; dbg #0; dmb; dsb; isb; .inst.n 0xBF70; .inst.w 0xF3AF8007;"
      "add r0, #1");
  EXPECT_NONE_TAKEN();
  EXPECT(1, after.r0);
  EXPECT(0, after.apsr);
}
