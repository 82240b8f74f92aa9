// Results and flags of the data-processing instructions (ARMv7-M A7.7).
#include "harness/test.h"

typedef struct {
  uint32_t r1, r2, flags_before, r0, flags_after;
} Case;

static void expect_case(unsigned line, const uint32_t *snippet, const Case *values) {
  run_snippet(values->flags_before, values->r1, values->r2, snippet);
  expect_taken(line, 0, 0);
  expect(line, values->r0, after.r0);
  expect(line, values->flags_after, after.apsr);
}

// CASE(code, r1, r2, flags before, r0 after, flags after). r0 starts as a copy of r1.
#define CASE(code, ...)                                                               \
  do {                                                                                \
    static const Case values = {__VA_ARGS__};                                         \
    expect_case(__LINE__, ASSEMBLE("msr apsr_nzcvq, r0; mov r0, r1;" code), &values); \
  } while (0)

#define MIN 0x80000000
#define MAX 0x7FFFFFFF

TEST(addition) {
  CASE("adds r0, r1, r2", 2, 3, N | Z | C | V, 5, 0);
  CASE("adds r0, r1, r2", MAX, 1, 0, MIN, N | V);
  CASE("adds r0, r1, r2", -1, 1, 0, 0, Z | C);
  CASE("adds r0, r1, r2", MIN, MIN, Q, 0, Z | C | V | Q);
  CASE("adcs r0, r2", -1, 0, C, 0, Z | C);
  CASE("adcs r0, r2", MAX, 0, C, MIN, N | V);
  CASE("adcs r0, r2", -1, -1, C, -1, N | C);
  CASE("add r0, r1, r2, lsl #4", 1, 2, Z, 33, Z);
  CASE("addw r0, r1, #4095", 1, 0, 0, 4096, 0);
  CASE("cmn r1, r2", -5, 5, 0, -5, Z | C);
}

TEST(subtraction) {
  CASE("subs r0, r1, r2", 5, 5, 0, 0, Z | C);
  CASE("subs r0, r1, r2", 0, 1, C, -1, N);
  CASE("subs r0, r1, r2", MIN, 1, 0, MAX, C | V);
  CASE("sbcs r0, r2", 5, 5, 0, -1, N);
  CASE("sbcs r0, r2", 5, 4, 0, 0, Z | C);
  CASE("sbcs r0, r2", 0, -1, 0, 0, Z);
  CASE("negs r0, r1", MIN, 0, 0, MIN, N | V);
  CASE("negs r0, r1", 0, 0, 0, 0, Z | C);
  CASE("rsbs r0, r1, r2, asr #1", 1, -4, 0, -3, N | C);
  CASE("cmp r1, r2", MAX, -1, 0, MAX, N | V);
}

TEST(logic) {
  CASE("ands r0, r2", 0xF0, 0x0F, C | V, 0, Z | C | V);
  CASE("orrs r0, r2", MIN, 1, Z, 0x80000001, N);
  CASE("eors r0, r1, r2, lsr #1", 0xFF, 0x1F, 0, 0xF0, C);
  CASE("bics r0, r2", 0xFF, 0x0F, 0, 0xF0, 0);
  CASE("orns r0, r1, r2", 1, 0xFFFF, 0, 0xFFFF0001, N);
  CASE("mvns r0, r1", -1, 0, 0, 0, Z);
  CASE("teq r1, r2", 7, 7, V, 7, Z | V);
  CASE("tst r1, r2, lsl #1", 2, 0x80000001, 0, 2, C);
}

TEST(immediates) {
  CASE("movs r0, #0x80000000", 0, 0, 0, MIN, N | C);
  CASE("movs r0, #0x100", 0, 0, C, 0x100, 0);
  CASE("movs r0, #0xAB00AB00", 0, 0, 0, 0xAB00AB00, N);
  CASE("ands r0, r1, #0x00FF00FF", -1, 0, C, 0x00FF00FF, C);
  CASE("movw r0, #0xBEEF", -1, 0, 0, 0xBEEF, 0);
  CASE("movt r0, #0xDEAD", 0x1234BEEF, 0, 0, 0xDEADBEEF, 0);
}

TEST(shifts_by_a_constant) {
  CASE("lsls r0, r1, #1", 0xC0000000, 0, 0, MIN, N | C);
  CASE("movs r0, r1", 0, 0, C, 0, Z | C);
  CASE("lsrs r0, r1, #32", MIN, 0, 0, 0, Z | C);
  CASE("asrs r0, r1, #32", MIN, 0, 0, -1, N | C);
  CASE("asrs r0, r1, #4", 0x80000007, 0, C, 0xF8000000, N);
  CASE("rors r0, r1, #8", 0x12345680, 0, 0, 0x80123456, N | C);
  CASE("rrxs r0, r1", 2, 0, C, 0x80000001, N);
  CASE("rrxs r0, r1", 1, 0, 0, 0, Z | C);
}

