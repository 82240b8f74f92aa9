// Interrupts at moments that the program does not choose. Each test aims one SysTick at a loop many
// times, a little later each time, and no result may depend on where it lands.
#include "harness/test.h"

// The stride is a prime, so that the ticks fall all over a loop, whether it runs fast or slowly.
enum { FIRST_DELAY = 1000, STRIDE = 37, DELAYS = 64 };

// Loops around a body, counting turns in r3, until the word at r0 is set.
#define UNTIL_TICK(body)                          \
  "movs r3, #0; mov r9, #7; str r9, [r8, #0x10];" \
  "2:" body "; add r3, #1; ldr r9, [r0]; cmp r9, #0; beq 2b"

static volatile uint32_t ticked;
static Frame interrupted;

static void note_tick(Return *r) {
  stop_systick(r);
  interrupted = *r->frame;
  ticked = true;
}

static void aim_tick(unsigned step) {
  hooks[SYSTICK] = note_tick;
  ticked = false;
  taken_count = 0;
  SYST_RVR = FIRST_DELAY + step * STRIDE;
  SYST_CVR = 0;
}

TEST(an_interrupt_keeps_it_state_and_flags) {
  static const uint8_t state_before[] = {0x0B, 0x16, 0x0C, 0x18};
  unsigned inside = 0;
  for (unsigned step = 0; step < DELAYS; step++) {
    aim_tick(step);
    RUN("movs r4, #0; movs r5, #0; movs r6, #0;" UNTIL_TICK(
            "cmp r0, r0; itete eq; 1: addeq r4, #1; addne r5, #1; addeq r6, #1; addne r5, #1; nop"),
        ADDRESS(ticked));
    EXPECT(after.r3, after.r4);
    EXPECT(0, after.r5);
    EXPECT(after.r3, after.r6);
    uint32_t slot = (interrupted.pc - after.mark) / 2;
    if (slot < sizeof state_before) {
      inside++;
      EXPECT(state_before[slot], IT_STATE(interrupted.xpsr));
      EXPECT(Z | C, interrupted.xpsr & FLAGS);
    } else {
      EXPECT(0, IT_STATE(interrupted.xpsr));
    }
  }
  EXPECT_BETWEEN(1, DELAYS, inside);
}

TEST(an_interrupt_does_not_disturb_multiple_transfers) {
  static uint32_t counters[4];
  for (unsigned step = 0; step < DELAYS; step++) {
    for (unsigned i = 0; i < 4; i++) {
      counters[i] = i;
    }
    aim_tick(step);
    RUN(UNTIL_TICK("ldm r1!, {r4-r7}; adds r4, #1; adds r5, #2; adds r6, #3; adds r7, #4;"
                   "push {r4-r7}; mov r4, r1; pop {r4-r7}; stmdb r1!, {r4-r7}"),
        ADDRESS(ticked), ADDRESS(counters));
    EXPECT(ADDRESS(counters), after.r1);
    for (unsigned i = 0; i < 4; i++) {
      EXPECT(i + (i + 1) * after.r3, counters[i]);
    }
  }
}

TEST(an_interrupt_does_not_disturb_long_arithmetic) {
  for (unsigned step = 0; step < DELAYS; step++) {
    aim_tick(step);
    RUN("movs r4, #0; movs r5, #0;" UNTIL_TICK("mov r6, r1; udiv r6, r6, r2; umlal r4, r5, r6, r1"),
        ADDRESS(ticked), 0xF0000000, 3);
    uint64_t sum = 0x4B00000000000000ull * after.r3;
    EXPECT(0, after.r4);
    EXPECT(sum >> 32, after.r5);
  }
}

__attribute__((naked)) static void count_in_r4(void) { __asm("adds r4, #1; bx lr"); }

// The tick lands in SVC's entry, as a late arrival, in its handler and in its return.
TEST(a_late_arrival_loses_no_exception) {
  replace_vector(SVCALL, (uintptr_t)count_in_r4);
  set_priority(SVCALL, 0x80);
  for (unsigned step = 0; step < DELAYS; step++) {
    aim_tick(step);
    RUN("movs r4, #0; mov r5, sp;" UNTIL_TICK("svc #0"), ADDRESS(ticked));
    EXPECT(after.r3, after.r4);
    EXPECT(after.r5, after.sp);
    EXPECT(1, taken_count);
  }
}
