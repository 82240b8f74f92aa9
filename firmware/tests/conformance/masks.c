// PRIMASK, BASEPRI and FAULTMASK (ARMv7-M B1.4.3, B5.2).
#include "harness/test.h"

TEST(mask_registers_keep_only_their_bits) {
  RUN("msr primask, r0; msr basepri, r0; msr faultmask, r0;"
      "mrs r1, primask; mrs r2, basepri; mrs r3, faultmask; mrs r4, basepri_max",
      ~0u);
  EXPECT(1, after.r1);
  EXPECT(0xFF, after.r2);
  EXPECT(1, after.r3);
  EXPECT(0xFF, after.r4);
  MSR(primask, 2);
  MSR(faultmask, 2);
  EXPECT(0, MRS(primask) | MRS(faultmask));
}

TEST(cps_changes_only_the_named_masks) {
  RUN("cpsid i; mrs r0, primask; mrs r1, faultmask;"
      "cpsid f; cpsie i; mrs r2, primask; mrs r3, faultmask;"
      "cpsid if; cpsie f; mrs r4, primask; mrs r5, faultmask");
  EXPECT(1, after.r0);
  EXPECT(0, after.r1);
  EXPECT(0, after.r2);
  EXPECT(1, after.r3);
  EXPECT(1, after.r4);
  EXPECT(0, after.r5);
}

TEST(primask_holds_back_priority_zero) {
  enable(IRQ_A, 0);
  RUN("cpsid i;" TRIGGER_IRQ_A "movs r0, #1; cpsie i; isb; movs r0, #2");
  EXPECT_TAKEN(IRQ_A);
  EXPECT(1, taken[0].frame.r0);
}

TEST(faultmask_holds_back_priority_zero) {
  enable(IRQ_A, 0);
  RUN("cpsid f;" TRIGGER_IRQ_A "movs r0, #1; cpsie f; isb; movs r0, #2");
  EXPECT_TAKEN(IRQ_A);
  EXPECT(1, taken[0].frame.r0);
}

TEST(basepri_holds_back_its_own_level_and_below) {
  enable(IRQ_A, 0x82);
  enable(IRQ_B, 0x80);
  enable(IRQ_C, 0x7E);
  MSR(basepri, 0x80);
  ISPR(0) = QUIET_LINES;
  SYNCHRONIZE();
  EXPECT_TAKEN(IRQ_C);
  MSR(basepri, 0x82);
  EXPECT_TAKEN(IRQ_B);
  MSR(basepri, 0);
  EXPECT_TAKEN(IRQ_A);
}

TEST(basepri_masks_by_group) {
  AIRCR = VECTKEY | PRIGROUP(5);
  enable(IRQ_A, 0x80);
  enable(IRQ_B, 0x7F);
  MSR(basepri, 0xBF);
  pend(IRQ_A);
  pend(IRQ_B);
  EXPECT_TAKEN(IRQ_B);
  EXPECT(0xBF, MRS(basepri));
  AIRCR = VECTKEY | PRIGROUP(0);
  SYNCHRONIZE();
  EXPECT_TAKEN(IRQ_A);
}

TEST(basepri_in_group_zero_masks_everything) {
  enable(IRQ_A, 0);
  MSR(basepri, 1);
  pend(IRQ_A);
  EXPECT_NONE_TAKEN();
}

TEST(basepri_max_only_raises) {
  MSR(basepri_max, 0x80);
  EXPECT(0x80, MRS(basepri));
  MSR(basepri_max, 0x81);
  EXPECT(0x80, MRS(basepri));
  MSR(basepri_max, 0);
  EXPECT(0x80, MRS(basepri));
  MSR(basepri_max, 0x100);
  EXPECT(0x80, MRS(basepri));
  MSR(basepri_max, 0x17F);
  EXPECT(0x7F, MRS(basepri));
}

static void set_all_masks(Return *r) {
  (void)r;
  EXPECT(0, MRS(primask) | MRS(faultmask) | MRS(basepri));
  MSR(basepri, 0x40);
  EXECUTE("cpsid if");
}

TEST(return_clears_faultmask_alone) {
  hooks[PENDSV] = set_all_masks;
  pend(PENDSV);
  EXPECT(0, MRS(faultmask));
  EXPECT(1, MRS(primask));
  EXPECT(0x40, MRS(basepri));
}

static void set_primask_and_pend_a(Return *r) {
  (void)r;
  EXECUTE("cpsid i");
  pend(IRQ_A);
}

static void set_faultmask_and_pend_a(Return *r) {
  (void)r;
  EXECUTE("cpsid f");
  pend(IRQ_A);
}

TEST(tail_chaining_obeys_the_masks_after_return) {
  enable(IRQ_A, 0);
  set_priority(PENDSV, 0x80);
  hooks[PENDSV] = set_faultmask_and_pend_a;
  pend(PENDSV);
  EXPECT_TAKEN(PENDSV, IRQ_A);
  hooks[PENDSV] = set_primask_and_pend_a;
  pend(PENDSV);
  EXPECT_TAKEN(PENDSV);
  MSR(primask, 0);
  EXPECT_TAKEN(IRQ_A);
}

TEST(nmi_passes_every_mask_and_keeps_faultmask) {
  MSR(basepri, 2);
  EXECUTE("cpsid if");
  pend(NMI);
  EXPECT_TAKEN(NMI);
  EXPECT(1, MRS(faultmask));
}

static void try_to_set_faultmask(Return *r) {
  (void)r;
  EXECUTE("cpsid f");
  EXPECT(0, MRS(faultmask));
  MSR(faultmask, 1);
  EXPECT(0, MRS(faultmask));
  EXECUTE("cpsie f");  // Spares a core that got it wrong a lockup.
}

// QEMU lets them.
TEST_NOT_ON_QEMU(nmi_and_hardfault_cannot_set_faultmask) {
  hooks[NMI] = try_to_set_faultmask;
  hooks[HARD_FAULT] = try_to_set_faultmask;
  pend(NMI);
  RUN("cpsid i; svc #0");
  EXPECT_TAKEN(NMI, HARD_FAULT);
}
