#include "startup.h"

#include "test.h"

extern uint32_t bss_start[], bss_end[];

StartState at_start;

__attribute__((used)) static void start(uint32_t sp) {
  for (volatile uint32_t *word = bss_start; word < bss_end; word++) {
    *word = 0;
  }
  at_start =
      (StartState){sp,    MRS(ipsr), MRS(primask), MRS(faultmask), MRS(basepri), MRS(control), VTOR,
                   AIRCR, CCR,       SCR,          SHCSR,          CFSR,         HFSR};
  run_tests();
}

__attribute__((naked)) void reset_handler(void) { __asm("mov r0, sp; b start"); }

__attribute__((section(".vectors"))) const uintptr_t vectors[VECTORS] = {
    (uintptr_t)main_stack_top,
    (uintptr_t)reset_handler,
    [(NMI)... VECTORS - 1] = (uintptr_t)exception_entry,
};
