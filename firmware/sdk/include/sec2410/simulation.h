// The end of a run, through SIMULATION_CTL (datasheet 23.8). Unlike a BKPT, it is safe on silicon.
#ifndef SEC2410_SIMULATION_H
#define SEC2410_SIMULATION_H

#include <sec2410/intrinsics.h>
#include <stdbool.h>

// Ends the run at once, with a code in USER_DEF. Silicon sleeps for ever.
__attribute__((noreturn)) __STATIC_FORCEINLINE void simulation_end(bool passed, uint32_t code) {
  __disable_irq();
  CLK->SIMULATION_CTL =
      CLK_SIMULATION_CTL_EOT_Msk | (passed ? 0u : CLK_SIMULATION_CTL_FW_ERROR_Msk) |
      ((code << CLK_SIMULATION_CTL_USER_DEF_Pos) & CLK_SIMULATION_CTL_USER_DEF_Msk);
  __DSB();
  for (;;) {
    __WFI();
  }
}

#endif
