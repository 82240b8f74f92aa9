// Code that is written, run and written again.
#include "harness/test.h"

#define MOVS_R0(n) (0x2000 | (n))
#define ADDS_R0(n) (0x3000 | (n))
#define BX_LR 0x4770
#define DSB 0xF3BF, 0x8F4F
#define ISB 0xF3BF, 0x8F6F
#define STRH_R2_AT_R1 0x800A
#define CMP_R0_R0 0x4280
#define IT_NE 0xBF18
#define NOP 0xBF00
#define UDF 0xDE00

#define WRITE_CODE(address, ...)                             \
  do {                                                       \
    static const uint16_t code[] = {__VA_ARGS__};            \
    write_code(address, code, sizeof code / sizeof code[0]); \
  } while (0)

static void write_code(uint32_t address, const uint16_t *code, unsigned halfwords) {
  for (unsigned i = 0; i < halfwords; i++) {
    HALFWORD(address + 2 * i) = code[i];
  }
}

static uint32_t call(uint32_t address, uint32_t r1, uint32_t r2) {
  RUN("mov r4, r0; movs r0, #0; dsb; isb; blx r4", address | 1, r1, r2);
  return after.r0;
}

TEST(code_changes_with_a_store_of_any_width) {
  WRITE_CODE(SCRATCH_CODE, MOVS_R0(1), ADDS_R0(0), BX_LR);
  EXPECT(1, call(SCRATCH_CODE, 0, 0));
  BYTE(SCRATCH_CODE) = 2;
  EXPECT(2, call(SCRATCH_CODE, 0, 0));
  HALFWORD(SCRATCH_CODE + 2) = ADDS_R0(3);
  EXPECT(5, call(SCRATCH_CODE, 0, 0));
  WORD(SCRATCH_CODE) = ADDS_R0(4) << 16 | MOVS_R0(5);
  EXPECT(9, call(SCRATCH_CODE, 0, 0));
  RUN("stm r0, {r1, r2}", SCRATCH_CODE, NOP << 16 | MOVS_R0(6), BX_LR << 16 | ADDS_R0(7));
  EXPECT(13, call(SCRATCH_CODE, 0, 0));
}

TEST(code_changes_its_own_next_instruction) {
  WRITE_CODE(SCRATCH_CODE, STRH_R2_AT_R1, DSB, ISB, MOVS_R0(0), BX_LR);
  for (unsigned n = 1; n <= 20; n++) {
    EXPECT(n, call(SCRATCH_CODE, SCRATCH_CODE + 10, MOVS_R0(n)));
  }
}

TEST(code_changes_the_length_of_an_instruction) {
  const uint32_t across_1k = SCRATCH_CODE + 0x3FE;
  WRITE_CODE(across_1k, MOVS_R0(1), ADDS_R0(2), BX_LR);
  EXPECT(3, call(across_1k, 0, 0));
  WRITE_CODE(across_1k, 0xF241, 0x2034);  // movw r0, #0x1234
  EXPECT(0x1234, call(across_1k, 0, 0));
  HALFWORD(across_1k + 2) = 0x2056;
  EXPECT(0x1256, call(across_1k, 0, 0));
}

TEST(code_gains_an_it_block) {
  WRITE_CODE(SCRATCH_CODE, CMP_R0_R0, NOP, ADDS_R0(1), ADDS_R0(2), BX_LR);
  EXPECT(3, call(SCRATCH_CODE, 0, 0));
  HALFWORD(SCRATCH_CODE + 2) = IT_NE;
  EXPECT(2, call(SCRATCH_CODE, 0, 0));
}

static void patch_faulting_instruction(Return *r) {
  HALFWORD(r->frame->pc) = ADDS_R0(2);
  SYNCHRONIZE();
}

TEST(a_handler_patches_the_instruction_that_faulted) {
  hooks[USAGE_FAULT] = patch_faulting_instruction;
  WRITE_CODE(SCRATCH_CODE, ADDS_R0(1), UDF, BX_LR);
  EXPECT(3, call(SCRATCH_CODE, 0, 0));
  EXPECT_FAULT_AT(USAGE_FAULT, UNDEFINSTR, SCRATCH_CODE + 2);
}

TEST(code_runs_from_the_system_bus) {
  start_clock(AMBA_SRAM_EN);
  WRITE_CODE(BUFFER_RAM, MOVS_R0(1), BX_LR);
  EXPECT(1, call(BUFFER_RAM, 0, 0));
  WORD(0x22080004) = 1;  // Bit 1, through its bit-band alias.
  EXPECT(3, call(BUFFER_RAM, 0, 0));
}
