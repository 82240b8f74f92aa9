// A namesake of a function in calls.c, and a switch between two coroutines.
#include <stdint.h>

extern volatile uint32_t counter;

__attribute__((noipa)) static void count(void) { counter += 2; }

void count_elsewhere(void) { count(); }

__attribute__((naked)) void switch_stacks(__attribute__((unused)) uint32_t **from,
                                          __attribute__((unused)) uint32_t *to) {
  __asm(
      "push {r4-r11, lr}\n"
      "str sp, [r0]\n"
      "mov sp, r1\n"
      "pop {r4-r11, pc}");
}
