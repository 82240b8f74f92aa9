// What unprivileged code can and cannot do (ARMv7-M B1.3.1, B3.1.1, B5.2).
#include "harness/test.h"

#define EXPECT_REFUSED(address)                     \
  do {                                              \
    EXPECT_FAULT(BUS_FAULT, PRECISERR | BFARVALID); \
    EXPECT(address, taken[0].bfar);                 \
  } while (0)

TEST(control_has_two_bits) {
  RUN("msr control, r0; isb", ~0u);
  EXPECT(NPRIV | SPSEL, after.control);
}

TEST(unprivileged_code_cannot_write_control) {
  RUN(DROP_PRIVILEGE "msr control, r0; isb", SPSEL);
  EXPECT_NONE_TAKEN();
  EXPECT(NPRIV, after.control);
}

TEST(unprivileged_code_cannot_set_masks) {
  RUN(DROP_PRIVILEGE
      "cpsid if; msr primask, r0; msr faultmask, r0;"
      "msr basepri, r0; msr basepri_max, r0",
      0x41);
  EXPECT_NONE_TAKEN();
  EXPECT(0, MRS(primask) | MRS(faultmask) | MRS(basepri));
}

TEST(unprivileged_code_cannot_clear_masks) {
  MSR(basepri, 0x40);
  RUN("cpsid i;" DROP_PRIVILEGE "cpsie i; msr primask, r0; msr basepri, r0");
  EXPECT(1, MRS(primask));
  EXPECT(0x40, MRS(basepri));
}

TEST(unprivileged_code_reads_masks_and_stack_pointers_as_zero) {
  MSR(basepri, 0x40);
  RUN("cpsid i;" DROP_PRIVILEGE
      "mrs r3, primask; mrs r4, basepri; mrs r5, basepri_max; mrs r6, msp; mrs r7, psp");
  EXPECT(0, after.r3);
  EXPECT(0, after.r4);
  EXPECT(0, after.r5);
  EXPECT(0, after.r6);
  EXPECT(0, after.r7);
}

TEST(unprivileged_msr_reaches_flags_but_no_stack_pointer) {
  RUN("mov r4, sp;" DROP_PRIVILEGE "msr msp, r0; msr psp, r0; msr apsr_nzcvq, r1", 0x64000, Z | Q);
  EXPECT(after.r4, after.sp);
  EXPECT(PROCESS_STACK_TOP, MRS(psp));
  EXPECT(Z | Q, after.apsr);
}

static void use_privilege(Return *r) {
  (void)r;
  MSR(basepri, 0x40);
}

TEST(handlers_are_privileged_and_keep_npriv) {
  hooks[SVCALL] = use_privilege;
  RUN(USE_PSP DROP_PRIVILEGE "svc #0");
  EXPECT_TAKEN(SVCALL);
  EXPECT(NPRIV, taken[0].control);
  EXPECT(0x40, MRS(basepri));
  EXPECT(NPRIV | SPSEL, after.control);
}

static void toggle_npriv(Return *r) {
  (void)r;
  MSR(control, MRS(control) ^ NPRIV);
}

TEST(a_handler_sets_the_threads_privilege) {
  hooks[SVCALL] = toggle_npriv;
  RUN("svc #0; mrs r3, psp; svc #0; mrs r4, psp");
  EXPECT(0, after.r3);
  EXPECT(PROCESS_STACK_TOP, after.r4);
}

TEST(unprivileged_loads_from_the_system_control_space_fault) {
  RUN(DROP_PRIVILEGE "1: ldr r3, [r0]", ADDRESS(CPUID));
  EXPECT_REFUSED(ADDRESS(CPUID));
  EXPECT(0x33333333, after.r3);
  RUN(DROP_PRIVILEGE "1: ldr r3, [r0]", ADDRESS(SYST_CVR));
  EXPECT_REFUSED(ADDRESS(SYST_CVR));
}

// The space is Strongly-ordered, so the store is not buffered and its fault is precise.
TEST(unprivileged_stores_to_the_system_control_space_fault) {
  RUN(DROP_PRIVILEGE "1: str r1, [r0]; dsb; isb", ADDRESS(ISER(0)), LINE(IRQ_A));
  EXPECT_REFUSED(ADDRESS(ISER(0)));
  EXPECT(0, ISER(0));
}

TEST(ldrt_and_strt_are_unprivileged) {
  RUN("1: ldrt r3, [r0]", ADDRESS(CPUID));
  EXPECT_REFUSED(ADDRESS(CPUID));
  RUN("1: strbt r1, [r0]; dsb; isb", ADDRESS(IPR(0)), 0x80);
  EXPECT_REFUSED(ADDRESS(IPR(0)));
  EXPECT(0, IPR(0));
  RUN("strt r1, [r0, #4]; ldrsht r2, [r0, #6]", ADDRESS(process_stack), 0x80011234);
  EXPECT_NONE_TAKEN();
  EXPECT(0xFFFF8001, after.r2);
}

TEST(usersetmpend_opens_stir_alone) {
  enable(IRQ_A, 0);
  RUN(DROP_PRIVILEGE "1: str r1, [r0]; dsb; isb", ADDRESS(STIR), IRQ_A - FIRST_IRQ);
  EXPECT_REFUSED(ADDRESS(STIR));
  CCR = STKALIGN | USERSETMPEND;
  SYNCHRONIZE();
  RUN(DROP_PRIVILEGE TRIGGER_IRQ_A);
  EXPECT_TAKEN(IRQ_A);
  RUN(DROP_PRIVILEGE "1: str r1, [r0]; dsb; isb", ADDRESS(ISPR(0)), LINE(IRQ_A));
  EXPECT_REFUSED(ADDRESS(ISPR(0)));
}
