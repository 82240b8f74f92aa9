// The local exclusive monitor (ARMv7-M A3.4).
#include "harness/test.h"

static volatile uint32_t lock;

// The snippet has the lock's address in r0 and a new value in r1, and leaves STREX's status in r2.
#define EXPECT_STREX(status, value, code)    \
  do {                                       \
    lock = 0x11223344;                       \
    RUN(code, ADDRESS(lock), 0xAABBCCDD, 9); \
    EXPECT(status, after.r2);                \
    EXPECT(value, lock);                     \
  } while (0)

TEST(strex_succeeds_after_ldrex) {
  EXPECT_STREX(0, 0xAABBCCDD, "ldrex r3, [r0]; strex r2, r1, [r0]");
  EXPECT(0x11223344, after.r3);
  EXPECT_STREX(0, 0xAABBCCDD, "subs r0, #8; ldrex r3, [r0, #8]; strex r2, r1, [r0, #8]");
  EXPECT_STREX(0, 0xCCDD3344, "adds r0, #2; ldrexh r3, [r0]; strexh r2, r1, [r0]");
  EXPECT(0x1122, after.r3);
  EXPECT_STREX(0, 0x1122DD44, "adds r0, #1; ldrexb r3, [r0]; strexb r2, r1, [r0]");
  EXPECT(0x33, after.r3);
}

TEST(strex_fails_without_its_own_ldrex) {
  EXPECT_STREX(1, 0x11223344, "strex r2, r1, [r0]");
  EXPECT_STREX(1, 0x11223344, "ldrex r3, [r0]; strex r2, r3, [r0]; strex r2, r1, [r0]");
}

TEST(clrex_clears_the_monitor) {
  EXPECT_STREX(1, 0x11223344, "ldrex r3, [r0]; clrex; strex r2, r1, [r0]");
}

__attribute__((naked)) static void try_strex(void) { __asm("strex r4, r5, [r6]; bx lr"); }

TEST(exception_entry_clears_the_monitor) {
  replace_vector(SVCALL, (uintptr_t)try_strex);
  EXPECT_STREX(1, 0x11223344, "mov r6, r0; ldrex r3, [r0]; svc #0; mov r2, r4");
}

__attribute__((naked)) static void leave_ldrex_open(void) { __asm("ldrex r4, [r6]; bx lr"); }

TEST(exception_return_clears_the_monitor) {
  replace_vector(SVCALL, (uintptr_t)leave_ldrex_open);
  EXPECT_STREX(1, 0x11223344, "mov r6, r0; svc #0; strex r2, r1, [r0]");
}

TEST(only_an_interrupt_that_is_taken_clears_the_monitor) {
  EXPECT_STREX(0, 0xAABBCCDD, "ldrex r3, [r0]; ldr r4, [r8, #0xD00]; isb; strex r2, r1, [r0]");
  enable(IRQ_A, 0);
  EXPECT_STREX(1, 0x11223344, "ldrex r3, [r0];" TRIGGER_IRQ_A "strex r2, r1, [r0]");
  EXPECT_STREX(0, 0xAABBCCDD, "cpsid i;" TRIGGER_IRQ_A "ldrex r3, [r0]; strex r2, r1, [r0]");
}