TEST(shifts_by_a_register) {
  CASE("lsls r0, r2", 1, 0, C, 1, C);
  CASE("lsls r0, r2", 1, 32, 0, 0, Z | C);
  CASE("lsls r0, r2", -1, 33, C, 0, Z);
  CASE("lsls r0, r2", 1, 0x101, 0, 2, 0);
  CASE("lsrs r0, r2", MIN, 32, 0, 0, Z | C);
  CASE("lsrs r0, r2", -1, 33, C, 0, Z);
  CASE("asrs r0, r2", MIN, 255, 0, -1, N | C);
  CASE("rors r0, r2", MIN, 32, 0, MIN, N | C);
  CASE("rors r0, r2", 0x12, 36, C, 0x20000001, 0);
  CASE("lsl r0, r1, r2", 1, 64, 0, 0, 0);
}

TEST(multiplication) {
  CASE("muls r0, r2", 0x10000, 0x10000, C | V, 0, Z | C | V);
  CASE("muls r0, r2", -3, 5, 0, -15, N);
  CASE("mla r0, r1, r2, r1", 6, 7, 0, 48, 0);
  CASE("mls r0, r1, r2, r1", 6, 7, 0, -36, 0);
  CASE("umull r0, r3, r1, r2", -1, -1, 0, 1, 0);
  CASE("umull r3, r0, r1, r2", -1, -1, 0, 0xFFFFFFFE, 0);
  CASE("smull r3, r0, r1, r2", -1, -1, 0, 0, 0);
  CASE("smull r3, r0, r1, r2", MIN, MAX, 0, 0xC0000000, 0);
  CASE("mov r3, #-1; umlal r3, r0, r1, r2", 1, 1, 0, 2, 0);
  CASE("mov r3, #0; smlal r3, r0, r1, r2", 1, -1, 0, 0, 0);
}

TEST(division) {
  CASE("udiv r0, r1, r2", -1, 16, 0, 0x0FFFFFFF, 0);
  CASE("udiv r0, r1, r2", MAX, MIN, N, 0, N);
  CASE("sdiv r0, r1, r2", -7, 2, 0, -3, 0);
  CASE("sdiv r0, r1, r2", -7, -2, 0, 3, 0);
  CASE("sdiv r0, r1, r2", MIN, -1, 0, MIN, 0);
  CASE("udiv r0, r1, r2", 7, 0, 0, 0, 0);
  CASE("sdiv r0, r1, r2", -7, 0, 0, 0, 0);
}

TEST(saturation) {
  CASE("ssat r0, #8, r1", 127, 0, 0, 127, 0);
  CASE("ssat r0, #8, r1", 128, 0, 0, 127, Q);
  CASE("ssat r0, #8, r1", -129, 0, 0, -128, Q);
  CASE("ssat r0, #32, r1", MIN, 0, 0, MIN, 0);
  CASE("ssat r0, #16, r1, asr #4", -32, 0, Q, -2, Q);
  CASE("usat r0, #8, r1", -1, 0, 0, 0, Q);
  CASE("usat r0, #8, r1, lsl #4", 16, 0, 0, 255, Q);
  CASE("usat r0, #0, r1", 1, 0, 0, 0, Q);
}

TEST(bit_fields) {
  CASE("bfi r0, r2, #8, #12", -1, 0xF123, 0, 0xFFF123FF, 0);
  CASE("bfi r0, r2, #0, #32", -1, 5, 0, 5, 0);
  CASE("bfc r0, #28, #4", -1, 0, 0, 0x0FFFFFFF, 0);
  CASE("ubfx r0, r1, #4, #8", 0xABCD, 0, 0, 0xBC, 0);
  CASE("sbfx r0, r1, #4, #8", 0xABCD, 0, 0, 0xFFFFFFBC, 0);
  CASE("sbfx r0, r1, #31, #1", MIN, 0, 0, -1, 0);
  CASE("clz r0, r1", 0, 0, 0, 32, 0);
  CASE("clz r0, r1", 0x00010000, 0, 0, 15, 0);
}

TEST(extension_and_reversal) {
  CASE("sxtb r0, r1", 0x180, 0, 0, 0xFFFFFF80, 0);
  CASE("sxth r0, r1, ror #24", 0x34000092, 0, 0, 0xFFFF9234, 0);
  CASE("uxtb r0, r1, ror #16", 0x12F45678, 0, 0, 0xF4, 0);
  CASE("uxth r0, r1", 0x1234F678, 0, 0, 0xF678, 0);
  CASE("rev r0, r1", 0x12345678, 0, 0, 0x78563412, 0);
  CASE("rev16 r0, r1", 0x12345678, 0, 0, 0x34127856, 0);
  CASE("revsh r0, r1", 0x12345680, 0, 0, 0xFFFF8056, 0);
  CASE("rbit r0, r1", 0x12345678, 0, 0, 0x1E6A2C48, 0);
}
