// The start state, and the System Control Block's plain registers (ARMv7-M B3.2).
#include "harness/startup.h"
#include "harness/test.h"

TEST(start_is_privileged_thread_mode_on_msp) {
  EXPECT(DATA_RAM_END, at_start.sp);
  EXPECT(0, at_start.ipsr);
  EXPECT(0, at_start.control);
  EXPECT(0, at_start.primask);
  EXPECT(0, at_start.faultmask);
  EXPECT(0, at_start.basepri);
}

TEST(system_registers_start_at_reset_values) {
  EXPECT(ADDRESS(vectors), at_start.vtor);
  EXPECT(0xFA050000, at_start.aircr);
  EXPECT(STKALIGN, at_start.ccr);
  EXPECT(0, at_start.scr);
  EXPECT(0, at_start.shcsr);
  EXPECT(0, at_start.cfsr);
  EXPECT(0, at_start.hfsr);
}

TEST(identification_registers_describe_the_core) {
  CPUID = 0;
  EXPECT(on_qemu() ? QEMU_CPUID : SEC2410_CPUID, CPUID);
  EXPECT(on_qemu() ? 0 : 3, ICTR);
  EXPECT(on_qemu() ? 0x800 : 0, MPU_TYPE);
  EXPECT(on_qemu() ? 0 : NOREF, SYST_CALIB & NOREF);
}

TEST(aircr_needs_its_key) {
  AIRCR = PRIGROUP(5);
  EXPECT(0xFA050000, AIRCR);
  AIRCR = 0xFA050000 | PRIGROUP(5);
  EXPECT(0xFA050000, AIRCR);
  AIRCR = VECTKEY | PRIGROUP(5);
  EXPECT(0xFA050500, AIRCR);
  AIRCR = PRIGROUP(2);
  EXPECT(0xFA050500, AIRCR);
}

TEST(ccr_and_scr_hold_their_fields) {
  CCR = ~0u;
  uint32_t ccr = CCR;
  CCR = STKALIGN;
  EXPECT(0x31B, ccr);
  SCR = SLEEPONEXIT | SEVONPEND;
  EXPECT(SLEEPONEXIT | SEVONPEND, SCR);
  SCR = 0;
  EXPECT(0, SCR);
}

TEST(system_priorities_take_words_and_bytes) {
  SHPR1 = 0x00332211;
  SHPR2 = 0x44000000;
  SHPR3 = 0x77660055;
  EXPECT(0x22, BYTE(0xE000ED19));
  EXPECT(0x44, BYTE(0xE000ED1F));
  EXPECT(0x7766, HALFWORD(0xE000ED22));
  BYTE(0xE000ED22) = 0xFF;
  EXPECT(0x77FF0055, SHPR3);
}

TEST(reserved_system_priorities_read_zero) {
  SHPR1 = ~0u;
  SHPR2 = ~0u;
  SHPR3 = ~0u;
  EXPECT(0x00FFFFFF, SHPR1);
  EXPECT(0xFF000000, SHPR2);
  EXPECT(0xFFFF00FF, SHPR3);
}

TEST(vtor_drops_its_low_seven_bits) {
  VTOR = SCRATCH_VECTORS | 0xFF;
  EXPECT(SCRATCH_VECTORS | 0x80, VTOR);
}

__attribute__((naked)) static void put_ipsr_in_r4(void) { __asm("mrs r4, ipsr; bx lr"); }

TEST(vtor_moves_the_vector_table) {
  enable(IRQ_A, 0);
  replace_vector(IRQ_A, (uintptr_t)put_ipsr_in_r4);
  RUN(TRIGGER_IRQ_A);
  EXPECT(IRQ_A, after.r4);
  EXPECT_NONE_TAKEN();
  VTOR = ADDRESS(vectors);
  pend(IRQ_A);
  EXPECT_TAKEN(IRQ_A);
}

TEST(a_vector_is_read_at_each_entry) {
  replace_vector(SVCALL, (uintptr_t)exception_entry);
  RUN("svc #0; str r1, [r0]; dsb; svc #0", SCRATCH_VECTORS + 4 * SVCALL, (uint32_t)put_ipsr_in_r4);
  EXPECT_TAKEN(SVCALL);
  EXPECT(SVCALL, after.r4);
}

TEST(vectors_may_lie_on_the_system_bus) {
  start_clock(AMBA_SRAM_EN);
  for (unsigned i = 0; i < FIRST_IRQ; i++) {
    WORD(BUFFER_RAM + 4 * i) = i == SVCALL ? (uintptr_t)put_ipsr_in_r4 : vectors[i];
  }
  VTOR = BUFFER_RAM;
  SYNCHRONIZE();
  RUN("svc #0");
  EXPECT(SVCALL, after.r4);
}
